using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Streaming;

/// <summary>Sparse rows, first in and first out.</summary>
internal sealed class RowQueue
{
    // The arrays have room for this share more than they need.
    private const double Slack = 1.0 / 8;

    // Rows [_head, _head + Count) are live. Their entries move to the front only when an array is full.
    private int[] _offsets = [0];
    private int[] _columns = [];
    private double[] _values = [];
    private int _head;

    public int Count { get; private set; }

    /// <summary>One more than the largest column that has ever held a nonzero.</summary>
    public int Width { get; private set; }

    /// <summary>The rows and their entries together, which is what their memory and work go by.</summary>
    public long Size => Count + End - _offsets[_head];

    /// <summary>The least that the rows can be stored in: 8 bytes for each nonzero, and 4 for each row.</summary>
    public long RowBytes => LeastBytes(0, Count);

    public long MemoryBytes => Bytes(_offsets.Length, _values.Length);

    private int End => _offsets[_head + Count];

    /// <summary>What a queue of these rows holds once it is trimmed, at the most.</summary>
    public static double TrimmedBytes(CsrMatrix rows) => (1 + Slack) * Bytes(rows.Rows + 1L, rows.Stored);

    /// <summary>The <see cref="RowBytes"/> of rows [start, end), counted from the oldest.</summary>
    public long LeastBytes(int start, int end) => (sizeof(int) * (long)(end - start))
        + (sizeof(double) * (long)(_offsets[_head + end] - _offsets[_head + start]));

    /// <summary>How many of the oldest rows make up half of the <see cref="Size"/>, leaving at least one.</summary>
    public int OlderHalf()
    {
        (int rows, long middle) = (1, _offsets[_head] + (Size / 2));
        while (rows + 1 < Count && rows + 1L + _offsets[_head + rows + 1] <= middle)
        {
            rows++;
        }

        return rows;
    }

    /// <summary>Adds a row without its zeros.</summary>
    public void Enqueue(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        int room = _values.Length - End;
        if (_head + Count + 1 == _offsets.Length || (values.Length > room && Nonzeros(values) > room))
        {
            Rearrange(Count + 1, Size - Count + Nonzeros(values), keepLarger: true);
        }

        (int end, int width, int[] keptColumns, double[] keptValues) = (End, Width, _columns, _values);
        for (int p = 0; p < values.Length; p++)
        {
            if (values[p] != 0)
            {
                width = Math.Max(width, columns[p] + 1);
                keptColumns[end] = columns[p];
                keptValues[end++] = values[p];
            }
        }

        Width = width;
        _offsets[_head + ++Count] = end;
    }

    public void Dequeue(int rows) => (_head, Count) = (_head + rows, Count - rows);

    /// <summary>Gives up the memory of rows that have left.</summary>
    public void Trim() => Rearrange(Count, Size - Count, keepLarger: false);

    /// <summary>
    /// Some of the rows, counted from the oldest. They are not copied, and last until the next is added.
    /// </summary>
    public CsrMatrix this[Range range]
    {
        get
        {
            (int first, int count) = range.GetOffsetAndLength(Count);
            long[] offsets = new long[count + 1];
            TensorPrimitives.ConvertTruncating<int, long>(_offsets.AsSpan(_head + first, count + 1), offsets);
            Range entries = (int)offsets[0]..(int)offsets[^1];
            TensorPrimitives.Subtract(offsets, offsets[0], offsets);
            return CsrMatrix.Trusted(Width, offsets, _columns.AsMemory(entries), _values.AsMemory(entries));
        }
    }

    private static long Bytes(long offsets, long entries) =>
        (sizeof(int) * offsets) + ((sizeof(int) + sizeof(double)) * entries);

    private static int Nonzeros(ReadOnlySpan<double> values) => values.Length - values.Count(0.0);

    private static T[] Roomy<T>(T[] array, long needed, bool keepLarger)
    {
        long wanted = needed + (long)(Slack * needed);
        if (wanted == array.Length || (keepLarger && wanted < array.Length))
        {
            return array;
        }

        Buffers.RequireArray<T>(wanted);
        return new T[wanted];
    }

    /// <summary>Moves the live rows to the front of arrays that have room for so many rows and entries.</summary>
    private void Rearrange(long rows, long entries, bool keepLarger)
    {
        Range live = _offsets[_head]..End;
        int[] offsets = Roomy(_offsets, rows + 1, keepLarger);
        (int[] columns, double[] values) = (Roomy(_columns, entries, keepLarger), Roomy(_values, entries, keepLarger));
        _columns.AsSpan(live).CopyTo(columns);
        _values.AsSpan(live).CopyTo(values);
        _offsets.AsSpan(_head, Count + 1).CopyTo(offsets);
        TensorPrimitives.Subtract(offsets.AsSpan(0, Count + 1), offsets[0], offsets);
        (_offsets, _columns, _values, _head) = (offsets, columns, values, 0);
    }
}
