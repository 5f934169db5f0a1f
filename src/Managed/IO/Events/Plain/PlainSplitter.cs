using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>Where a cell lies in a text, without its quotes and outer spaces.</summary>
internal readonly record struct PlainCell(int Start, int Length);

/// <summary>Splits plain lines as <see cref="DelimitedCells"/> would, and gives up on any other.</summary>
/// <remarks>
/// One pass with vectors lists the marks: separators, quotes and control codes, which include the line ends. Lines are
/// then split from that list, so the bytes within a cell cost no branch.
/// </remarks>
internal sealed class PlainSplitter(string separator, int width)
{
    private const int Step = 64;

    private readonly byte _separator = (byte)separator[0];
    private readonly bool _doubled = separator.Length == 2;
    private readonly bool _spaces = separator == DelimitedCells.Spaces;
    private int[] _marks = [];
    private PlainCell[] _cells = [];

    // Before each record, and after the last: the bytes and the lines so far.
    private (int Bytes, int Lines)[] _before = [];

    /// <summary>
    /// The records' cells, one record after another. A cell with a doubled quote in it is given as empty, since its
    /// bytes are not its text.
    /// </summary>
    public ReadOnlySpan<PlainCell> Cells => _cells;

    public (int Bytes, int Lines) Before(int record) => _before[record];

    /// <summary>Splits the plain lines that start a text, and returns how many of them are not blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Split(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<int> marks = FindMarks(text);

        // A record has at least a mark for each cell, and the one that is being tried may have a cell too many.
        if (_cells.Length <= marks.Length + width)
        {
            _cells = new PlainCell[marks.Length + (marks.Length / 4) + width + 1];
            _before = new (int, int)[(_cells.Length / width) + 1];
        }

        Cursor at = default;
        while (true)
        {
            at = _doubled || marks.Length <= width ? at : SplitBare(text, marks, at);
            _before[at.Records] = (at.Bytes, at.Lines);
            Span<PlainCell> cells = _cells.AsSpan(at.Records * width, width + 1);
            int used = SplitAny(text, at.Bytes, marks[at.Marks..], cells, out bool blank);
            if (used == 0)
            {
                return at.Records;
            }

            at = new(marks[at.Marks + used - 1] + 1, at.Marks + used, at.Lines + 1, at.Records + (blank ? 0 : 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> FindMarks(ReadOnlySpan<byte> text)
    {
        Span<byte> last = stackalloc byte[Step];
        last.Fill((byte)'x');
        text[(text.Length / Step * Step)..].CopyTo(last);
        int count = 0;
        for (int start = 0; start < text.Length; start += Step)
        {
            if (_marks.Length - count < Step)
            {
                Array.Resize(ref _marks, (2 * count) + Step);
            }

            ulong mask = MarksIn(text.Length - start >= Step ? text.Slice(start, Step) : last, _separator);
            Span<int> marks = _marks.AsSpan(count, Step);
            int found = BitOperations.PopCount(mask);

            // Writing past the last mark is cheaper than a loop whose length the processor cannot foresee.
            for (int i = 0; i < found; i += 4)
            {
                Span<int> four = marks.Slice(i, 4);
                (four[0], four[1]) = (start + Lowest(ref mask), start + Lowest(ref mask));
                (four[2], four[3]) = (start + Lowest(ref mask), start + Lowest(ref mask));
            }

            count += found;
        }

        return _marks.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Lowest(ref ulong mask)
    {
        int place = BitOperations.TrailingZeroCount(mask);
        mask &= mask - 1;
        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MarksIn(ReadOnlySpan<byte> step, byte separator)
    {
        ulong mask = 0;
        for (int at = 0; at < Step; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(step.Slice(at, Vector128<byte>.Count));
            Vector128<byte> marked = Vector128.Equals(bytes, Vector128.Create(separator))
                | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
                | Vector128.LessThan(bytes, Vector128.Create((byte)' '));
            mask |= (ulong)marked.ExtractMostSignificantBits() << at;
        }

        return mask;
    }

    /// <summary>
    /// Splits a run of the commonest lines, with a separator after each cell but the last and nothing to trim. There
    /// must be more marks than a line has cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe Cursor SplitBare(ReadOnlySpan<byte> allText, ReadOnlySpan<int> allMarks, Cursor at)
    {
        fixed (byte* text = allText)
        fixed (int* marks = allMarks)
        fixed (PlainCell* cells = _cells)
        {
            // With a mark to spare, every place that is looked at lies within the text.
            int* mark = marks + at.Marks, stop = marks + allMarks.Length - width;
            PlainCell* cell = cells + (at.Records * width);
            (int from, int records, int blanks) = (at.Bytes, at.Records, at.Lines - at.Records);
            byte between = _separator;
            for (; mark < stop && (sbyte)text[from] > '#' && text[from] != between; records++)
            {
                int start = from, end = *mark;
                int* next = mark, last = mark + width - 1;
                for (; text[start] != ' ' && text[end - 1] != ' '; (start, end) = (end + 1, *next))
                {
                    *cell++ = new(start, end - start);
                    if (next++ == last || text[end] != between)
                    {
                        break;
                    }
                }

                int feed = text[end] == '\r' ? 1 : 0;
                if (next <= last || text[end + feed] != '\n')
                {
                    break;
                }

                _before[records] = (from, records + blanks);
                from = end + feed + 1;
                mark = next + feed;
            }

            return new(from, (int)(mark - marks), records + blanks, records);
        }
    }

    /// <summary>Splits any plain line, and returns how many marks it has, or 0 if it is not plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SplitAny(
        ReadOnlySpan<byte> text, int from, ReadOnlySpan<int> marks, Span<PlainCell> cells, out bool blank)
    {
        blank = false;
        for (int next = 0, found = 0; next < marks.Length && found <= width; next++)
        {
            int to = marks[next];
            PlainCell cell = default;
            bool quoted = text[to] == '"' && to == from;
            if (quoted && !TrySkipQuoted(text, marks, ref next, out cell))
            {
                return 0;
            }

            to = marks[next];
            byte mark = text[to];
            bool ends = mark is (byte)'\n' or (byte)'\r';
            bool separates = mark == _separator ? !_doubled || text[to..].StartsWith("::"u8) : _spaces && mark == '\t';
            if (!ends && !separates)
            {
                if (quoted || mark < ' ' || (mark == '"' && !text[from..to].ContainsAnyExcept((byte)' ')))
                {
                    return 0;
                }

                continue;
            }

            cell = Trim(text, quoted ? cell : new(from, to - from));
            if (found == 0 && !quoted && cell.Length > 0 && IsOddStart(text.Slice(cell.Start, cell.Length)))
            {
                return 0;
            }

            cells[found] = cell;
            found += quoted || cell.Length > 0 || !(_spaces || (ends && found == 0)) ? 1 : 0;
            bool pair = ends ? text[to..].StartsWith("\r\n"u8) : _doubled;
            (from, next) = pair ? (to + 2, next + 1) : (to + 1, next);
            if (ends)
            {
                // A separator may end the line.
                blank = found == 0;
                return blank || found == width || (found > width && !quoted && cell.Length == 0) ? next + 1 : 0;
            }
        }

        return 0;
    }

    /// <summary>
    /// From an opening quote, moves to the mark just after the closing one, which must be on the same line.
    /// </summary>
    private static bool TrySkipQuoted(
        ReadOnlySpan<byte> text, ReadOnlySpan<int> marks, ref int next, out PlainCell cell)
    {
        int start = marks[next] + 1;
        bool escaped = false;
        for (next++; next + 1 < marks.Length && text[marks[next]] is not ((byte)'\n' or (byte)'\r' or 0); next++)
        {
            int at = marks[next];
            if (text[at] == '"' && text[at + 1] == '"')
            {
                (escaped, next) = (true, next + 1);
            }
            else if (text[at] == '"')
            {
                cell = new(start, escaped ? 0 : at - start);
                return marks[++next] == at + 1;
            }
        }

        cell = default;
        return false;
    }

    /// <summary>Whether the line may be a comment, or start with a byte-order mark.</summary>
    private static bool IsOddStart(ReadOnlySpan<byte> cell) =>
        cell[0] == '#' || (cell[0] >= 0x80 && (cell.Contains((byte)'#') || cell.StartsWith("\ufeff"u8)));

    private static PlainCell Trim(ReadOnlySpan<byte> text, PlainCell cell)
    {
        (int start, int end) = (cell.Start, cell.Start + cell.Length);
        while (start < end && text[start] is (byte)' ' or (byte)'\t')
        {
            start++;
        }

        while (start < end && text[end - 1] is (byte)' ' or (byte)'\t')
        {
            end--;
        }

        return new(start, end - start);
    }

    /// <summary>How much of a text has been split.</summary>
    private readonly record struct Cursor(int Bytes, int Marks, int Lines, int Records);
}
