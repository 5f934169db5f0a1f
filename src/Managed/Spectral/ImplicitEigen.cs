using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>A symmetric A ≈ V diag(Values) V', where V combines a few rows of A, so that it is not stored.</summary>
/// <remarks>
/// V is orthonormal up to sampling error, and is stored if passes over A were cheaper than sampling it.
/// For a Hermitian matrix, use <see cref="ComplexQueryMatrix.Embed"/>.
/// </remarks>
public sealed class ImplicitEigen : ImplicitSpectrum
{
    private readonly Basis _vectors;

    private ImplicitEigen(Decomposition model, Quality quality)
        : base(model, quality) => _vectors = model.Kept(Side.Left);

    /// <summary>
    /// Estimates the eigenvalues of largest magnitude and their vectors. An attempt reads about rows × samples entries,
    /// and the attempts grow until the tolerance is met, or give way to passes over the matrix.
    /// </summary>
    /// <param name="matrix">A symmetric matrix. Sampling pays only if it is near one of this rank.</param>
    /// <param name="rank">How many eigenvalues, at most.</param>
    /// <param name="options">The tolerance and the budget.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The rank or an option is out of range, a sample of the matrix is not symmetric, or an entry that
    /// is read is not finite.
    /// </exception>
    public static ImplicitEigen Compute(
        ISampleQueryMatrix matrix, int rank, SampleQueryOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        SampleQueryRun run = new(options ?? new(), progress, cancellationToken);
        (Decomposition model, Quality quality) = new Decomposer(matrix, rank, symmetric: true, run).Refine();
        return new(model, quality);
    }

    /// <summary>A column of V.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not below the rank.</exception>
    public ISampleQueryVector Vector(int index) => _vectors.Vector(index);

    /// <summary>
    /// The matrix function f(shift I + A), which is f(shift) I + V (f(shift + Values) - f(shift)) V'.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The function is not finite at the shift or at a shifted eigenvalue.
    /// </exception>
    public ImplicitMatrix Transform(Func<double, double> function, double shift = 0)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Map(Side.Left, Side.Left, value => function(shift + value), Finite(function, shift));
    }
}
