using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Sketching;

namespace Sublinear.Learning;

/// <summary>The closed forms 1Shot1Vec and 1Shot2Vec of Indyk, Wagner and Woodruff (2021).</summary>
internal static class OneShotValues
{
    /// <summary>
    /// Gives each bucket the top left singular vector of its rows of <paramref name="a"/>. The first
    /// <paramref name="seconds"/> buckets get one more row each, for another vector drawn by squared singular value.
    /// </summary>
    public static Sketch Fit(Matrix a, Placement placement, int seconds, Job job)
    {
        double[] top = new double[a.Rows], second = new double[a.Rows];
        ILookup<int, int> buckets = Enumerable.Range(0, a.Rows).ToLookup(row => placement.Positions[row]);
        for (int bucket = 0; bucket < placement.Buckets; bucket++)
        {
            job.Report("Fitting values", (double)bucket / placement.Buckets);
            int[] rows = [.. buckets[bucket]];
            DenseSvd svd = a.TakeRows(rows, null, job).ToDense().Svd(job);
            using SamplingTree others = new([.. svd.Values.Select((value, j) => j == 0 ? 0 : value * value)]);
            int drawn = bucket < seconds && others.Total > 0 ? others.Draw(job.Random) : 0;
            for (int t = 0; t < rows.Length; t++)
            {
                (top[rows[t]], second[rows[t]]) = (svd.U[t, 0], drawn > 0 ? svd.U[t, drawn] : 0);
            }
        }

        Sketch first = (placement with { Values = top }).ToSketch();
        return seconds == 0
            ? first
            : Sketch.Stack(
                first,
                Sketch.CountSketch(seconds, Array.ConvertAll(placement.Positions, bucket => bucket % seconds), second));
    }
}
