using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>Finds components, whose error is the share of the best captured variance that they miss.</summary>
internal sealed class ComponentLearner(int rank, FitOptions options, SampleQueryRun run)
    : Learner<Spectrum>(options, run)
{
    public const double DefaultTolerance = 0.01;
    private const double Precision = 1e-6;

    protected override Spectrum Fit(Scatter scatter) => scatter.Leading(rank, Precision);

    protected override Func<Spectrum, Deviation> DeviationFrom(Spectrum model, Scatter scatter)
    {
        Func<DenseMatrix, DenseMatrix> times = scatter.Sample.IsWide ? scatter.Times : Times(scatter.Form());
        double Captured(Spectrum by) => times(by.Vectors).Dot(by.Vectors);
        double best = Captured(model);
        return other => new(best > 0 ? Math.Max(0, 1 - (Captured(other) / best)) : 0);
    }

    // The share is of the second order in the distance between the vectors already.
    protected override double Error(double squaredDistance) => Math.Min(1, squaredDistance);

    private Func<DenseMatrix, DenseMatrix> Times(DenseMatrix formed) => x => formed.Times(x, Job);
}
