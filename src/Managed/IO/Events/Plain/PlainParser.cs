using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Sublinear.IO.Delimited;
using Sublinear.IO.Text;

namespace Sublinear.IO.Events;

/// <summary>Parses pieces of a log from their bytes, a column at a time, on one thread.</summary>
/// <remarks>
/// A plain line is UTF-8, has each of its cells, and needs no warning, repair or error. Parsing stops before the first
/// line that is not, and so only one place knows what to do about such a line: <see cref="LogReader"/>. Each column's
/// loop is given a number of records, and returns how many of them are still plain.
/// </remarks>
internal sealed class PlainParser(LineForm form, EventCollector log)
{
    private const int MemoBits = 8;

    private readonly PlainSplitter _records = new(form.Separator, form.Width);

    // Ratings have few spellings, so most are found here by their packed text.
    private readonly (ulong Text, double Value)[] _memo = new (ulong, double)[1 << MemoBits];
    private IdCell[] _users = [];
    private IdCell[] _items = [];
    private double[] _weights = [];

    public void Parse(ReadOnlySpan<byte> text, PlainPiece piece)
    {
        // Where spaces separate, so may those beyond ASCII.
        bool valid = form.Separator == DelimitedCells.Spaces ? Ascii.IsValid(text) : Utf8.IsValid(text);
        text = valid && text.Length <= LineReader.MaxLineBytes ? text : [];
        int count = piece.Count = _records.Split(text);
        if (_users.Length < count)
        {
            (_users, _items, _weights) = (new IdCell[2 * count], new IdCell[2 * count], new double[2 * count]);
        }

        count = FindIds(text, form.User, _users.AsSpan(0, count), form.UserHeading);
        count = FindIds(text, form.Item, _items.AsSpan(0, count), []);
        count = ParseValues(text, piece.Values[..count]);
        count = form.Weights is { } weights ? FindWeights(text, weights, _weights.AsSpan(0, count)) : count;
        if (form.Times is { } times)
        {
            ParseTimes(text, times, piece.Times[..count]);
        }

        (piece.Bytes, piece.Lines) = _records.Before(count);
        piece.Count = count = form.Weights is null ? count : Weigh(piece.Values[..count], piece.Times);
        piece.Users.LookUp(text, _users.AsSpan(0, count), log.Users);
        piece.Items.LookUp(text, _items.AsSpan(0, count), log.Items);
    }

    private static bool StartsWithLetter(ReadOnlySpan<byte> text) =>
        Rune.DecodeFromUtf8(text, out Rune first, out _) == OperationStatus.Done && !Rune.IsWhiteSpace(first);

    /// <summary>Stops at an id that may be empty, or that shows a repeat of the header.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindIds(ReadOnlySpan<byte> text, int column, Span<IdCell> ids, ReadOnlySpan<byte> heading)
    {
        ReadOnlySpan<PlainCell> cells = _records.Cells;
        ulong headingKey = IdCollector.KeyOf(heading, 0, heading.Length);
        for (int record = 0, width = form.Width; record < ids.Length; record++, column += width)
        {
            (int start, int length) = cells[column];
            ulong key = IdCollector.KeyOf(text, start, length);
            if (length == 0 || key == headingKey || ((sbyte)text[start] <= ' ' && !StartsWithLetter(text[start..])))
            {
                return record;
            }

            ids[record] = new(key, start, length);
        }

        return ids.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ParseValues(ReadOnlySpan<byte> text, Span<double> values)
    {
        if (form.Value < 0)
        {
            values.Fill(1);
            return values.Length;
        }

        ReadOnlySpan<PlainCell> cells = _records.Cells;
        Span<(ulong Text, double Value)> memo = _memo;
        for (int record = 0, column = form.Value, width = form.Width; record < values.Length; record++, column += width)
        {
            (int start, int length) = cells[column];
            ulong packed = length < sizeof(ulong) ? PackedText.Pack(text, start, length) : 0;
            ref (ulong Text, double Value) known = ref memo[(int)((packed * 0x9E3779B97F4A7C15) >> (64 - MemoBits))];
            if (known.Text != packed || packed == 0)
            {
                if (!form.Numbers.TryParsePlain(text.Slice(start, length), out double value))
                {
                    return record;
                }

                known = (packed, value);
            }

            values[record] = known.Value;
        }

        return values.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ParseTimes(ReadOnlySpan<byte> text, TimeCells parser, Span<double> times)
    {
        ReadOnlySpan<PlainCell> cells = _records.Cells;
        for (int record = 0, column = form.Time, width = form.Width; record < times.Length; record++, column += width)
        {
            (int start, int length) = cells[column];
            long whole = PackedText.Whole(text, start, length);
            times[record] = whole >= 0 ? parser.FromNumber(whole) : parser.Parse(text.Slice(start, length));
        }
    }

    private int FindWeights(ReadOnlySpan<byte> text, EventWeights types, Span<double> weights)
    {
        for (int record = 0; record < weights.Length; record++)
        {
            (int start, int length) = _records.Cells[(record * form.Width) + form.Event];
            weights[record] = length == 0 ? double.NaN : types.Of(text.Slice(start, length));
            if (double.IsNaN(weights[record]))
            {
                return record;
            }
        }

        return weights.Length;
    }

    /// <summary>Applies the weights, and leaves out the events of weight 0. Returns how many are left.</summary>
    private int Weigh(Span<double> values, Span<double> times)
    {
        int kept = 0;
        for (int record = 0; record < values.Length; record++)
        {
            (_users[kept], _items[kept], times[kept]) = (_users[record], _items[record], times[record]);
            values[kept] = values[record] * _weights[record];
            kept += _weights[record] == 0 ? 0 : 1;
        }

        return kept;
    }
}
