using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Leverage;

/// <summary>The relative errors of approximate scores.</summary>
/// <param name="Deviation">Their root mean square.</param>
/// <param name="Bound">What 99 in 100 stay within.</param>
internal sealed record ScoreError(double Deviation, Estimate Bound)
{
    private const int ProbeCount = 1024;

    // A normal variable is within this many standard deviations 99 times in 100.
    private const double NormalBound = 2.576;

    // Two fits may agree by chance, and more so than more probes could show.
    private const double RelativeDoubt = 0.15;

    // Both fits add to a small gap between the logarithms of their scores. A large one is the fault of one.
    private const double MostShared = 0.15;

    // A score below this share of the mean is rounding error.
    private const double Negligible = 1e-9;

    // No score exceeds 1, so a fit that gives more than this has missed a direction of the row.
    private const double Impossible = 2;

    /// <summary>Of scores whose logarithms have normal errors.</summary>
    public static ScoreError Predicted(double deviation) =>
        new(deviation, new(Math.Exp(NormalBound * deviation) - 1, RelativeDoubt * deviation));

    /// <summary>Rows that are not zero, each as likely as any other, since every score counts alike.</summary>
    public static Matrix DrawProbes(IRowSource source, Job job)
    {
        double[] uniforms = new double[ProbeCount];
        job.Random.FillUniform(uniforms);
        int[] rows = Array.ConvertAll(uniforms, uniform => (int)(uniform * source.Rows));
        rows = [.. rows.Zip(source.Weights(rows)).Where(pair => pair.Second > 0).Select(pair => pair.First)];
        if (2 * rows.Length < ProbeCount)
        {
            int[] filled = [.. source.AllWeights().Index().Where(row => row.Item > 0).Select(row => row.Index)];
            rows = filled is [] ? [] : Array.ConvertAll(uniforms, uniform => filled[(int)(uniform * filled.Length)]);
        }

        return source.Take(rows, null, job);
    }

    /// <summary>
    /// Two independent fits differ by about √2 times the error of each, apart from a bias that they share.
    /// </summary>
    public static ScoreError Between(Whitener fit, Whitener other, double bias, Matrix probes, int rows, Job job)
    {
        double mean = fit.Dimension / rows;
        double[] errors =
        [
            .. fit.Scores(probes, job).Zip(other.Scores(probes, job), (x, y) => double.Hypot(Error(x, y, mean), bias)),
        ];
        if (errors is [])
        {
            return new(0, default);
        }

        // The upper quantile is two standard errors above the first, for this many probes.
        Array.Sort(errors);
        double bound = errors[(int)(0.99 * errors.Length)], upper = errors[(int)(0.996 * errors.Length)];
        return new(
            Math.Sqrt(errors.Average(error => error * error)),
            new(bound, Math.Max((upper - bound) / 2, RelativeDoubt * bound)));
    }

    /// <summary>
    /// The relative error of a score, given the other fit's. Fits that both miss a row agree and are both wrong, so
    /// that row is taken to have the mean score.
    /// </summary>
    private static double Error(double score, double other, double mean)
    {
        double Kept(double value) => Math.Min(value, 1) + (Negligible * mean);
        double gap = Math.Log(Kept(score) / Kept(other));
        double own = Math.Max(Math.Abs(gap) / Math.Sqrt(2), Math.Abs(gap) - MostShared);
        return (score, other) switch
        {
            (0, 0) => 1,
            ( > Impossible, > Impossible) => Math.Max(1, (1 / Kept(mean)) - 1),
            _ => Math.Abs(Math.Exp(Math.CopySign(own, gap)) - 1),
        };
    }
}
