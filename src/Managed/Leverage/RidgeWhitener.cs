using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Leverage;

/// <summary>Ridge scores a (A' A + λ)⁻¹ a' from one Cholesky factor, of the Gram matrix of the shorter side.</summary>
internal static class RidgeWhitener
{
    // The ratio of ‖A‖² to λ, or its reciprocal, times the rounding unit bounds the relative error.
    private const double MostRatio = 1e8;

    private const int Band = 256;

    /// <summary>With R' R = A' A + λ, W is R⁻¹. Null if too many digits would be lost.</summary>
    public static Whitener? OfTall(Matrix a, double squaredNorm, double lambda, Job job) =>
        lambda <= MostRatio * squaredNorm && InverseFactor(a, squaredNorm, lambda, job) is { } w
            ? new(w, w.Columns, Math.Max(0, w.Columns - (lambda * w.Dot(w))))
            : null;

    /// <summary>
    /// With R' R = A A' + λ, a score is (‖a‖² - ‖a A' R⁻¹‖²) / λ, by Woodbury's identity. Null if too many digits would
    /// be lost.
    /// </summary>
    public static Whitener? OfWide(Matrix transposed, double squaredNorm, double lambda, Job job)
    {
        if (InverseFactor(transposed, squaredNorm, lambda, job) is not { } inverse)
        {
            return null;
        }

        DenseMatrix w = transposed.Times(inverse, job);
        double dimension = w.Dot(w);
        return new(w.Scale(1 / Math.Sqrt(lambda)), w.Columns, dimension) { Ceiling = 1 / lambda };
    }

    private static DenseMatrix? InverseFactor(Matrix tall, double squaredNorm, double lambda, Job job)
    {
        if (squaredNorm < Operand.Negligible || squaredNorm > MostRatio * lambda)
        {
            return null;
        }

        return tall.Gram(job).AddToDiagonal(lambda).Cholesky(job) is { } r ? Invert(r, job) : null;
    }

    /// <summary>A band of the inverse's columns needs only the triangle above its end. The longest go first.</summary>
    private static DenseMatrix Invert(DenseMatrix r, Job job)
    {
        var inverse = DenseMatrix.Zeros(r.Rows, r.Rows);
        job.For((r.Rows + Band - 1) / Band, band =>
        {
            int end = r.Rows - (band * Band), first = Math.Max(0, end - Band);
            var unit = DenseMatrix.Zeros(end, end - first);
            DenseMatrix.Identity(unit.Columns, unit.Columns).CopyTo(unit.Slice(first.., ..));
            r.Slice(..end, ..end).SolveUpper(unit).CopyTo(inverse.Slice(..end, first..end));
        });
        return inverse;
    }
}
