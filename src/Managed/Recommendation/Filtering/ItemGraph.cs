using Sublinear.Interop;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Recommendation.Filtering;

/// <summary>The sparse part of a filter: each item's degree, and its strongest neighbours in G = N' N.</summary>
internal sealed class ItemGraph(
    ValueScale scale, double[] degrees, ReadOnlyMemory<long> offsets, ReadOnlyMemory<int> neighbors,
    ReadOnlyMemory<float> weights)
{
    public const int MostNeighbors = 800;

    private const int LeastNeighbors = 100;
    private const int UsualLinks = 1 << 24;
    private const int ItemsInBatch = 4096;

    public ValueScale Scale => scale;

    public double[] Degrees => degrees;

    /// <summary>More neighbours are a little better, so a small catalogue gets more.</summary>
    public static int NeighborsFor(int items) =>
        Math.Clamp(UsualLinks / items / 100 * 100, LeastNeighbors, MostNeighbors);

    public static ItemGraph Of(Interactions interactions, int mostNeighbors, Job job)
    {
        CsrMatrix byUser = interactions.Normalized, byItem = byUser.Transposed(job).ToCsr();
        int items = byItem.Rows;

        // Each list gets room for as many neighbours as it may have, and the gaps are closed afterwards.
        long[] starts = new long[items + 1];
        for (int item = 0; item < items; item++)
        {
            starts[item + 1] = starts[item] + Reach(byItem.RowIndices(item), byUser, Math.Min(items, mostNeighbors));
        }

        Memory<int> others = Buffers.Allocate<int>(starts[^1]);
        Memory<float> strengths = Buffers.Allocate<float>(starts[^1]);
        int[] lengths = new int[items];
        for (int first = 0; first < items; first += ItemsInBatch)
        {
            job.Report("Linking items", (double)first / items);
            job.ForRanges(Math.Min(ItemsInBatch, items - first), 16 * byUser.Stored, (begin, end) =>
            {
                for (int item = first + begin; item < first + end; item++)
                {
                    Range room = (int)starts[item]..(int)starts[item + 1];
                    lengths[item] = Link(item, byItem, byUser, others.Span[room], strengths.Span[room]);
                }
            });
        }

        long[] closed = new long[items + 1];
        for (int item = 0; item < items; item++)
        {
            others.Slice((int)starts[item], lengths[item]).CopyTo(others[(int)closed[item]..]);
            strengths.Slice((int)starts[item], lengths[item]).CopyTo(strengths[(int)closed[item]..]);
            closed[item + 1] = closed[item] + lengths[item];
        }

        int links = (int)closed[^1];
        return new(interactions.Scale, interactions.Degrees, closed, others[..links], strengths[..links]);
    }

    public static ItemGraph FromSnapshot(Snapshot snapshot, ValueTransform transform)
    {
        ValueScale scale = new(transform, snapshot.GetNumber("typical-value"), snapshot.GetNumber("value-ceiling"));
        double[] degrees = snapshot.GetNumbers("degrees").ToArray();
        ReadOnlyMemory<long> offsets = snapshot.GetArray<long>("neighbors/offsets");
        ReadOnlyMemory<int> neighbors = snapshot.GetArray<int>("neighbors/indices");
        ReadOnlyMemory<float> weights =
            snapshot.GetSingles("neighbors/weights", neighbors.Length, least: 0, most: 1e15f);
        Snapshot.Require(scale.Typical > 0 && scale.Ceiling >= scale.Typical, "its scale of values is not positive");
        Snapshot.Require(degrees.Length > 0, "it has no items");
        Snapshot.Require(degrees.All(degree => degree is 0 or (> 1e-4 and < 1e13)), "a degree is out of range");
        CsrStructure.Validate(degrees.Length, degrees.Length, offsets.Span, neighbors.Span, weights.Length);
        return new(scale, degrees, offsets, neighbors, weights);
    }

    public ReadOnlySpan<int> Neighbors(int item) => neighbors.Span[RangeOf(item)];

    public ReadOnlySpan<float> Weights(int item) => weights.Span[RangeOf(item)];

    /// <summary>Each item's degree to a power, or 0 for an item without ratings.</summary>
    public float[] DegreesTo(double exponent) =>
        Array.ConvertAll(degrees, degree => degree > 0 ? (float)Math.Pow(degree, exponent) : 0);

    public void AddTo(Snapshot snapshot) => snapshot
        .AddNumber("typical-value", scale.Typical).AddNumber("value-ceiling", scale.Ceiling)
        .AddNumbers("degrees", degrees)
        .AddArray("neighbors/offsets", offsets).AddArray("neighbors/indices", neighbors)
        .AddSingles("neighbors/weights", weights);

    /// <summary>How many other ratings some users have, up to a limit.</summary>
    private static int Reach(ReadOnlySpan<int> users, CsrMatrix byUser, int most)
    {
        long reach = 0;
        for (int p = 0; p < users.Length && reach < most; p++)
        {
            reach += byUser.RowIndices(users[p]).Length - 1;
        }

        return (int)Math.Min(reach, most);
    }

    /// <summary>Writes the largest entries of a row of G, off the diagonal, and returns how many there are.</summary>
    private static int Link(int item, CsrMatrix byItem, CsrMatrix byUser, Span<int> others, Span<float> strengths)
    {
        using var sums = ItemSums.Rent(byItem.Rows);
        ReadOnlySpan<int> users = byItem.RowIndices(item);
        ReadOnlySpan<double> values = byItem.RowValues(item);
        for (int p = 0; p < users.Length; p++)
        {
            sums.Add(byUser.RowIndices(users[p]), byUser.RowValues(users[p]), values[p]);
        }

        Span<long> best = sums.Best(others.Length, new(null, new(in item)));
        for (int p = 0; p < best.Length; p++)
        {
            (others[p], strengths[p]) = (Ranked.Item(best[p]), Ranked.Weight(best[p]));
        }

        return best.Length;
    }

    private Range RangeOf(int item) => (int)offsets.Span[item]..(int)offsets.Span[item + 1];
}
