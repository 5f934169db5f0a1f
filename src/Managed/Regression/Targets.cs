using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>The right-hand sides, weighted, centred, and in units that let them be squared.</summary>
/// <param name="B">The targets in that form.</param>
/// <param name="Means">What centring took from each.</param>
/// <param name="Unit">The power of two by which they were divided.</param>
internal sealed record Targets(DenseMatrix B, double[] Means, double Unit)
{
    public static Targets Of(DenseMatrix scaled, double[]? scales, Job job)
    {
        DenseMatrix b = scaled.Copy();
        Require.That(
            b.Stored == 0 || TensorPrimitives.IsFiniteAll<double>(b.Values),
            "The weighted targets overflow; rescale them.");
        double unit = b.Normalize();
        if (scales is null)
        {
            return new(b, new double[b.Columns], unit);
        }

        var means = RankOne.Means(b, scales, job);
        return new(means.SubtractFrom(b, job), means.Right, unit);
    }

    /// <summary>Returns to the caller's units, and recovers the intercepts.</summary>
    public RidgeResult ToResult(Solution solution, double tolerance, double[]? columnMeans, ColumnSupport support)
    {
        DenseMatrix intercepts = DenseMatrix.OfRow(Means).Copy();
        if (columnMeans is not null)
        {
            intercepts.Add(DenseMatrix.OfRow(columnMeans).Times(solution.X, Job.Serial), -1);
        }

        DenseMatrix x = solution.X.Copy().Scale(Unit);
        Require.That(
            TensorPrimitives.IsFiniteAll<double>(intercepts.Scale(Unit).Values)
                && (x.Stored == 0 || TensorPrimitives.IsFiniteAll<double>(x.Values)),
            "The coefficients overflow; rescale the matrix or the targets.");
        return new(support, x, intercepts.ToArray())
        {
            Method = solution.Method,
            ResidualNorm = new(Unit * solution.ResidualNorm, 0),
            Rank = solution.Preconditioner.Rank,
            Iterations = solution.Iterations,
            Quality = new(solution.Error, tolerance, solution.Converged, solution.EntriesRead),
        };
    }
}
