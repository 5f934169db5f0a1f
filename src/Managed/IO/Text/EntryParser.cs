using System.Runtime.CompilerServices;

namespace Sublinear.IO.Text;

/// <summary>What each line of a list of entries holds.</summary>
/// <param name="Rows">The largest row index.</param>
/// <param name="Columns">The largest column index.</param>
/// <param name="Indexed">Whether a line starts with a row and a column, counted from 1.</param>
/// <param name="Values">How many numbers follow: none for a pattern, one, or two for a complex entry.</param>
internal readonly record struct EntryForm(int Rows, int Columns, bool Indexed, int Values)
{
    /// <summary>The fewest bytes that an entry and its line end take.</summary>
    public int LeastBytes => 2 * ((Indexed ? 2 : 0) + Values);
}

/// <summary>Parses one piece of a list of entries into buffers that it uses again for the next piece.</summary>
internal sealed class EntryParser(EntryForm form)
{
    private int[] _rows = [];
    private int[] _columns = [];
    private double[] _real = [];
    private double[] _imaginary = [];

    public int Count { get; private set; }

    /// <summary>
    /// The error that stopped the parse. It is kept, so that the first in the file can be the one thrown.
    /// </summary>
    public InvalidDataException? Fault { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Parse(ReadOnlySpan<byte> text, long firstLine)
    {
        int most = (text.Length / form.LeastBytes) + 2;
        if (_real.Length < most)
        {
            most += most / 8;
            (_rows, _columns) = form.Indexed ? (new int[most], new int[most]) : (_rows, _columns);
            (_real, _imaginary) = (new double[most], form.Values == 2 ? new double[most] : []);
        }

        // The count stays in a local: the parsers of other threads share cache lines with this one's fields.
        int count = 0;
        for (long line = firstLine; !text.IsEmpty && Fault is null; line++)
        {
            int length = ParsePlainLine(text, count);
            if (length > 0)
            {
                count++;
            }
            else
            {
                length = LineReader.FirstLineLength(text);
                count += ParseAnyLine(text[..length], line, count) ? 1 : 0;
            }

            text = text[length..];
        }

        Count = count;
    }

    public void AppendTo(EntryCollector real, EntryCollector? imaginary)
    {
        AppendTo(real, _real);
        if (imaginary is not null)
        {
            AppendTo(imaginary, _imaginary);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryScanIndex(ReadOnlySpan<byte> text, ref int at, int count, out int index)
    {
        long number = 0;
        int digits = Numbers.ScanDigits(text, ref at, ref number);
        index = (int)number - 1;
        return digits <= 9 && (uint)index < (uint)count;
    }

    private void AppendTo(EntryCollector list, double[] values)
    {
        values.AsMemory(0, Count).CopyTo(list.Values.Append(Count));
        if (form.Indexed)
        {
            _rows.AsMemory(0, Count).CopyTo(list.Rows.Append(Count));
            _columns.AsMemory(0, Count).CopyTo(list.Columns.Append(Count));
        }
    }

    /// <summary>
    /// The fast path, for a valid real entry with single spaces. Returns the line's length, or 0 for any other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParsePlainLine(ReadOnlySpan<byte> text, int slot)
    {
        int at = 0;
        if (form.Indexed && !(TryScanIndex(text, ref at, form.Rows, out _rows[slot]) && Numbers.Is(text, at++, ' ')
            && TryScanIndex(text, ref at, form.Columns, out _columns[slot])
            && (form.Values == 0 || Numbers.Is(text, at++, ' '))))
        {
            return 0;
        }

        double value = 1;
        int start = at;
        if (form.Values > 0 && !(Numbers.TryScanShort(text, ref at, out value) && at < text.Length && text[at] <= '\r'))
        {
            at = start + text[start..].IndexOfAny((byte)'\n', (byte)'\r');
            if (at <= start || !Numbers.TryParse(text[start..at], out _real[slot]))
            {
                return 0;
            }

            value = _real[slot];
        }

        at += Numbers.Is(text, at, '\r') ? 1 : 0;
        if (form.Values == 2 || !Numbers.Is(text, at, '\n'))
        {
            return 0;
        }

        _real[slot] = value;
        return at + 1;
    }

    /// <summary>Returns whether the line holds an entry, and is not blank, a comment or bad.</summary>
    private bool ParseAnyLine(ReadOnlySpan<byte> text, long line, int slot)
    {
        Words words = new(LineReader.Bare(text), line);
        if (words.AtEnd)
        {
            return false;
        }

        try
        {
            if (form.Indexed)
            {
                _rows[slot] = (int)words.NextWhole("row", 1, form.Rows) - 1;
                _columns[slot] = (int)words.NextWhole("column", 1, form.Columns) - 1;
            }

            _real[slot] = form.Values == 0 ? 1 : words.NextNumber("value");
            if (form.Values == 2)
            {
                _imaginary[slot] = words.NextNumber("imaginary part");
            }

            words.RequireEnd();
        }
        catch (InvalidDataException fault)
        {
            Fault = fault;
        }

        return Fault is null;
    }
}
