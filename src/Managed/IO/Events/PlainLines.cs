using System.Collections.Concurrent;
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

    private readonly ConcurrentBag<PlainParser> _idle = [];
    private readonly List<PlainPiece> _pieces = [];
    private readonly List<PlainPiece> _accepted = [];

    /// <param name="readRecord">The general reader: it reads one record.</param>
    public void Read(Action readRecord)
    {
        for (bool first = true; lines.PeekLines(Pieces * PieceBytes) is { IsEmpty: false } block; first = false)
        {
            long start = lines.Position;
            List<Range> ranges = Cut(block.Span);
            context.Job.For(ranges.Count, p => Parse(block.Span[ranges[p]], _pieces[p]));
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

    // The bag gives a thread the parser that it last used, whose buffers are still in its cache.
    private void Parse(ReadOnlySpan<byte> text, PlainPiece piece)
    {
        PlainParser parser = _idle.TryTake(out PlainParser? used) ? used : new(form, log);
        parser.Parse(text, piece);
        _idle.Add(parser);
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

        EntryList entries = log.Entries;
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
