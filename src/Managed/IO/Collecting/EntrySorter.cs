using System.Collections.Concurrent;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Sublinear.Interop;

namespace Sublinear.IO;

/// <summary>Turns a list's entries into CSR arrays, on all threads and mostly in the list's own memory.</summary>
/// <remarks>
/// Moving each entry straight to its row would miss the cache every time. So entries are first dealt, in their order,
/// into bands of rows that fit the cache, and each band is then sorted by itself. One array is dealt at a time, into
/// the memory of the one before, so the sort adds eight bytes an entry, or none if the entries came row by row.
/// </remarks>
internal sealed class EntrySorter(EntryCollector entries, int rows, int columns, ReadContext context)
{
    private const int BandEntries = 1 << 15;
    private const int MostBands = 1 << 10;
    private const int BinBits = 14;
    private const int MostShares = 16;

    // A bin is a few consecutive rows, and a band is a few consecutive bins.
    private readonly int _binShift = Math.Max(0, BitOperations.Log2((uint)rows) + 1 - BinBits);
    private readonly int _count = entries.Count;
    private Memory<double> _values = entries.Values.Items;
    private Memory<double> _times = entries.Times.Items;

    // Once the entries are dealt, their rows and then their columns.
    private Memory<double> _places;

    /// <summary>Entries in one place add up and get the latest time, or else the last one wins.</summary>
    public SortedEntries Sort(bool sum)
    {
        context.RequireMemory(8.0 * rows);
        Memory<long> offsets = Buffers.Allocate<long>(rows + 1L);
        Memory<int> indices = entries.Columns.Items;
        List<Band> bands = CutOrdered() ?? Deal();
        ConcurrentBag<BandSorter> idle = [];
        context.Job.For(bands.Count, b =>
        {
            Range range = bands[b].Entries;
            bool dealt = !_places.IsEmpty;
            BandSorter sorter = idle.TryTake(out BandSorter? used) ? used : new(columns, sum);
            sorter.Sort(
                bands[b],
                (dealt ? HalfOfPlaces(0) : entries.Rows.Items.Span)[range],
                (dealt ? HalfOfPlaces(1) : indices.Span)[range],
                new(offsets.Span[bands[b].Rows], indices.Span[range], _values.Span[range], TimesIn(range)));
            idle.Add(sorter);
        });

        int kept = _count - bands.Sum(band => band.Repeats);
        offsets.Span[rows] = kept;
        Action[] closings =
        [
            () => CloseGaps(bands, _values.Span), () => CloseGaps(bands, indices.Span),
            () => CloseGaps(bands, offsets.Span[..rows]), () => CloseGaps(bands, _times.Span),
        ];
        context.Job.For(kept < _count ? closings.Length : 0, array => closings[array]());
        return new(offsets, indices[..kept], _values[..kept], _times.IsEmpty ? default : _times[..kept])
        {
            Repeats = _count - kept,
            FirstRepeat = bands.Find(band => band.Repeats > 0)?.FirstRepeat ?? default,
        };
    }

    /// <summary>Moves each band's entries up to those of the band before, which repeats may have shortened.</summary>
    private static void CloseGaps<T>(List<Band> bands, Span<T> items)
    {
        int gap = 0;
        foreach (Band band in items.IsEmpty ? [] : bands)
        {
            items[band.Entries][..^band.Repeats].CopyTo(items[(band.Entries.Start.Value - gap)..]);
            gap += band.Repeats;
        }
    }

    /// <summary>Moves the rows' offsets along with their entries.</summary>
    private static void CloseGaps(List<Band> bands, Span<long> offsets)
    {
        int gap = 0;
        foreach (Band band in bands)
        {
            TensorPrimitives.Subtract(offsets[band.Rows], gap, offsets[band.Rows]);
            gap += band.Repeats;
        }
    }

    // Both halves in one span could be longer than a span can be.
    private Span<int> HalfOfPlaces(int half) => MemoryMarshal.CreateSpan(
        ref Unsafe.Add(ref Unsafe.As<double, int>(ref _places.Span[0]), half * _count), _count);

    private Span<double> TimesIn(Range range) => _times.IsEmpty ? default : _times.Span[range];

    /// <summary>The bands of entries that came row by row and need not move; otherwise null.</summary>
    private List<Band>? CutOrdered()
    {
        List<Band> bands = [];
        ReadOnlySpan<int> rowOf = entries.Rows.Items.Span;
        int firstRow = 0, first = 0;
        for (int at = 0; rowOf[at..] is [int row, ..] rest && rest.IndexOfAnyExcept(row) is > 0 and int run;)
        {
            if (rowOf[at += run] < row)
            {
                return null;
            }

            if (at - first >= BandEntries)
            {
                bands.Add(new(firstRow..rowOf[at], first..at));
                (firstRow, first) = (rowOf[at], at);
            }
        }

        return [.. bands, new(firstRow..rows, first.._count)];
    }

    /// <summary>Each thread deals a share of the list, and has a cursor of its own in each band.</summary>
    private List<Band> Deal()
    {
        int shares = Math.Clamp(_count / BandEntries, 1, Math.Min(context.Job.Threads, MostShares));
        int[][] counts = new int[shares][];
        context.Job.For(shares, share => counts[share] = CountBins(Share(share)));

        List<Band> bands = [];
        ushort[] bandOf = new ushort[counts[0].Length];
        List<int>[] starts = [.. counts.Select(_ => new List<int>())];
        for (int bin = 0, firstBin = 0, first = 0, size = 0; bin < bandOf.Length; bin++)
        {
            bandOf[bin] = (ushort)bands.Count;
            foreach (int[] count in counts)
            {
                size += count[bin];
            }

            if (size >= Math.Max(BandEntries, _count / MostBands) || bin == bandOf.Length - 1)
            {
                bands.Add(new((firstBin << _binShift)..Math.Min(rows, (bin + 1) << _binShift), first..(first + size)));
                for (int share = 0; share < shares; share++)
                {
                    starts[share].Add(first);
                    first += TensorPrimitives.Sum<int>(counts[share].AsSpan(firstBin..(bin + 1)));
                }

                (firstBin, size) = (bin + 1, 0);
            }
        }

        context.RequireEntries(_count, sizeof(double));
        _places = Buffers.Allocate<double>(_count);
        (_values, _places) = DealIntoSpare(_values);
        (_times, _places) = _times.IsEmpty ? (_times, _places) : DealIntoSpare(_times);
        context.Job.For(2 * shares, task =>
        {
            (int half, int share) = Math.DivRem(task, shares);
            Span<int> source = (half == 0 ? entries.Rows : entries.Columns).Items.Span;
            Deal(source, HalfOfPlaces(half), Share(share), bandOf, [.. starts[share]]);
        });
        return bands;

        Range Share(int share) => (int)((long)_count * share / shares)..(int)(_count * (share + 1L) / shares);

        (Memory<double> Dealt, Memory<double> Spare) DealIntoSpare(Memory<double> source)
        {
            context.Job.For(shares, share => Deal(source.Span, _places.Span, Share(share), bandOf, [.. starts[share]]));
            return (_places, source);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountBins(Range share)
    {
        int shift = _binShift;
        int[] counts = new int[((rows - 1) >> shift) + 1];
        foreach (int row in entries.Rows.Items.Span[share])
        {
            counts[row >> shift]++;
        }

        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Deal<T>(Span<T> source, Span<T> target, Range share, ushort[] bandOf, int[] cursors)
        where T : unmanaged
    {
        ReadOnlySpan<int> rowOf = entries.Rows.Items.Span[share];
        source = source[share];
        for (int p = 0, shift = _binShift; p < rowOf.Length; p++)
        {
            ref T place = ref target[cursors[bandOf[rowOf[p] >> shift]]++];
            place = source[p];

            // There are too many cursors for the processor to see that each moves straight on.
            if (Sse.IsSupported)
            {
                Sse.Prefetch0((byte*)Unsafe.AsPointer(ref place) + 64);
            }
        }
    }
}

/// <summary>The arrays of a CSR matrix with sorted rows, and a time for each value or none.</summary>
internal sealed record SortedEntries(
    Memory<long> Offsets, Memory<int> Indices, Memory<double> Values, Memory<double> Times)
{
    /// <summary>How many entries were merged into an earlier one.</summary>
    public int Repeats { get; init; }

    public (int Row, int Column) FirstRepeat { get; init; }
}
