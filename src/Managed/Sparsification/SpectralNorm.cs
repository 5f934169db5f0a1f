using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>The largest singular value alone, by Lanczos on A' A with three vectors of memory.</summary>
internal static class SpectralNorm
{
    // A larger value that the start barely touches shows only after some steps, so the first are never trusted.
    private const int FewestSteps = 12;
    private const int MostSteps = 300;
    private const int StepsPerCheck = 4;

    /// <summary>A lower bound that is, with high probability, within a relative tolerance.</summary>
    public static double Of(ILinearOperator a, double tolerance, Job job) => a.Rows == 0 || a.Columns == 0
        ? 0
        : Math.Sqrt(
            Math.Max(0, LargestEigenvalue(a.Columns, (x, image) => a.ApplyGram(x, image, job), 2 * tolerance, job)));

    /// <summary>The same for the largest eigenvalue, which is positive, of a symmetric matrix.</summary>
    /// <param name="order">Its number of rows.</param>
    /// <param name="apply">Writes its product with the first vector to the second.</param>
    /// <param name="tolerance">The relative residual at which to stop.</param>
    /// <param name="job">The job.</param>
    public static double LargestEigenvalue(
        int order, Action<DenseMatrix, DenseMatrix> apply, double tolerance, Job job)
    {
        var v = DenseMatrix.Noise(order, 1, job.Random);
        var previous = DenseMatrix.Zeros(order, 1);
        var next = DenseMatrix.Uninitialized(order, 1);
        List<(double Diagonal, double Below)> steps = [];
        double length = Length(v);
        while (true)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            TensorPrimitives.Divide(v.Values, length, v.Values);
            apply(v, next);
            double diagonal = TensorPrimitives.Dot<double>(v.Values, next.Values);
            length = Length(next.Add(v, -diagonal).Add(previous, -length));
            steps.Add((diagonal, length));
            (previous, v, next) = (v, next, previous);

            bool exhausted = length <= 1e-14 * Math.Abs(diagonal) || steps.Count == MostSteps;
            if (exhausted || (steps.Count >= FewestSteps && steps.Count % StepsPerCheck == 0))
            {
                (double value, double residual) = LargestRitzValue(steps, job);
                if (exhausted || residual <= tolerance * value)
                {
                    return value;
                }
            }
        }
    }

    /// <summary>A lower bound from three passes over a matrix. It is close if the stable rank is small.</summary>
    public static double Roughly(ILinearOperator a, Job job)
    {
        (DenseMatrix block, DenseMatrix stretch) =
            DenseMatrix.Noise(a.Columns, Math.Min(8, a.Columns), job.Random).Orthonormalize(job);
        for (int pass = 0; pass < 3; pass++)
        {
            (block, stretch) = a.GramTimes(block, job).Orthonormalize(job);
        }

        return Math.Sqrt(stretch.Svd(job).Values[0]);
    }

    private static (double Value, double Residual) LargestRitzValue(
        List<(double Diagonal, double Below)> steps, Job job)
    {
        var tridiagonal = DenseMatrix.Zeros(steps.Count, steps.Count);
        for (int i = 0; i < steps.Count; i++)
        {
            tridiagonal.WritableRow(i)[i] = steps[i].Diagonal;
            if (i > 0)
            {
                tridiagonal.WritableRow(i)[i - 1] = tridiagonal.WritableRow(i - 1)[i] = steps[i - 1].Below;
            }
        }

        Spectrum ritz = tridiagonal.Eigen(job);
        return (ritz.Values[0], steps[^1].Below * Math.Abs(ritz.Vectors[steps.Count - 1, 0]));
    }

    // These vectors are at the scale of squared entries, so their own squares can overflow or vanish.
    private static double Length(DenseMatrix vector)
    {
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(vector.Values));
        return largest is 0 or (> 1e-100 and < 1e100) ? TensorPrimitives.Norm(vector.Values) : vector.FrobeniusNorm;
    }
}
