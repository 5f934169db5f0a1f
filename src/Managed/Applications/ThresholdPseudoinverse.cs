using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>
/// Least-squares solutions of systems that are too large to read, on the directions that are well conditioned.
/// </summary>
public static class ThresholdPseudoinverse
{
    /// <summary>Estimates A⁺ b on the leading singular values. It needs no transpose.</summary>
    /// <remarks>
    /// An attempt reads about 4 × rows × samples entries of A, and the attempts grow until the tolerance is met, or
    /// give way to passes over A. The error is against the exact answer at this rank and threshold. It grows with the
    /// part of b that lies outside the range of A. A singular value below 1e-6 of the largest counts as zero.
    /// </remarks>
    /// <param name="matrix">A. Sampling pays only if it is near a matrix of this rank.</param>
    /// <param name="vector">b.</param>
    /// <param name="rank">The most singular values to invert.</param>
    /// <param name="threshold">
    /// Singular values from this one up are inverted, and those below half of it are dropped. A ramp joins the two, so
    /// that a small error in a value cannot change the answer much. Zero inverts all that are found.
    /// </param>
    /// <param name="options">The budget. The tolerance is that of the solution.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, the shapes do not fit, or an entry that is read is not finite.
    /// </exception>
    public static ImplicitVector Solve(
        ISampleQueryMatrix matrix, ISampleQueryVector vector, int rank, double threshold = 0,
        SampleQueryOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(vector);
        Access.RequireSame(vector.Length, matrix.Rows, "The number of rows and the vector's length");
        RequireRange.That(
            threshold is >= 0 and < double.PositiveInfinity,
            $"The threshold is {threshold}; it must be finite, and not negative.", nameof(threshold));
        SampleQueryRun run = new(options ?? new(), progress, cancellationToken);
        Term b = new(Invert, run.Counter.Watch(vector));
        return new Decomposer(matrix, rank, symmetric: false, run).RefineVector(b.Vector, fit =>
            new SpectralMap(fit.Model, Side.Left, Side.Right).Apply([b], fit.Samples, fit.View, run.Job));

        double Invert(double value) =>
            value <= threshold / 2 ? 0
            : value < threshold ? ((2 * value / threshold) - 1) / threshold
            : 1 / value;
    }
}
