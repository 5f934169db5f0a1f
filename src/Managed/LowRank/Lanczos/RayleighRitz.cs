using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>
/// The best singular vectors of A that the span of some vectors X gives, in double precision. X must be orthonormal to
/// a few digits. The result loses digits with the ratio of the largest squared value to the smallest.
/// </summary>
/// <param name="Svd">The singular values and vectors.</param>
/// <param name="Values">The Ritz values of G.</param>
/// <param name="Residuals">‖G x - θ x‖ for the Ritz pairs, to about 1e-8 of θ, or 0 where it was not measured.</param>
internal sealed record RayleighRitz(Spectrum Svd, double[] Values, double[] Residuals)
{
    /// <summary>With the smallest value at this share of the largest, vectors are orthonormal to about 1e-11.</summary>
    public const double LeastShare = 1e-5;

    /// <summary>
    /// Right vectors. The pass that measures X also gives A' U for its left partners U, which is half a step closer.
    /// </summary>
    public static RayleighRitz Right(Operand a, DenseMatrix x, Job job)
    {
        var image = DenseMatrix.Uninitialized(x.Rows, x.Columns);
        a.ApplyGram(x, image, job);
        Spectrum ritz = Pencil(x.TransposeTimes(image, job), x, job);
        DenseMatrix toLeft = ritz.Vectors.ScaleColumns(InverseRoots(ritz.Values));
        DenseMatrix pulledBack = Within(toLeft, image.Gram(job), job);
        Spectrum sharp = pulledBack.TopEigen(x.Columns, job);
        image.MultiplyTo(toLeft.Times(sharp.Vectors.ScaleColumns(InverseRoots(sharp.Values)), job), image, job);
        return new(
            new(SingularValues(sharp.Values, a), image), ritz.Values,
            [.. ritz.Values.Zip(pulledBack.Diagonal(), Residual)]);
    }

    /// <summary>
    /// Left vectors. Residuals take another product, so only the last block has them: it is the least converged, and
    /// feels rounding the most.
    /// </summary>
    public static RayleighRitz Left(Operand a, DenseMatrix x, Job job)
    {
        DenseMatrix image = a.Operator.Times(x, job);
        Spectrum ritz = Pencil(image.Gram(job).Scale(1 / a.SquaredNorm), x, job);
        double[] singular = SingularValues(ritz.Values, a);
        image.MultiplyTo(ritz.Vectors.ScaleColumns(Array.ConvertAll(singular, value => 1 / value)), image, job);

        int first = Math.Max(0, x.Columns - Panels.Width);
        DenseMatrix pulledBack = job.Temporary(x.Rows, x.Columns - first);
        a.Operator.ApplyTransposed(image.Slice(.., first..), pulledBack, job);
        IEnumerable<double> squares = pulledBack.SquaredColumns().Select(square => square / a.SquaredNorm);
        return new(
            new(singular, image), ritz.Values, [.. new double[first], .. ritz.Values[first..].Zip(squares, Residual)]);
    }

    /// <summary>The Ritz values, and the coefficients in X of the Ritz vectors, given X' G X.</summary>
    private static Spectrum Pencil(DenseMatrix projection, DenseMatrix x, Job job)
    {
        DenseMatrix whiten = x.Gram(job).Cholesky(job)!.InvertUpper();
        Spectrum small = Within(whiten, projection, job).TopEigen(x.Columns, job);
        return small with { Vectors = whiten.Times(small.Vectors, job) };
    }

    /// <summary>A Ritz pair's residual, from ‖A' u‖² / ‖A‖² for its left partner u.</summary>
    private static double Residual(double value, double pulledBack) =>
        Math.Sqrt(Math.Max(0, value * (pulledBack - value)));

    private static DenseMatrix Within(DenseMatrix basis, DenseMatrix symmetric, Job job) =>
        basis.TransposeTimes(symmetric.Times(basis, job), job);

    private static double[] InverseRoots(double[] values) => Array.ConvertAll(values, value => 1 / Math.Sqrt(value));

    private static double[] SingularValues(double[] values, Operand a) =>
        Array.ConvertAll(values, value => Math.Sqrt(value * a.SquaredNorm));
}
