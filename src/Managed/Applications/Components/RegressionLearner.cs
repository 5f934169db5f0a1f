using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>Regresses on components, and measures the error by the predictions for rows that it did not see.</summary>
internal sealed class RegressionLearner(double[] targets, int rank, FitOptions options, SampleQueryRun run)
    : Learner<AffineMap>(options, run)
{
    public const double DefaultTolerance = 0.05;

    // Of each squared singular value. The coefficients' error is about its root.
    private const double Precision = 1e-12;

    /// <summary>The mean squared residual of all rows, from those that were drawn to check the model.</summary>
    public Estimate MeanSquaredError(Fitted<AffineMap> fit)
    {
        (long[] rows, Matrix entries) = fit.Scatter.Sample.Check;
        return Estimate.OfMean(
            [.. fit.Model.Apply(entries, Job).ToArray().Zip(rows, (guess, row) => Math.Pow(guess - targets[row], 2))]);
    }

    protected override AffineMap Fit(Scatter scatter)
    {
        double[] y = Array.ConvertAll(scatter.Sample.Rows.Indices, row => targets[row]);
        double mean = TensorPrimitives.Dot<double>(y, scatter.Weights) / scatter.Count;
        TensorPrimitives.Subtract(y, mean, y);
        return scatter.Map(
            ScatterInverse.Within(scatter.Leading(rank, Precision), 0, scatter.Correlate(y), Job), [mean]);
    }

    protected override Func<AffineMap, Deviation> DeviationFrom(AffineMap model, Scatter scatter)
    {
        double[] level = [model.Apply(scatter.Mean, 0)];
        DenseMatrix Swings(AffineMap of) => of.Apply(scatter.Sample.Check.Entries, Job).AddToRows(level, -1);
        DenseMatrix swings = Swings(model);
        return other => Deviation.Between(swings, Swings(other));
    }
}
