using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.LowRank.Checks;

/// <summary>How much more of an operator's energy the best vectors capture than some given ones, V.</summary>
/// <param name="Captured">‖A V‖² / ‖A‖².</param>
/// <param name="Missing">What the best vectors add to that.</param>
/// <param name="Passes">How many passes it took to find out.</param>
/// <remarks>
/// The best vectors within the span of V and A' A V stand in for the best of all. They gain from half of what those
/// would, on a flat spectrum, to nearly all of it. So the step is repeated where the verdict hangs on that.
/// </remarks>
internal sealed record KrylovCheck(double Captured, Estimate Missing, int Passes)
{
    // Random vectors reach a direction that V misses altogether.
    private const int Probes = 4;

    private const int MostSteps = 4;
    private const double RelativeDoubt = 0.25;

    // An error below this share of the tolerance is within it, however much of it one step missed.
    private const double SurelyWithin = 0.125;

    public static KrylovCheck Of(Operand a, DenseMatrix v, double tolerance, Job job)
    {
        if (a.IsZero)
        {
            return new(1, default, 0);
        }

        var form = TallForm.OfUsedColumns(a.Operator);
        (a, v) = (a with { Operator = form.Tall }, form.Carry(v, job));
        (double captured, Spectrum best) = Improve(a, v, job);
        double Missing() => Math.Max(0, best.Values.Sum() - captured);
        int steps = 1;
        for (; steps < MostSteps && Missing() / best.Values.Sum() / tolerance is > SurelyWithin and < 1; steps++)
        {
            best = Improve(a, best.Vectors, job).Best;
        }

        return new(Math.Min(1, captured), new(Missing(), RelativeDoubt * Missing()), 2 * steps);
    }

    /// <summary>The share that V captures, and the best vectors one step on with theirs, in two passes.</summary>
    private static (double Captured, Spectrum Best) Improve(Operand a, DenseMatrix v, Job job)
    {
        job.Report("Checking", 0);
        DenseMatrix image = a.GramTimes(v.Beside(DenseMatrix.Noise(v.Rows, Probes, job.Random)), job);
        DenseMatrix q = SketchedSvd.Basis(v.Beside(image), job);
        Spectrum within = q.TransposeTimes(a.GramTimes(q, job), job).Eigen(job).Take(Math.Min(v.Columns, q.Columns));
        return (
            TensorPrimitives.Sum<double>(v.ColumnDots(image.Slice(.., ..v.Columns))),
            within with { Vectors = q.Times(within.Vectors, job) });
    }
}
