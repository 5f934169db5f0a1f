namespace Sublinear.IO.Text;

/// <summary>Reads the entries of a Matrix Market or bag-of-words file, a block at a time and on all threads.</summary>
internal static class EntryLines
{
    private const int PieceBytes = 1 << 18;
    private const int Pieces = 16;

    /// <summary>Reads exactly the declared number of entries, into lists that have room for <c>capacity</c>.</summary>
    public static (EntryCollector Real, EntryCollector? Imaginary) Read(
        LineReader lines, EntryForm form, long declared, long capacity, ReadContext context)
    {
        // A small file is read to its end even so, because the error can then give the true count.
        if (lines.Remaining is long bytes && bytes > PieceBytes && declared > (bytes + 1) / form.LeastBytes)
        {
            throw Faults.Of(
                $"The header declares {declared} entries, and the file has room for at most " +
                $"{(bytes + 1) / form.LeastBytes}.");
        }

        bool plausible = !(declared > (lines.Remaining + 1) / form.LeastBytes);
        if (plausible)
        {
            context.RequireEntries(capacity,
                (form.Indexed ? EntryCollector.PeakBytes : 2 * sizeof(double)) * Math.Max(1, form.Values));
        }

        EntryCollector real = new(context, capacity);
        EntryCollector? imaginary = form.Values == 2 ? new(context, capacity) : null;
        if (plausible && lines.Remaining is not null)
        {
            (form.Indexed ? real.Reserve : (Action<long>)real.Values.Reserve)(capacity);
        }

        long found = 0;
        foreach (EntryParser piece in ParsePieces(lines, form, context.Job))
        {
            found += piece.Fault is null ? piece.Count : throw piece.Fault;
            if (found <= declared)
            {
                piece.AppendTo(real, imaginary);
            }
        }

        return found == declared ? (real, imaginary) : throw Faults.Of(
            $"The header declares {declared} entries, and the file has {found}.");
    }

    private static IEnumerable<EntryParser> ParsePieces(LineReader lines, EntryForm form, Job job)
    {
        EntryParser[] parsers = [.. Enumerable.Range(0, Pieces).Select(_ => new EntryParser(form))];
        List<(ReadOnlyMemory<byte> Text, long FirstLine)> pieces = [];
        while (lines.PeekLines(Pieces * PieceBytes) is { IsEmpty: false } block)
        {
            for (pieces.Clear(); !block.IsEmpty && pieces.Count < Pieces;)
            {
                int length = Math.Min(PieceBytes, block.Length);
                length += LineReader.FirstLineLength(block.Span[length..]);
                pieces.Add((block[..length], lines.Line + 1));
                lines.Skip(length, LineReader.CountLineEnds(block.Span[..length]));
                block = block[length..];
            }

            job.For(pieces.Count, p => parsers[p].Parse(pieces[p].Text.Span, pieces[p].FirstLine));
            foreach (EntryParser parser in parsers.Take(pieces.Count))
            {
                yield return parser;
            }
        }
    }
}
