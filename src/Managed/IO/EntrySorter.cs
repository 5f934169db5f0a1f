using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sublinear.Interop;

namespace Sublinear.IO;

/// <summary>Puts a list's entries in order of row, column and arrival, on all threads and in the list's own memory.</summary>
/// <remarks>
/// What is sorted is a key of eight bytes: an entry's column above its place in the list. Values and times then follow
/// their keys. Each array is reused once it is spent, so the keys are the only memory that is added.
/// </remarks>
internal sealed class EntrySorter(EntryList entries, int rows, int columns, ReadContext context)
{
    private const int MostParts = 4;

    private Memory<long> _offsets;

    public bool FoundRepeats { get; private set; }

    public (Memory<long> Offsets, Memory<int> Indices, Memory<double> Values, Memory<double> Times) Sort()
    {
        context.RequireMemory(8.0 * rows);
        _offsets = Buffers.Allocate<long>(rows + 1L);
        (Memory<int> indices, Memory<double> values) = (entries.Columns.Items, entries.Values.Items);
        if (TryCountOrderedRows())
        {
            context.Job.ForRanges(rows, entries.Count, SortInPlace);
            return (_offsets, indices, values, entries.Times.Items);
        }

        context.RequireEntries(entries.Count, sizeof(long));
        Memory<double> keys = Buffers.Allocate<double>(entries.Count);
        ScatterKeys(keys);
        context.Job.ForRanges(rows, 4L * entries.Count, (begin, end) => SortKeysIntoValues(keys.Span, begin, end));
        if (entries.Times.Count == 0)
        {
            return (_offsets, indices, keys, default);
        }

        context.Job.ForRanges(entries.Count, entries.Count, (begin, end) =>
            Gather(entries.Times.Items.Span, entries.Rows.Items.Span[begin..end], values.Span[begin..end]));
        return (_offsets, indices, keys, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<double> source, ReadOnlySpan<int> places, Span<double> target)
    {
        for (int i = 0; i < places.Length; i++)
        {
            target[i] = source[places[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Ascends(ReadOnlySpan<int> indices)
    {
        int p = 1;
        while (p < indices.Length && indices[p - 1] < indices[p])
        {
            p++;
        }

        return p >= indices.Length;
    }

    /// <summary>Finds where each row starts, if the entries came row by row and need not move.</summary>
    private bool TryCountOrderedRows()
    {
        Span<long> offsets = _offsets.Span;
        int next = 0;
        for (ReadOnlySpan<int> rest = entries.Rows.Items.Span; !rest.IsEmpty;)
        {
            int row = rest[0];
            if (row < next)
            {
                return false;
            }

            offsets[next..(row + 1)].Fill(entries.Count - rest.Length);
            next = row + 1;
            rest = rest.IndexOfAnyExcept(row) is > 0 and int run ? rest[run..] : default;
        }

        offsets[next..].Fill(entries.Count);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortInPlace(int begin, int end)
    {
        ReadOnlySpan<long> offsets = _offsets.Span;
        Span<int> allIndices = entries.Columns.Items.Span;
        Span<double> values = entries.Values.Items.Span, times = entries.Times.Items.Span;
        Span<int> allPlaces = entries.Rows.Items.Span;
        KeySorter sorter = new(columns);
        long[] keys = [];
        for (int row = begin; row < end; row++)
        {
            Range range = (int)offsets[row]..(int)offsets[row + 1];
            Span<int> indices = allIndices[range], places = allPlaces[range];
            if (Ascends(indices))
            {
                continue;
            }

            keys = keys.Length < indices.Length ? new long[Math.Max(indices.Length, 256)] : keys;
            for (int p = 0; p < indices.Length; p++)
            {
                keys[p] = ((long)indices[p] << 32) + range.Start.Value + p;
            }

            SortRow(sorter, keys.AsSpan(0, indices.Length), indices, places);
            Span<double> moved = MemoryMarshal.Cast<long, double>(keys.AsSpan(0, indices.Length));
            Gather(values, places, moved);
            moved.CopyTo(values[range]);
            if (!times.IsEmpty)
            {
                Gather(times, places, moved);
                moved.CopyTo(times[range]);
            }
        }
    }

    /// <summary>Groups the keys by row, in their order. Each part of the list has its own cursor in each row.</summary>
    private void ScatterKeys(Memory<double> keys)
    {
        int parts = (int)Math.Clamp(entries.Count / (rows + Job.WorkPerRange), 1, Math.Min(context.Job.Threads, MostParts));
        context.RequireMemory(4.0 * parts * rows);
        int[][] cursors = new int[parts][];
        context.Job.For(parts, part => cursors[part] = CountRows(Share(part)));
        Span<long> offsets = _offsets.Span;
        for (int row = 0, next = 0; row < rows; row++)
        {
            offsets[row] = next;
            foreach (int[] cursor in cursors)
            {
                (cursor[row], next) = (next, next + cursor[row]);
            }
        }

        offsets[rows] = entries.Count;
        context.Job.For(parts, part => Scatter(Share(part), cursors[part], MemoryMarshal.Cast<double, long>(keys.Span)));

        Range Share(int part) => (int)((long)entries.Count * part / parts)..(int)(entries.Count * (part + 1L) / parts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountRows(Range share)
    {
        int[] counts = new int[rows];
        foreach (int row in entries.Rows.Items.Span[share])
        {
            counts[row]++;
        }

        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(Range share, int[] cursors, Span<long> keys)
    {
        ReadOnlySpan<int> rowOf = entries.Rows.Items.Span, columnOf = entries.Columns.Items.Span;
        for (int p = share.Start.Value, end = share.End.Value; p < end; p++)
        {
            keys[cursors[rowOf[p]]++] = ((long)columnOf[p] << 32) + p;
        }
    }

    /// <summary>Sorts some rows' keys, and puts the entries' values where the keys were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortKeysIntoValues(Span<double> memory, int begin, int end)
    {
        ReadOnlySpan<long> offsets = _offsets.Span;
        Span<long> keys = MemoryMarshal.Cast<double, long>(memory);
        Span<int> indices = entries.Columns.Items.Span, places = entries.Rows.Items.Span;
        KeySorter sorter = new(columns);
        for (int row = begin; row < end; row++)
        {
            Range range = (int)offsets[row]..(int)offsets[row + 1];
            SortRow(sorter, keys[range], indices[range], places[range]);
        }

        Range all = (int)offsets[begin]..(int)offsets[end];
        Gather(entries.Values.Items.Span, places[all], memory[all]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SortRow(KeySorter sorter, Span<long> keys, Span<int> indices, Span<int> places)
    {
        ReadOnlySpan<long> sorted = sorter.Sort(keys);
        bool repeats = false;
        for (int p = 0, previous = -1; p < sorted.Length; previous = indices[p++])
        {
            (indices[p], places[p]) = ((int)(sorted[p] >> 32), (int)sorted[p]);
            repeats |= indices[p] == previous;
        }

        if (repeats && !FoundRepeats)
        {
            FoundRepeats = true;
        }
    }
}
