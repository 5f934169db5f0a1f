using Sublinear.Matrices;
using Sublinear.Sketching;
using static Sublinear.Sparsification.ProductSampling;

namespace Sublinear.Sparsification;

/// <summary>
/// Estimates a product from a sample of its outer products, and a sample of the entries within those (Sapir 2021,
/// Theorems 2.1.4 and 2.1.5). It pays when the inner dimension is long. A stage that would save nothing is left out.
/// </summary>
/// <remarks>
/// The sample is checked against the factors. If it misses the tolerance it is drawn again, four times as large; that
/// rare step is the only source of bias.
/// </remarks>
public static class ApproximateProduct
{
    // The relative standard error of a check.
    private const double Doubt = 0.15;

    // Factors this many times as long as the sample, and this wide, are stood in for by a fresh and larger sample,
    // unless the error is so large a share of the product that this sample's own would hide it.
    private const int RowsForFreshCheck = 16;
    private const int ColumnsForFreshCheck = 64;
    private const double LargestFreshError = 0.5;

    /// <summary>Estimates A B. It copies A to read its columns; <see cref="MultiplyTransposed"/> does not.</summary>
    /// <exception cref="ArgumentException">
    /// The shapes do not fit, an option is out of range, an entry is not finite, or a matrix needs rescaling.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The product would not fit in memory.</exception>
    public static ProductResult Multiply(
        Matrix a, Matrix b, ProductOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        Job job = new(options, progress, cancellationToken);
        (Matrix left, Matrix right) = Growth.FreezeBoth(a, b, job);
        Norms.CheckedSquaredRows(left, job);
        right = right.WithoutGrowth(b, left.Columns, job);
        return Estimate(left.Transposed(job), "columns", right, options ?? new(), job);
    }

    /// <summary>Estimates A' B, in a few passes over each and a product of their sampled rows.</summary>
    /// <exception cref="ArgumentException">
    /// The shapes do not fit, an option is out of range, an entry is not finite, or a matrix needs rescaling.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The product would not fit in memory.</exception>
    public static ProductResult MultiplyTransposed(
        Matrix a, Matrix b, ProductOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        Job job = new(options, progress, cancellationToken);
        (Matrix left, Matrix right) = Growth.FreezeBoth(a, b, job);
        (left, right) = (left.WithoutGrowth(a, right.Rows, job), right.WithoutGrowth(b, left.Rows, job));
        return Estimate(left, "rows", right, options ?? new(), job);
    }

    /// <summary>
    /// A' B. It is CSR if both are sparse and there are fewer terms than places for them, and otherwise dense.
    /// </summary>
    internal static Matrix Exact(Matrix a, Matrix b, Job job)
    {
        if (a is not CsrMatrix left || b is not CsrMatrix right)
        {
            return b is DenseMatrix dense
                ? a.TransposeTimes(dense, job)
                : b.TransposeTimes(a.ToDense(), job).Transposed(job);
        }

        long terms = Enumerable.Range(0, a.Rows).Sum(i => (long)left.RowIndices(i).Length * right.RowIndices(i).Length);
        left = left.Transposed(job).ToCsr();
        if (terms < (long)a.Columns * b.Columns)
        {
            return SparseProduct.Of(left, right, job);
        }

        var product = DenseMatrix.Zeros(a.Columns, b.Columns);
        SketchProducts.Multiply(left, right, product, job);
        return product;
    }

    private static ProductResult Estimate(Matrix a, string inner, Matrix b, ProductOptions options, Job job)
    {
        options.Validate();
        if (a.Rows != b.Rows)
        {
            throw new ArgumentException(
                $"The first factor has {a.Rows} {inner}, so the second needs as many rows, not {b.Rows}.");
        }

        job.Report("Sampling outer products", 0);
        var left = Factor.Of(a, options.Norm, job);
        Factor right = a == b ? left : Factor.Of(b, options.Norm, job);
        long read = left.EntriesRead + (a == b ? 0 : right.EntriesRead);
        if (left.SquaredNorm == 0 || right.SquaredNorm == 0)
        {
            var zero = CsrMatrix.Trusted(b.Columns, new long[a.Columns + 1], default, default);
            return new(zero, 0, 0, Quality.Exact(options.Tolerance, read));
        }

        (Matrix x, Matrix y, Quality quality) = DrawUntilClose(left, right, options, read, job);
        job.Report("Multiplying", 0);
        return new(Exact(x, y, job), x.Rows, options.Tolerance * left.Norm * right.Norm, quality);
    }

    private static (Matrix, Matrix, Quality) DrawUntilClose(
        Factor a, Factor b, ProductOptions options, long read, Job job)
    {
        double unit = a.Norm * b.Norm;
        double bound = options.Tolerance * unit;
        for (double aim = options.Tolerance; ; aim /= 2)
        {
            (Matrix x, Matrix y) = Draw(aim);
            if (x == a.Matrix && y == b.Matrix)
            {
                return (x, y, Quality.Exact(options.Tolerance, read));
            }

            bool isLarge = a.Matrix.Rows / RowsForFreshCheck >= x.Rows && b.Matrix.Columns >= ColumnsForFreshCheck;
            (double error, double size) = isLarge ? Check(Draw(aim / 2), x, y) : (1, 0);
            if (error > LargestFreshError * size)
            {
                (error, size) = Check((a.Matrix, b.Matrix), x, y);
            }

            if (error * (1 + (2 * Doubt)) <= bound)
            {
                return (x, y, new(error == 0 ? 0 : error / size, bound / size, true, read));
            }
        }

        (Matrix, Matrix) Draw(double aim)
        {
            (Matrix x, Matrix y) = options.Norm is ProductNorm.Spectral
                ? ForSpectralError(a, b, aim, job)
                : ForFrobeniusError(a, b, aim, job);
            read += x.Stored + (x == y ? 0 : y.Stored);
            return (x, y);
        }

        (double, double) Check((Matrix A, Matrix B) reference, Matrix x, Matrix y)
        {
            ProductCheck check = new(reference.A, reference.B, unit, job);
            (double, double) norms =
                options.Norm is ProductNorm.Spectral ? check.Spectral(x, y) : check.Frobenius(x, y);
            read += reference.A == a.Matrix ? check.EntriesRead : 0;
            return norms;
        }
    }
}
