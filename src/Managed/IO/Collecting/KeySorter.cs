using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sublinear.IO;

/// <summary>Sorts one row's keys, whose upper halves are columns and whose lower halves already ascend.</summary>
/// <remarks>A comparison sort would mispredict a branch or more for each key. These two methods take none.</remarks>
internal sealed class KeySorter(int columns)
{
    private const int LongestRanked = 48;
    private const int MostDigitBits = 9;

    private readonly int _bits = BitOperations.Log2((uint)columns) + 1;
    private readonly long[] _padded = new long[LongestRanked + Vector<long>.Count];
    private readonly int[] _starts = new int[1 << MostDigitBits];
    private long[] _spare = new long[LongestRanked];

    /// <summary>The sorted keys, which last until the next call. The argument is overwritten.</summary>
    public ReadOnlySpan<long> Sort(Span<long> keys) => keys.Length <= LongestRanked ? ByRank(keys) : ByRadix(keys);

    // A key's place is the number of smaller keys.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<long> ByRank(ReadOnlySpan<long> keys)
    {
        Span<long> padded = _padded, sorted = _spare;
        keys.CopyTo(padded);
        new Vector<long>(long.MaxValue).CopyTo(padded[keys.Length..]);
        for (int first = 0; first < keys.Length; first += Vector<long>.Count)
        {
            Vector<long> some = new(padded[first..]), ranks = Vector<long>.Zero;
            foreach (long key in keys)
            {
                ranks -= Vector.GreaterThan(some, new(key));
            }

            for (int lane = 0; lane < Math.Min(Vector<long>.Count, keys.Length - first); lane++)
            {
                sorted[(int)ranks[lane]] = keys[first + lane];
            }
        }

        return sorted[..keys.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<long> ByRadix(Span<long> keys)
    {
        _spare = _spare.Length < keys.Length ? new long[keys.Length + (keys.Length / 16)] : _spare;
        Span<long> target = _spare.AsSpan(0, keys.Length);
        int passes = (_bits + MostDigitBits - 1) / MostDigitBits, width = (_bits + passes - 1) / passes;
        Span<int> starts = _starts.AsSpan(0, 1 << width);
        for (int shift = 32, mask = starts.Length - 1; shift < 32 + _bits; shift += width)
        {
            starts.Clear();
            foreach (long key in keys)
            {
                starts[(int)(key >> shift) & mask]++;
            }

            for (int digit = 0, next = 0; digit < starts.Length; digit++)
            {
                (starts[digit], next) = (next, next + starts[digit]);
            }

            foreach (long key in keys)
            {
                target[starts[(int)(key >> shift) & mask]++] = key;
            }

            Span<long> spent = keys;
            keys = target;
            target = spent;
        }

        return keys;
    }
}
