using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Regression.Constrained;

/// <summary>A closed convex set in which the coefficients must lie, known by the projection onto it.</summary>
public sealed class Constraint
{
    private readonly Func<DenseMatrix, Job, DenseMatrix> _project;

    private Constraint(Func<DenseMatrix, Job, DenseMatrix> project) => _project = project;

    /// <summary>No constraint: ordinary least squares.</summary>
    public static Constraint None { get; } = new((x, _) => x.Copy());

    /// <summary>LASSO: the magnitudes of each target's coefficients add up to at most the radius.</summary>
    /// <exception cref="ArgumentException">The radius is negative or not finite.</exception>
    public static Constraint L1Ball(double radius)
    {
        Require.NotNegative(radius, "The radius");
        return new((x, job) =>
        {
            DenseMatrix byTarget = x.Transposed(job);
            for (int target = 0; target < byTarget.Rows; target++)
            {
                Shrink(byTarget.WritableRow(target), radius);
            }

            return byTarget.Transposed(job);
        });
    }

    /// <summary>
    /// The singular values of the coefficient matrix add up to at most the radius, which favours a low rank.
    /// </summary>
    /// <exception cref="ArgumentException">The radius is negative or not finite.</exception>
    public static Constraint NuclearBall(double radius)
    {
        Require.NotNegative(radius, "The radius");
        return new((x, job) =>
        {
            DenseSvd svd = x.Svd(job);
            return Shrink(svd.Values, radius)
                ? svd.U.ScaleColumns(svd.Values).Times(svd.V.Transposed(job), job)
                : x.Copy();
        });
    }

    /// <summary>Any closed convex set.</summary>
    /// <param name="project">
    /// Replaces the coefficients (columns × targets, row after row) with the point of the set that is nearest in the
    /// Euclidean norm. It is called many times, on the caller's thread.
    /// </param>
    public static Constraint FromProjection(Action<Span<double>> project)
    {
        ArgumentNullException.ThrowIfNull(project);
        return new((x, _) =>
        {
            DenseMatrix nearest = x.Copy();
            project(nearest.Values);
            Require.That(
                nearest.Stored == 0 || TensorPrimitives.IsFiniteAll<double>(nearest.Values),
                "The projection gave a number that is not finite.");
            return nearest;
        });
    }

    /// <summary>The nearest point of the set, as a new matrix.</summary>
    internal DenseMatrix Project(DenseMatrix x, Job job) => _project(x, job);

    /// <summary>
    /// Takes the same amount from every magnitude, down to zero, so that they add up to the radius. False if they fit.
    /// </summary>
    private static bool Shrink(Span<double> values, double radius)
    {
        double[] magnitudes = new double[values.Length];
        TensorPrimitives.Abs(values, magnitudes);
        Array.Sort(magnitudes);

        // If only the k largest remain, the amount is their excess over the radius, divided by k. The
        // right k gives the most.
        double amount = 0;
        double sum = 0;
        for (int k = 1; k <= magnitudes.Length; k++)
        {
            sum += magnitudes[^k];
            amount = Math.Max(amount, (sum - radius) / k);
        }

        foreach (ref double value in values)
        {
            value = Math.Abs(value) > amount ? value - Math.CopySign(amount, value) : 0;
        }

        return amount > 0;
    }
}
