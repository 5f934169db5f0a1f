using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>Components, and a factor F of their covariance matrix F F' at the sampled columns.</summary>
internal sealed record Covariance(Spectrum Spectrum, DenseMatrix Factor);

/// <summary>Finds components as combinations of rows, whose error is that of their covariance matrix.</summary>
internal sealed class CovarianceLearner(int rank, FitOptions options, SampleQueryRun run)
    : Learner<Covariance>(options, run)
{
    public const double DefaultTolerance = 0.1;
    private const double Precision = 1e-12;

    // The combinations are read at every sampled column, so a fit is also judged where it left some out.
    protected override Covariance Fit(Scatter scatter)
    {
        Spectrum spectrum = scatter.Leading(rank, Precision);
        DenseMatrix left = scatter.Rows.Operator.Times(spectrum.Vectors, Job)
            .ScaleColumns(ScatterInverse.Reciprocals(spectrum))
            .ScaleRows(Array.ConvertAll(scatter.Weights, weight => Math.Sqrt(weight / scatter.Count)));
        DenseMatrix factor = scatter.Sample.Entries.TransposeTimes(left, Job);
        return new(spectrum, scatter.Sample.Columns is { } drawn ? factor.ScaleRows(drawn.Scales) : factor);
    }

    protected override Func<Covariance, Deviation> DeviationFrom(Covariance model, Scatter scatter)
    {
        // The inner product of A A' and B B' is the squared norm of A' B.
        double Inner(Covariance a, Covariance b) => a.Factor.TransposeTimes(b.Factor, Job).FrobeniusNorm;
        double size = Inner(model, model);
        return other => size > 0 && Inner(other, other) / size is double ratio
            ? new(Math.Max(0, 1 + (ratio * ratio) - (2 * Math.Pow(Inner(model, other) / size, 2))), ratio - 1)
            : default;
    }
}
