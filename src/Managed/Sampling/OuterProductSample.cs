using Sublinear.Interop;

namespace Sublinear.Sampling;

/// <summary>
/// Inner indices of a product A B, scaled so that the sum over them of scale² A[:, i] B[i, :] has the mean A B.
/// </summary>
/// <param name="Indices">The indices, distinct and ascending.</param>
/// <param name="Scales">What each column of A, and each row of B, is multiplied by.</param>
internal sealed partial record OuterProductSample(long[] Indices, double[] Scales)
{
    public int Count => Indices.Length;

    /// <summary>
    /// Draws with replacement, in proportion to weights that are positive wherever an outer product is not zero.
    /// Weights that are all zero give no indices.
    /// </summary>
    public static OuterProductSample Independent(double[] weights, int draws, Job job)
    {
        using SamplingTree tree = new(weights);
        double total = tree.Total;
        Buffers.RequireArray<long>(draws);
        int[] drawn = new int[total > 0 ? draws : 0];
        if (total > 0)
        {
            tree.Draw(job.Random, drawn);
        }

        return Merge(Array.ConvertAll(drawn, i => (long)i), i => weights[i] / total);
    }

    /// <summary>
    /// An index drawn c times in m, with chance p each time, appears once with the scale sqrt(c / (m p)).
    /// </summary>
    private static OuterProductSample Merge(long[] drawn, Func<long, double> chanceOf)
    {
        Array.Sort(drawn);
        List<long> indices = [];
        List<int> counts = [];
        foreach (long index in drawn)
        {
            if (indices.Count == 0 || indices[^1] != index)
            {
                indices.Add(index);
                counts.Add(0);
            }

            counts[^1]++;
        }

        return new(
            [.. indices],
            [.. counts.Zip(indices, (count, index) => Math.Sqrt(count / chanceOf(index) / drawn.Length))]);
    }
}
