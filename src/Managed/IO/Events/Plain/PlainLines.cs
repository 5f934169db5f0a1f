using Sublinear.IO.Text;

namespace Sublinear.IO.Events;

/// <summary>Reads a log's text a block at a time, whose pieces are parsed on all threads.</summary>
/// <remarks>
/// A piece is parsed as if it began with a record, up to its first line that is not plain. From there the general
/// reader takes over, until it arrives at the very start of a piece. So a piece that began within quotes is never used,
/// and errors, warnings and the order of ids are those of reading line by line.
/// </remarks>
internal sealed class PlainLines(LineReader lines, LineForm form, EventCollector log, ReadContext context)
{
    private const int PieceBytes = 1 << 17;
    private const int Pieces = 16;

    private readonly PlainParser?[] _parsers = new PlainParser[Math.Min(context.Job.Threads, Pieces)];
    private readonly List<PlainPiece> _pieces = [];
    private readonly List<PlainPiece> _accepted = [];

    /// <param name="readRecord">The general reader: it reads one record.</param>
    public void Read(Action readRecord)
    {
        for (bool first = true; lines.PeekLines(Pieces * PieceBytes) is { IsEmpty: false } block; first = false)
        {
            long start = lines.Position;
            List<Range> ranges = Cut(block.Span);
            Parse(block, ranges);
            for (int p = 0; p < ranges.Count; p++)
            {
                if (lines.Position == start + ranges[p].Start.Value)
                {
                    _accepted.Add(_pieces[p]);
                    lines.Skip(_pieces[p].Bytes, _pieces[p].Lines);
                }

                while (lines.Position < start + ranges[p].End.Value)
                {
                    Flush();
                    readRecord();
                }
            }

            Flush();
            if (first && lines.Remaining is > 0 and long remaining)
            {
                double expected = log.Entries.Count * (1 + (1.25 * remaining / lines.Position));
                bool safe = expected < ReadContext.MaxEntries && context.Options.MemoryLimit is null;
                log.Expect(safe ? (long)expected : 0);
            }
        }
    }

    // Each thread takes the next piece as it becomes free, so none waits long for the others at the block's end.
    private void Parse(ReadOnlyMemory<byte> block, List<Range> ranges)
    {
        int taken = -1;
        context.Job.For(Math.Min(_parsers.Length, ranges.Count), thread =>
        {
            PlainParser parser = _parsers[thread] ??= new(form, log);
            for (int p; (p = Interlocked.Increment(ref taken)) < ranges.Count;)
            {
                parser.Parse(block.Span[ranges[p]], _pieces[p]);
            }
        });
    }

    private List<Range> Cut(ReadOnlySpan<byte> block)
    {
        List<Range> ranges = [];
        for (int start = 0; start < block.Length && ranges.Count < Pieces; start = ranges[^1].End.Value)
        {
            int end = Math.Min(start + PieceBytes, block.Length);
            ranges.Add(start..(end + LineReader.FirstLineLength(block[end..])));
        }

        while (_pieces.Count < ranges.Count)
        {
            _pieces.Add(new());
        }

        return ranges;
    }

    /// <summary>Adds the accepted pieces' events to the log, each column on a thread of its own.</summary>
    private void Flush()
    {
        if (_accepted.Count == 0)
        {
            return;
        }

        EntryCollector entries = log.Entries;
        Action<PlainPiece>[] columns =
        [
            piece => piece.Users.AppendTo(entries.Rows, log.Users),
            piece => piece.Values.CopyTo(entries.Values.Append(piece.Count).Span),
            piece => piece.Items.AppendTo(entries.Columns, log.Items),
            piece => piece.Times.CopyTo(entries.Times.Append(piece.Count).Span),
        ];
        Job job = _accepted.Count > 1 ? context.Job : Job.Serial;
        job.For(columns.Length - (form.Times is null ? 1 : 0), column => _accepted.ForEach(columns[column]));
        _accepted.Clear();
    }
}
