using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Sublinear.IO.Text;

namespace Sublinear.IO.Events;

/// <summary>Parses a piece of a log from its bytes, into buffers that it uses again for the next piece.</summary>
/// <remarks>
/// A plain line is UTF-8, has each of its cells, and needs no warning, repair or error. Parsing stops before the first
/// line that is not, and so there is only one place that knows what to do about such a line: <see cref="LogReader"/>.
/// </remarks>
internal sealed class PlainPiece(LineForm form)
{
    private readonly PlainSplitter _splitter = new(form.Separator, form.Width);
    private IdCell[] _users = [];
    private IdCell[] _items = [];
    private double[] _values = [];
    private double[] _times = [];
    private int _count;

    /// <summary>The length of the plain lines at the piece's start.</summary>
    public int Bytes { get; private set; }

    /// <summary>Their number, with blank ones.</summary>
    public int Lines { get; private set; }

    public PieceIds Users { get; } = new();

    public PieceIds Items { get; } = new();

    public ReadOnlySpan<double> Values => _values.AsSpan(0, _count);

    public ReadOnlySpan<double> Times => _times.AsSpan(0, form.Times is null ? 0 : _count);

    public void Parse(ReadOnlySpan<byte> text, IdCollector users, IdCollector items)
    {
        (Bytes, Lines, _count) = text.Length <= LineReader.MaxLineBytes && Utf8.IsValid(text) ? ParseLines(text) : default;
        Users.LookUp(text, _users.AsSpan(0, _count), users);
        Items.LookUp(text, _items.AsSpan(0, _count), items);
    }

    /// <summary>Finds an id, unless it is empty or might need more than spaces trimmed or quotes removed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryId(ReadOnlySpan<byte> text, PlainCell cell, out IdCell id)
    {
        id = new(IdCollector.KeyOf(text, cell.Start, cell.Length), cell.Start, cell.Length);
        return cell.Length > 0 && ((sbyte)text[cell.Start] > ' ' || StartsWithLetter(text[cell.Start..]));
    }

    private static bool StartsWithLetter(ReadOnlySpan<byte> text) =>
        Rune.DecodeFromUtf8(text, out Rune first, out _) == OperationStatus.Done && !Rune.IsWhiteSpace(first);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Bytes, int Lines, int Events) ParseLines(ReadOnlySpan<byte> text)
    {
        Span<PlainCell> cells = _splitter.Start(text);
        int bytes = 0, lines = 0, count = 0;
        for (; _splitter.NextLine(text, bytes, out int found) is > 0 and int end; bytes = end, lines++)
        {
            if (found == 0)
            {
                continue;
            }

            if (count == _users.Length)
            {
                Grow();
            }

            double value = 1, weight = form.Weights?.Of(cells[form.Event].In(text)) ?? 1;
            if (double.IsNaN(weight) || !TryId(text, cells[form.User], out _users[count])
                || !TryId(text, cells[form.Item], out _items[count])
                || (cells[form.User].Length == form.UserHeading.Length && cells[form.User].In(text).SequenceEqual(form.UserHeading))
                || (form.Value >= 0 && !form.Numbers.TryParsePlain(cells[form.Value].In(text), out value)))
            {
                break;
            }

            if (weight != 0)
            {
                _times[count] = form.Times?.Parse(cells[form.Time].In(text)) ?? 0;
                _values[count++] = weight * value;
            }
        }

        return (bytes, lines, count);
    }

    private void Grow()
    {
        int length = Math.Max(256, 2 * _users.Length);
        Array.Resize(ref _users, length);
        Array.Resize(ref _items, length);
        Array.Resize(ref _values, length);
        Array.Resize(ref _times, length);
    }
}
