using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>Collects a sparse matrix's entries in any order, and turns them into CSR form with sorted rows.</summary>
internal sealed class EntryList(ReadContext context, long expected = 0)
{
    /// <summary>The bytes that an entry takes at the peak: as collected, and with the key that sorts it.</summary>
    public const int PeakBytes = 24;

    public GrowingArray<int> Rows { get; } = new(context, expected);

    public GrowingArray<int> Columns { get; } = new(context, expected);

    public GrowingArray<double> Values { get; } = new(context, expected);

    /// <summary>A time for each entry, or none.</summary>
    public GrowingArray<double> Times { get; } = new(context, expected);

    /// <summary>After <see cref="ToCsr"/>, the times in the order of the matrix's values.</summary>
    public ReadOnlyMemory<double> SortedTimes { get; private set; }

    public int Count => Values.Count;

    /// <summary>How many entries <see cref="ToCsr"/> merged into an earlier one.</summary>
    public int Repeats { get; private set; }

    public (int Row, int Column) FirstRepeat { get; private set; }

    public void Reserve(long capacity)
    {
        Rows.Reserve(capacity);
        Columns.Reserve(capacity);
        Values.Reserve(capacity);
    }

    public void Add(int row, int column, double value)
    {
        Rows.Add(row);
        Columns.Add(column);
        Values.Add(value);
    }

    /// <summary>Adds the mirror image of each entry off the diagonal, times a sign.</summary>
    public void Mirror(double sign)
    {
        for (int p = 0, count = Count; p < count; p++)
        {
            (int row, int column) = (Rows.Items.Span[p], Columns.Items.Span[p]);
            if (row != column)
            {
                Add(column, row, sign * Values.Items.Span[p]);
            }
        }
    }

    /// <summary>Uses up the list. Entries in one place add up and get the latest time, or else the last one wins.</summary>
    public CsrMatrix ToCsr(int rows, int columns, bool sum = true)
    {
        EntrySorter sorter = new(this, rows, columns, context);
        (Memory<long> offsets, Memory<int> indices, Memory<double> values, Memory<double> times) = sorter.Sort();
        int kept = sorter.FoundRepeats ? Merge(offsets.Span, indices.Span, values.Span, times.Span, sum) : Count;
        SortedTimes = times.IsEmpty ? default : times[..kept];
        return CsrMatrix.Trusted(columns, offsets, indices[..kept], values[..kept]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Merge(Span<long> offsets, Span<int> indices, Span<double> values, Span<double> times, bool sum)
    {
        int kept = 0;
        for (int row = 0, p = 0; row + 1 < offsets.Length; offsets[++row] = kept)
        {
            for (int previous = -1, end = (int)offsets[row + 1]; p < end; p++, kept++)
            {
                bool adds = false;
                if (indices[p] == previous)
                {
                    FirstRepeat = Repeats++ == 0 ? (row, previous) : FirstRepeat;
                    adds = sum;
                    kept--;
                }

                indices[kept] = previous = indices[p];
                values[kept] = adds ? values[kept] + values[p] : values[p];
                if (!times.IsEmpty)
                {
                    times[kept] = adds ? double.MaxNumber(times[kept], times[p]) : times[p];
                }
            }
        }

        return !sum || TensorPrimitives.IsFiniteAll<double>(values[..kept])
            ? kept
            : throw Faults.Of($"Repeated entries add up to more than a double can hold.");
    }
}
