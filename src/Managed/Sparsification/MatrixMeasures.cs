using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>The measures that say how far a matrix can be sparsified.</summary>
/// <param name="NumericalSparsity">
/// The largest (|a|₁ / |a|₂)² over all rows and columns a: a smooth count of their entries, never above the true one.
/// </param>
/// <param name="SpectralNorm">The largest singular value, from below, to about four digits.</param>
/// <param name="FrobeniusNorm">The square root of the sum of squared entries.</param>
public readonly record struct MatrixMeasures(double NumericalSparsity, double SpectralNorm, double FrobeniusNorm)
{
    private const double Tolerance = 1e-4;

    /// <summary>
    /// The squared ratio of the Frobenius norm to the spectral norm: a smooth rank, never above the true one.
    /// </summary>
    public double StableRank => SpectralNorm == 0 ? 0 : Math.Pow(FrobeniusNorm / SpectralNorm, 2);

    /// <summary>Measures a matrix, in a few dozen passes. All measures of a zero matrix are 0.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or the matrix needs rescaling.</exception>
    public static MatrixMeasures Of(
        Matrix matrix, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Job job = new(options, null, cancellationToken);
        matrix = matrix.Freeze(job);
        double[] squaredRows = Norms.CheckedSquaredRows(matrix, job);
        var sums = AbsoluteSums.Of(matrix, job);
        return new(
            Math.Max(Sparsity(sums.Rows, squaredRows), Sparsity(sums.Columns, matrix.SquaredColumns())),
            Sparsification.SpectralNorm.Of(matrix, Tolerance, job),
            Math.Sqrt(TensorPrimitives.Sum<double>(squaredRows)));
    }

    /// <summary>The spectral norm of a - b, from below, to about four digits. The difference is never formed.</summary>
    /// <exception cref="ArgumentException">
    /// The shapes differ, an entry is not finite, or a matrix needs rescaling.
    /// </exception>
    public static double SpectralDistance(
        Matrix a, Matrix b, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        Job job = new(options, null, cancellationToken);
        (a, b) = Growth.FreezeBoth(a, b, job);
        if ((a.Rows, a.Columns) != (b.Rows, b.Columns))
        {
            throw new ArgumentException(
                $"One matrix is {a.Rows} x {a.Columns}, and the other is {b.Rows} x {b.Columns}.");
        }

        Norms.CheckedSquaredRows(a, job);
        Norms.CheckedSquaredRows(b, job);
        return Sparsification.SpectralNorm.Of(new DifferenceOperator(a, b), Tolerance, job);
    }

    /// <summary>The largest numerical sparsity of some vectors, given their l1 and squared l2 norms.</summary>
    internal static double Sparsity(ReadOnlyMemory<double> sums, double[] squares) =>
        squares.Select((square, i) => square > 0 ? Math.Pow(sums.Span[i], 2) / square : 0).DefaultIfEmpty().Max();
}
