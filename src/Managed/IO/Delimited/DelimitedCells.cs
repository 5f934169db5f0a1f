using Sublinear.IO.Text;

namespace Sublinear.IO.Delimited;

/// <summary>Splits delimited text into records, skipping comments and records in which every cell is empty.</summary>
/// <remarks>
/// A quote counts only if it encloses a cell. A strict CSV parser would let the one in <c>"Heroes</c> swallow the lines
/// below. Each record consumes its own lines and no more, so <see cref="Events.PlainLines"/> can take turns with it.
/// </remarks>
internal sealed class DelimitedCells(LineReader lines, string separator, ReadContext context) : CellReader
{
    /// <summary>The separator that means any run of spaces and tabs.</summary>
    public const string Spaces = " ";

    private readonly TextDecoder _decoder = new(context);
    private readonly TextDecoder _decoderAhead = new(context);
    private int _previousWidth;
    private bool _warnedOfComment;
    private bool _warnedOfQuote;

    public LineReader Lines => lines;

    /// <summary>How many cells a line of data has, or 0 if that is not known.</summary>
    public int Width { get; init; }

    public override bool MoveNext()
    {
        while (lines.TryRead(out ReadOnlySpan<byte> bytes))
        {
            Line = lines.Line;
            ReadOnlySpan<char> line = _decoder.Decode(bytes, Line);
            if (IsComment(line))
            {
                continue;
            }

            line = separator == Spaces ? line.Trim() : line;
            Split(line, quotes: true);

            // Writers of tabs seldom quote, and the stray quotes of two cells may have been paired.
            if (Count < Width && separator == "\t" && lines.Line == Line && line.Count('\t') == Width - 1)
            {
                Split(line, quotes: false);
            }

            if (FirstFilled(0) >= 0)
            {
                _previousWidth = Count;
                return true;
            }
        }

        return false;
    }

    /// <summary>The place of the first quote that is not escaped, or -1.</summary>
    private static int ClosingQuote(ReadOnlySpan<char> text, char escape)
    {
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == escape && text[(at + 1)..] is ['"', ..])
            {
                at++;
            }
            else if (text[at] == '"')
            {
                return at;
            }
        }

        return -1;
    }

    private static ReadOnlySpan<char> Unescape(ReadOnlySpan<char> cell, char escape) =>
        cell.Contains('"') ? cell.ToString().Replace($"{escape}\"", "\"", StringComparison.Ordinal) : cell;

    private void Split(ReadOnlySpan<char> rest, bool quotes)
    {
        for (Clear(); ; rest = rest[SeparatorLength(rest)..])
        {
            if (!(quotes && rest.TrimStart(' ') is ['"', .. var inside] && TryAddQuoted(inside, ref rest)))
            {
                int end = separator == Spaces ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
                Set(Count, end < 0 ? rest : rest[..end]);
                rest = end < 0 ? default : rest[end..];
            }

            if (rest.IsEmpty)
            {
                return;
            }
        }
    }

    /// <summary>Adds the cell that a quote opens, if one closes it, and moves to the separator after it.</summary>
    private bool TryAddQuoted(ReadOnlySpan<char> inside, ref ReadOnlySpan<char> rest)
    {
        foreach (char escape in "\"\\")
        {
            if (ClosingQuote(inside, escape) is >= 0 and int close && EndsCell(inside[(close + 1)..], ref rest))
            {
                Set(Count, Unescape(inside[..close], escape));
                return true;
            }
        }

        if (ClosingQuote(inside, '"') >= 0)
        {
            return false;
        }

        ReadOnlySpan<byte> ahead = PeekThroughQuote();
        ReadOnlySpan<char> below = _decoderAhead.Decode(ahead, lines.Line + 1).TrimEnd("\r\n\x1a").ToString();
        if (ClosingQuote(below, '"') is >= 0 and int end && !AreRecords(inside, below)
            && EndsCell(below[(end + 1)..], ref rest))
        {
            Set(Count, Unescape($"{inside}\n{below[..end]}".Replace("\r\n", "\n", StringComparison.Ordinal), '"'));
            lines.Skip(ahead.Length, LineReader.CountLineEnds(ahead.TrimEnd("\r\n"u8)) + 1);
            return true;
        }

        if (!_warnedOfQuote)
        {
            context.Warn($"Line {lines.Line} has a quote that encloses no cell. Such quotes were read as text.");
            _warnedOfQuote = true;
        }

        return false;
    }

    /// <summary>
    /// The next lines, up to the first with a quote that is not doubled; or none, if no line has one.
    /// </summary>
    private ReadOnlySpan<byte> PeekThroughQuote()
    {
        for (int size = 256; ; size = Math.Min(4 * size, LineReader.MaxLineBytes))
        {
            ReadOnlySpan<byte> text = lines.Peek(size), rest = text;
            while (rest.IndexOf((byte)'"') is >= 0 and int quote && (rest = rest[quote..]).StartsWith("\"\""u8))
            {
                rest = rest[2..];
            }

            int end = text.Length - rest.Length + LineReader.FirstLineLength(rest);
            if (rest.StartsWith((byte)'"') && end < size)
            {
                return text[..end];
            }

            if (text.Length < size || size == LineReader.MaxLineBytes)
            {
                return default;
            }
        }
    }

    /// <summary>
    /// Whether the lines between two quotes are records by themselves: they have no other quotes, each is as wide as
    /// the first, and the last has a number where the first has one, or neither has any and the first is no header.
    /// </summary>
    private bool AreRecords(ReadOnlySpan<char> inside, ReadOnlySpan<char> below)
    {
        string[] first = [.. ToArray(), .. Literal($"\"{inside}")], last = [];
        bool even = first.Length > 1 && first.Length >= (Width > 0 ? Width : _previousWidth)
            && below.Count('"') == 1;
        foreach (ReadOnlySpan<char> line in even ? below.EnumerateLines() : default)
        {
            last = line.Trim().Trim(separator).IsEmpty ? last : Literal(line.ToString());
            even &= last.Length == 0 || last.Length == first.Length;
        }

        int[] numeric = [.. Enumerable.Range(0, first.Length).Where(column => CellKinds.IsNumber(first[column]))];
        return even && last.Length > 0 && (numeric.Length == 0
            ? _previousWidth > 0 && !last.Any(cell => CellKinds.IsNumber(cell))
            : numeric.Any(column => CellKinds.IsNumber(last[column])));
    }

    private string[] Literal(string line) => separator == Spaces
        ? line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
        : line.Split(separator, StringSplitOptions.TrimEntries);

    /// <summary>Whether only spaces stand before the next separator or the line's end. If so, moves there.</summary>
    private bool EndsCell(ReadOnlySpan<char> after, ref ReadOnlySpan<char> rest)
    {
        after = separator == Spaces ? after : after.TrimStart(' ');
        bool separated = SeparatorLength(after) > 0, last = after.IsWhiteSpace() && (separator == Spaces || !separated);
        rest = last ? default : separated ? after : rest;
        return last || separated;
    }

    private int SeparatorLength(ReadOnlySpan<char> text) =>
        separator == Spaces ? text.Length - text.TrimStart().Length : text.StartsWith(separator) ? separator.Length : 0;

    private bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart();
        if (line is not ['#', .. var rest])
        {
            return false;
        }

        // "#" is a common name for a column of row numbers, and "#N/A" is what a spreadsheet leaves in a failed cell.
        int end = rest.IndexOf(separator);
        if ((end == 0 && separator is not (Spaces or "\t" or "::"))
            || CellKinds.IsMissing(end < 0 ? line : line[..(end + 1)]))
        {
            return false;
        }

        if (!_warnedOfComment && rest is [not ' ', ..] && Width > 1 && rest.Count(separator) == Width - 1)
        {
            context.Warn(
                $"Line {Line} starts with # and was skipped as a comment, though it looks like data. " +
                $"To keep such a line, put its first cell in quotes.");
            _warnedOfComment = true;
        }

        return true;
    }
}
