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
    private (int Bytes, int Lines)[] _before = [default];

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
        int records = 0, from = 0, lines = 0;
        for (int next = 0; next < marks.Length; lines++)
        {
            if (_cells.Length <= (records + 1) * width)
            {
                Array.Resize(ref _cells, 2 * (records + 1) * width);
                Array.Resize(ref _before, 2 * (records + 1));
            }

            _before[records] = (from, lines);
            Span<PlainCell> cells = _cells.AsSpan(records * width, width + 1);
            (int used, bool blank) = (SplitBare(text, from, marks[next..], cells[..width]), false);
            if (used == 0 && (used = SplitAny(text, from, marks[next..], cells, out blank)) == 0)
            {
                break;
            }

            next += used;
            from = marks[next - 1] + 1;
            records += blank ? 0 : 1;
        }

        _before[records] = (from, lines);
        return records;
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
    /// Splits the commonest line: a separator after each cell but the last, and nothing to trim. Returns how many marks
    /// it has, or 0 if it is another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SplitBare(ReadOnlySpan<byte> text, int from, ReadOnlySpan<int> marks, Span<PlainCell> cells)
    {
        // With a mark to spare, every place that is looked at lies within the text.
        byte between = _separator;
        if (marks.Length <= cells.Length || _doubled || (sbyte)text[from] <= '#' || text[from] == between)
        {
            return 0;
        }

        for (int column = 0; column < cells.Length; column++)
        {
            int to = marks[column];
            if ((text[to] == between) == (column == cells.Length - 1) || text[from] == ' ' || text[to - 1] == ' ')
            {
                return 0;
            }

            cells[column] = new(from, to - from);
            from = to + 1;
        }

        return text[from - 1] == '\n' ? cells.Length
            : text[from - 1] == '\r' && text[from] == '\n' ? cells.Length + 1
            : 0;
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
}
