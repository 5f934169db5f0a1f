using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>A sparse estimate of a matrix, and how good it is.</summary>
public sealed class SparsifyResult
{
    internal SparsifyResult(CsrMatrix matrix, double errorBound, Quality quality, double? relativeError = null) =>
        (Matrix, ErrorBound, Quality, RelativeError) = (matrix, errorBound, quality, relativeError);

    /// <summary>The entries that were kept, scaled up to stand for those that were not.</summary>
    public CsrMatrix Matrix { get; }

    /// <summary>
    /// The matrix Bernstein bound on the spectral norm of the error, at a confidence of 99%. It is absolute, costs
    /// nothing, and is usually several times the true error, which <see cref="MatrixMeasures.SpectralDistance"/> gives.
    /// </summary>
    public double ErrorBound { get; }

    /// <summary>
    /// How good the sample is. The error is the spectral norm of the difference, over the matrix's. Where it is not
    /// measured, it is estimated from the variance of the entries. A budget is judged by a tolerance of 0.1.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>
    /// The error of <see cref="Quality"/> if it was measured, to about two digits. It is null for a stream, and for the
    /// hybrid method with a budget.
    /// </summary>
    public double? RelativeError { get; }

    /// <summary>Formats it as "70,632 nonzeros kept of a 3,430 x 6,906 matrix: " and its quality.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Matrix.Stored:N0} nonzeros kept of a {Matrix.Rows:N0} x {Matrix.Columns:N0} matrix: {Quality}");
}
