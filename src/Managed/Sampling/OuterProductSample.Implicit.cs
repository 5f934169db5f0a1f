using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

// Samples of an inner dimension that is too long to list, whose weights are those of a vector.
internal sealed partial record OuterProductSample
{
    /// <summary>Whether a sample of distinct indices was sure to hold them all, so that it has no noise.</summary>
    public bool IsCertain => !Scales.AsSpan().ContainsAnyExcept(1.0);

    /// <summary>How many draws it took to find distinct indices.</summary>
    private long Draws { get; init; }

    /// <summary>Every index, unscaled.</summary>
    public static OuterProductSample All(int count) => new(Access.Upto(count), Vectors.Ones(count));

    /// <summary>
    /// Draws until there are <paramref name="count"/> distinct indices, each scaled by one over the root of its chance
    /// of being among them. If there are no more indices than that, they are all taken, unscaled.
    /// </summary>
    public static OuterProductSample Distinct(ISampleQueryVector weights, int count, Job job)
    {
        double total = Access.Workable(weights.TotalWeight);
        if (total == 0 || weights.Length <= count)
        {
            return All(total == 0 ? 0 : (int)weights.Length);
        }

        Buffers.RequireMemory(64.0 * count, "The sample");
        DistinctDraws<long> found = new(count);

        // Past this many draws, the indices that are still missing have next to no weight.
        long most = Math.Clamp(1 << 14, 4L * count, 16L * count);
        while (found.Missing > 0 && found.Draws < most)
        {
            found.Add(Propose(weights, Math.Max(found.Missing, Math.Min(count, 1024)), job));
        }

        long[] indices = found.Ascending();
        double[] scales = Array.ConvertAll(Chances(weights, total, indices, job), found.Scale);
        return new(indices, scales) { Draws = found.Draws };
    }

    /// <summary>
    /// For a sample of distinct indices, each one's chance of having been left out. A term of a sum over the sample
    /// adds that share of its square to the variance.
    /// </summary>
    public double[] MissChances() => Array.ConvertAll(Scales, scale => 1 - (1 / (scale * scale)));

    /// <summary>
    /// The number of draws is known, so what the terms of a sum have in common does not vary. The square of their sum
    /// under these weights comes off the variance.
    /// </summary>
    public double[] CommonWeights() => Array.ConvertAll(
        MissChances(), miss => miss > 0 ? miss * (miss < 1 ? Math.Log(miss) / (miss - 1) : 1) / Math.Sqrt(Draws) : 0);

    /// <summary>A vector's entries at the indices, scaled, as one column.</summary>
    public DenseMatrix Read(ISampleQueryVector vector, Job job) =>
        DenseMatrix.OfColumn(vector.Entries(Indices, weigh: false, job).Values).ScaleRows(Scales);

    private static long[] Propose(ISampleQueryVector weights, int draws, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        Buffers.RequireArray<long>(draws);
        long[] drawn = new long[draws];
        weights.Propose(job.Random, drawn);
        RequireRange.Indices(drawn, weights.Length, "proposal");
        return drawn;
    }

    private static double[] Chances(ISampleQueryVector weights, double total, long[] indices, Job job) =>
        Array.ConvertAll(weights.Entries(indices, weigh: true, job).Weights, weight => Access.Chance(weight, total));
}
