using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Sketching;

namespace Sublinear.Sparsification;

/// <summary>
/// Estimates a product from a sample of its outer products, and a sample of the entries within those (Sapir 2021,
/// Theorems 2.1.4 and 2.1.5). It pays when the inner dimension is long. A stage that would save nothing is left out.
/// </summary>
public static class ApproximateProduct
{
    // Of a spectral tolerance, each factor's entries may use this share. The outer products get the rest.
    private const double EntryShare = 0.125;

    // Dense arithmetic is so much faster that a dense factor must shrink this many times to gain from being sparse.
    private const int DenseAdvantage = 8;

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
        (Factor left, Factor right) = (Factor.Of(a, job), Factor.Of(b, job));
        if (left.SquaredNorm == 0 || right.SquaredNorm == 0)
        {
            return new(CsrMatrix.Trusted(b.Columns, new long[a.Columns + 1], default, default), 0, 0);
        }

        (Matrix x, Matrix y, double bound) = options.Norm is ProductNorm.Spectral
            ? ForSpectralError(left, right, options.Tolerance, job)
            : ForFrobeniusError(left, right, options.Tolerance, job);
        job.Report("Multiplying", 0);
        return new(Exact(x, y, job), x.Rows, bound);
    }

    /// <summary>
    /// With weights w = |a| |b|, c draws and entry samples that raise squared norms by a factor of at most g, the mean
    /// squared error is at most (Σ w)² / c + (g² - 1)(Σ w² + (Σ w)² / c). Each term gets half of what is allowed.
    /// </summary>
    private static (Matrix, Matrix, double) ForFrobeniusError(Factor a, Factor b, double tolerance, Job job)
    {
        double[] weights =
            [.. a.SquaredRows.Zip(b.SquaredRows, (x, y) => Math.Sqrt(x / a.SquaredNorm * (y / b.SquaredNorm)))];
        double half = tolerance * tolerance / 8;
        (Matrix x, Matrix y) = SampleRows(
            a.Matrix, b.Matrix, weights, Math.Pow(TensorPrimitives.Sum<double>(weights), 2) / half, job);

        double growth = Math.Sqrt(1 + (half / (TensorPrimitives.SumOfSquares<double>(weights) + half)));
        return (Thin(x), Thin(y), tolerance * Math.Sqrt(a.SquaredNorm) * Math.Sqrt(b.SquaredNorm));

        // s draws from a row raise its mean squared norm by a factor of at most 1 + (numerical sparsity) / s.
        Matrix Thin(Matrix rows) =>
            BoundRows(
                rows,
                MatrixMeasures.Sparsity(AbsoluteSums.Of(rows, job).Rows, Norms.SquaredRows(rows, job)) / (growth - 1),
                job);
    }

    /// <summary>
    /// With both factors scaled to norm 1 and weights w = |a|² + |b|², a draw has a variance of at most Σ w and a norm
    /// of at most half that. Lower bounds serve for the norms: they only ask for more draws.
    /// </summary>
    private static (Matrix, Matrix, double) ForSpectralError(Factor a, Factor b, double tolerance, Job job)
    {
        (double normA, double normB) = (SpectralNorm.Roughly(a.Matrix, job), SpectralNorm.Roughly(b.Matrix, job));
        (Factor x, Factor y) = (Thin(a, normA), Thin(b, normB));

        // Thinning both factors can raise the product's norm by this factor, and move it by as much.
        double growth = Math.Pow(1 + (EntryShare * tolerance), 2);
        double left = x == a && y == b ? tolerance : (tolerance + 1 - growth) / growth;
        double[] weights = [.. x.SquaredRows.Zip(y.SquaredRows, (s, t) => (s / normA / normA) + (t / normB / normB))];
        double total = TensorPrimitives.Sum<double>(weights);
        ErrorModel errors = new(total, total, 1 + (total / 2), (long)a.Matrix.Columns + b.Matrix.Columns);
        (Matrix rowsA, Matrix rowsB) = SampleRows(x.Matrix, y.Matrix, weights, errors.SafeEffort(left), job);
        return (rowsA, rowsB, tolerance * normA * normB);

        Factor Thin(Factor factor, double norm)
        {
            // A row needs at least this many draws whatever the matrix, which spares a pass over most.
            if (WorthwhileDraws(factor.Matrix) < new ErrorModel(1, 1, 0, 2).SafeEffort(EntryShare * tolerance))
            {
                return factor;
            }

            LineSampler sampler = new(factor.Matrix, AbsoluteSums.Of(factor.Matrix, job));
            Matrix thinned = BoundRows(factor.Matrix, sampler.Errors.SafeEffort(EntryShare * tolerance * norm), job);
            return thinned == factor.Matrix ? factor : Factor.Of(thinned, job);
        }
    }

    private static (Matrix, Matrix) SampleRows(Matrix a, Matrix b, double[] weights, double draws, Job job)
    {
        if (draws >= a.Rows)
        {
            return (a, b);
        }

        var sample = OuterProductSample.Independent(weights, (int)draws + 1, job);
        int[] rows = Array.ConvertAll(sample.Indices, index => (int)index);
        return (a.TakeRows(rows, sample.Scales, job), b.TakeRows(rows, sample.Scales, job));
    }

    private static Matrix BoundRows(Matrix a, double draws, Job job) =>
        draws + 1 < WorthwhileDraws(a) ? LineSampler.Draw(a, (int)draws + 1, job) : a;

    /// <summary>The bound on a row's entries below which sampling them saves work.</summary>
    private static int WorthwhileDraws(Matrix a) => a is CsrMatrix sparse
        ? Enumerable.Range(0, a.Rows).Select(row => sparse.RowIndices(row).Length).DefaultIfEmpty().Max()
        : a.Columns / DenseAdvantage;

    private sealed record Factor(Matrix Matrix, double[] SquaredRows)
    {
        public double SquaredNorm { get; } = TensorPrimitives.Sum<double>(SquaredRows);

        public static Factor Of(Matrix matrix, Job job) => new(matrix, Norms.CheckedSquaredRows(matrix, job));
    }
}
