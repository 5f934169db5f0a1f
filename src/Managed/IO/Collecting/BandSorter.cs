using System.Runtime.CompilerServices;

namespace Sublinear.IO;

/// <summary>Some consecutive rows, and where their entries lie in a list.</summary>
internal sealed record Band(Range Rows, Range Entries)
{
    /// <summary>How many of the entries were merged into earlier ones, leaving a gap at the band's end.</summary>
    public int Repeats { get; set; }

    public (int Row, int Column) FirstRepeat { get; set; }
}

/// <summary>A band's part of each CSR array. The times may be empty.</summary>
internal readonly ref struct BandArrays(Span<long> offsets, Span<int> indices, Span<double> values, Span<double> times)
{
    public Span<long> Offsets { get; } = offsets;

    public Span<int> Indices { get; } = indices;

    public Span<double> Values { get; } = values;

    public Span<double> Times { get; } = times;
}

/// <summary>Sorts one band after another by row, column and arrival, and merges their repeated entries.</summary>
/// <remarks>What is sorted is a key: an entry's column above its place in the band. Values follow their keys.</remarks>
internal sealed class BandSorter(int columns, bool sum)
{
    private readonly KeySorter _sorter = new(columns);
    private long[] _keys = [];
    private double[] _values = [];
    private double[] _times = [];

    /// <summary>Fills in the offsets and indices, and puts the values and times in their order.</summary>
    public void Sort(Band band, ReadOnlySpan<int> rowOf, ReadOnlySpan<int> columnOf, BandArrays arrays)
    {
        if (TryKeepOrder(band, rowOf, columnOf, arrays.Offsets))
        {
            columnOf.CopyTo(arrays.Indices);
            return;
        }

        if (_keys.Length < rowOf.Length)
        {
            int length = rowOf.Length + Math.Min(rowOf.Length / 4, 1 << 16);
            (_keys, _values, _times) =
                (new long[length], new double[length], new double[arrays.Times.IsEmpty ? 0 : length]);
        }

        GroupByRow(band.Rows.Start.Value, rowOf, columnOf, arrays.Offsets);
        arrays.Values.CopyTo(_values);
        arrays.Times.CopyTo(_times);
        SortRows(band, arrays);
    }

    /// <summary>Sets the offsets, if the entries are in order already and none repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryKeepOrder(Band band, ReadOnlySpan<int> rowOf, ReadOnlySpan<int> columnOf, Span<long> offsets)
    {
        int p = 0, firstRow = band.Rows.Start.Value, first = band.Entries.Start.Value;
        for (int row = 0; row < offsets.Length; row++)
        {
            offsets[row] = first + p;
            for (int previous = -1; p < rowOf.Length && rowOf[p] == firstRow + row; previous = columnOf[p++])
            {
                if (columnOf[p] <= previous)
                {
                    return false;
                }
            }
        }

        return p == rowOf.Length;
    }

    /// <summary>Makes the keys, row by row, and notes where each row's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GroupByRow(int firstRow, ReadOnlySpan<int> rowOf, ReadOnlySpan<int> columnOf, Span<long> ends)
    {
        ends.Clear();
        foreach (int row in rowOf)
        {
            ends[row - firstRow]++;
        }

        long next = 0;
        foreach (ref long end in ends)
        {
            (end, next) = (next, next + end);
        }

        Span<long> keys = _keys;
        for (int p = 0; p < rowOf.Length; p++)
        {
            keys[(int)ends[rowOf[p] - firstRow]++] = ((long)columnOf[p] << 32) + p;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortRows(Band band, BandArrays arrays)
    {
        Span<long> offsets = arrays.Offsets;
        Span<int> indices = arrays.Indices;
        Span<double> values = arrays.Values, times = arrays.Times;
        ReadOnlySpan<double> oldValues = _values, oldTimes = _times;
        for (int row = 0, start = 0, kept = 0; row < offsets.Length; row++)
        {
            Span<long> keys = _keys.AsSpan(start..(int)offsets[row]);
            (offsets[row], start) = (band.Entries.Start.Value + kept, start + keys.Length);
            int previous = -1;
            foreach (long key in _sorter.Sort(keys))
            {
                (int column, int place) = ((int)(key >> 32), (int)key);
                (double value, double time) = (oldValues[place], times.IsEmpty ? 0 : oldTimes[place]);
                if (column == previous)
                {
                    kept--;
                    band.FirstRepeat = band.Repeats++ == 0 ? (band.Rows.Start.Value + row, column) : band.FirstRepeat;
                    value = sum ? values[kept] + value : value;
                    time = sum && !times.IsEmpty ? double.MaxNumber(times[kept], time) : time;
                    if (double.IsInfinity(value))
                    {
                        throw Faults.Of($"Repeated entries add up to more than a double can hold.");
                    }
                }

                if (!times.IsEmpty)
                {
                    times[kept] = time;
                }

                indices[kept] = previous = column;
                values[kept++] = value;
            }
        }
    }
}
