using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>The small M with A ≈ U M V' for orthonormal bases U and V, fitted to a fresh submatrix of A.</summary>
/// <remarks>The fit is exact where the bases span A, which estimating each entry of U' A V would not be.</remarks>
/// <param name="Middle">M.</param>
/// <param name="Residual">The scaled submatrix of A - U M V'.</param>
/// <param name="Left">U at its rows.</param>
/// <param name="Right">V at its columns.</param>
internal sealed record Compression(DenseMatrix Middle, DenseMatrix Residual, Probe Left, Probe Right)
{
    /// <summary>
    /// The side of the submatrix. It has a few entries for each sample, so that its noise falls as theirs does.
    /// </summary>
    public static int Side(Basis basis, int samples) =>
        Math.Max(basis.Rows.Sample.Count, (int)(2 * Math.Sqrt(samples)));

    public static Compression Of(ISampleQueryMatrix a, Probe left, Probe right, Job job)
    {
        DenseMatrix block = a.Submatrix(left.Sample.Indices, right.Sample.Indices, job)
            .ScaleRows(left.Sample.Scales)
            .ScaleColumns(right.Sample.Scales);
        DenseMatrix middle = right.Fit(left.Fit(block, job).Transposed(job), job).Transposed(job);
        block.AddProduct(left.Values.Times(middle, job).Scale(-1), right.Values.Transposed(job), job);
        return new(middle, block, left, right);
    }

    /// <summary>The symmetric part of M.</summary>
    public DenseMatrix Symmetric(Job job) => Middle.Transposed(job).Add(Middle).Scale(0.5);

    /// <summary>The variance that the residual gives each entry of u' M v.</summary>
    public DenseMatrix Variances(DenseMatrix u, DenseMatrix v, Job job)
    {
        (Probe left, Probe right) = (Left.Times(u, job), Right.Times(v, job));
        return right.ProductVariances(Residual.TransposeTimes(left.Values, job), job).Transposed(job)
            .Add(left.ProductVariances(Residual.Times(right.Values, job), job));
    }
}
