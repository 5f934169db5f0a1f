using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Regression;

/// <summary>Rows drawn uniformly and apart from a sample, on which its model is tried.</summary>
internal sealed record FreshRows(int[] Indices, Matrix Rows)
{
    private const int Count = 512;

    /// <summary>Draws from the first rows of a held source.</summary>
    public static FreshRows Draw(IRowSource source, int rows, Job job)
    {
        int[] indices = new int[Count];
        RegressionRows.DrawUniformly(rows, job.Random, indices);
        return new(indices, source.Take(indices, null, job));
    }

    /// <summary>
    /// The model's residual norm over all rows, and its root mean square error on a row that is not among the
    /// <paramref name="fitted"/> ones, which are in ascending order.
    /// </summary>
    public (Estimate ResidualNorm, double UnseenError) Score(
        RidgeResult model, int[] fitted, DenseMatrix targets, RidgeOptions options, Job job)
    {
        double[] weights = Array.ConvertAll(Indices, row => options.Weights.IsEmpty ? 1 : options.Weights.Span[row]);
        DenseMatrix errors = model.Predict(Rows, options, job.Cancellation)
            .Add(targets.TakeRows(Indices, null, job), -1).ScaleRows(Array.ConvertAll(weights, Math.Sqrt));
        double norm = errors.FrobeniusNorm;
        if (norm == 0)
        {
            return default;
        }

        double[] shares = Norms.SquaredRows(errors.Scale(1 / norm), job);
        var mean = Estimate.OfMean(shares);
        double value = norm * Math.Sqrt(mean.Value * targets.Rows);
        int[] unseen = [.. Enumerable.Range(0, Count).Where(t => Array.BinarySearch(fitted, Indices[t]) < 0)];
        double unseenWeight = unseen.Sum(t => weights[t]);
        return (
            new(value, value * mean.StandardError / (2 * mean.Value)),
            norm * Math.Sqrt(unseenWeight > 0 ? unseen.Sum(t => shares[t]) / unseenWeight : 1 / weights.Sum()));
    }
}
