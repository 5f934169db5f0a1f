namespace Sublinear.IO.Text;

/// <summary>Cuts text into lines, which may end in LF, CR LF or CR, and counts them.</summary>
internal sealed class LineReader(ByteSource source)
{
    public const int MaxLineBytes = 16_000_000;

    /// <summary>The number of the last line that was read.</summary>
    public long Line { get; private set; }

    /// <summary>How many bytes are left, if that is known.</summary>
    public long? Remaining => source.Remaining;

    /// <summary>How many bytes have been read.</summary>
    public long Position { get; private set; }

    private static ReadOnlySpan<byte> ByteOrderMark => [0xef, 0xbb, 0xbf];

    /// <summary>The length of the first line with its end, or of all the text if the line has no end.</summary>
    public static int FirstLineLength(ReadOnlySpan<byte> text)
    {
        int end = text.IndexOfAny((byte)'\n', (byte)'\r');
        return end < 0 ? text.Length : end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1);
    }

    public static int CountLineEnds(ReadOnlySpan<byte> text)
    {
        int returns = text.Count((byte)'\r');
        return text.Count((byte)'\n') + (returns == 0 ? 0 : returns - text.Count("\r\n"u8));
    }

    /// <summary>
    /// A line without its end, a byte-order mark (joined files have several) or the DOS end-of-file mark.
    /// </summary>
    public static ReadOnlySpan<byte> Bare(ReadOnlySpan<byte> line)
    {
        while (line.StartsWith(ByteOrderMark))
        {
            line = line[ByteOrderMark.Length..];
        }

        return line.TrimEnd("\r\n\x1a"u8);
    }

    /// <summary>Reads a line, which stays in place until the next read.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> text = source.Buffered;
        int length = FirstLineLength(text);
        if (length == text.Length)
        {
            text = PeekLines(256).Span;
            length = FirstLineLength(text);
        }

        line = Bare(text[..length]);
        Skip(length, length > 0 ? 1 : 0);
        return line.Length <= MaxLineBytes ? length > 0 : throw TooLong(Line);
    }

    /// <summary>Reads the next line that is not blank and does not start with one of the comment marks.</summary>
    public bool TryReadContent(ReadOnlySpan<byte> commentMarks, out ReadOnlySpan<byte> line)
    {
        while (TryRead(out line))
        {
            line = line.Trim(Words.Blanks);
            if (!line.IsEmpty && !commentMarks.Contains(line[0]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The next bytes, fewer only at the end. They stay in place until the next peek or read.</summary>
    public ReadOnlySpan<byte> Peek(int size) => source.Peek(size).Span;

    /// <summary>Whole lines of about this many bytes in all, and at least one unless the text has ended.</summary>
    public ReadOnlyMemory<byte> PeekLines(int size)
    {
        for (; ; size = Math.Min(2 * size, MaxLineBytes + 3))
        {
            ReadOnlyMemory<byte> text = source.Peek(size);
            if (text.Length < size)
            {
                return text;
            }

            // A CR at the very end may be half of a CR LF.
            int end = text.Span[..^(text.Span[^1] == '\r' ? 1 : 0)].LastIndexOfAny((byte)'\n', (byte)'\r');
            if (end >= 0)
            {
                return text[..(end + 1)];
            }

            if (size > MaxLineBytes)
            {
                throw TooLong(Line + 1);
            }
        }
    }

    /// <summary>Moves past lines that were peeked at.</summary>
    public void Skip(int bytes, int lines)
    {
        source.Skip(bytes);
        Position += bytes;
        Line += lines;
    }

    /// <summary>
    /// A copy of the text's start, to find its form from: all of it, or enough to hold a few dozen lines.
    /// </summary>
    public TextSample Sample()
    {
        for (int size = 1 << 16; ; size *= 4)
        {
            TextSample sample = new(PeekLines(size).ToArray());
            if (size > MaxLineBytes || source.Peek(size).Length < size || sample.HasLines(32))
            {
                return sample;
            }
        }
    }

    private static InvalidDataException TooLong(long line) =>
        Faults.At(line, $"the line is longer than the limit of {MaxLineBytes:N0} bytes.");
}
