using System.Numerics;

namespace Sublinear.Recommendation.Filtering;

/// <summary>
/// A sum of sparse vectors over the items, none with a negative entry. Work follows the items that were reached, and
/// each thread keeps the memory for its next sum.
/// </summary>
internal sealed class ItemSums : IDisposable
{
    // Added to every term, so that an item which was reached never has the sum zero.
    private const float Trace = 1e-30f;

    [ThreadStatic]
    private static ItemSums? _idle;

    private readonly float[] _sums;
    private readonly int[] _reached;
    private readonly long[] _ranked;

    private ItemSums(int items) => (_sums, _reached, _ranked) = (new float[items], new int[items + 1], new long[items]);

    /// <summary>How many items were reached.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<int> Reached => _reached.AsSpan(0, Count);

    public float this[int item] => _sums[item];

    /// <summary>A sum of nothing. Dispose of it on the same thread.</summary>
    public static ItemSums Rent(int items)
    {
        (ItemSums? idle, _idle) = (_idle, null);
        return idle?._sums.Length >= items ? idle : new(items + (items / 8));
    }

    /// <summary>this += factor × a sparse vector.</summary>
    public void Add<T>(ReadOnlySpan<int> items, ReadOnlySpan<T> values, T factor)
        where T : struct, IFloatingPoint<T>
    {
        (float[] sums, int[] reached, int count) = (_sums, _reached, Count);
        for (int p = 0; p < items.Length; p++)
        {
            ref float sum = ref sums[items[p]];
            reached[count] = items[p];
            count += BitConverter.SingleToInt32Bits(sum) == 0 ? 1 : 0;
            sum += float.CreateTruncating(factor * values[p]) + Trace;
        }

        Count = count;
    }

    /// <summary>
    /// The reached items that are candidates and have the largest sums, each times its scale if there are any, as
    /// <see cref="Ranked"/> packs them. The result lasts until the next call.
    /// </summary>
    public Span<long> Best(int count, Candidates candidates, ReadOnlySpan<float> scales = default)
    {
        (float[] sums, int length) = (_sums, 0);
        Span<long> ranked = _ranked.AsSpan(0, Count);
        foreach (int item in Reached)
        {
            ranked[length++] = Ranked.Pack(item, scales.IsEmpty ? sums[item] : sums[item] * scales[item]);
        }

        // Asking about an item costs more than ranking it, so only those that could make it are asked about.
        ranked = Ranked.Best(ranked, (int)Math.Min(ranked.Length, count + candidates.MostRefused));
        length = 0;
        foreach (long entry in ranked)
        {
            ranked[length] = entry;
            length += candidates.Admit(Ranked.Item(entry)) ? 1 : 0;
        }

        return Ranked.Best(ranked[..length], count);
    }

    public void Dispose()
    {
        foreach (int item in Reached)
        {
            _sums[item] = 0;
        }

        (Count, _idle) = (0, this);
    }
}
