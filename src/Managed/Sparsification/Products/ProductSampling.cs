using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Sparsification;

/// <summary>Draws smaller factors X and Y, for which X' Y is A' B on average.</summary>
internal static class ProductSampling
{
    // Of a spectral tolerance, each factor's entries may use this share. The outer products get the rest.
    private const double EntryShare = 0.125;

    // Dense arithmetic is so much faster that a dense factor must shrink this many times to gain from being sparse.
    private const int DenseAdvantage = 8;

    /// <summary>
    /// With weights w = |a| |b|, c draws and entry samples that raise squared norms by a factor of at most g, the mean
    /// squared error is at most (Σ w)² / c + (g² - 1)(Σ w² + (Σ w)² / c). Each term gets half of what is allowed.
    /// </summary>
    public static (Matrix, Matrix) ForFrobeniusError(Factor a, Factor b, double tolerance, Job job)
    {
        double[] weights =
            [.. a.SquaredRows.Zip(b.SquaredRows, (x, y) => Math.Sqrt(x / a.SquaredNorm * (y / b.SquaredNorm)))];
        double half = tolerance * tolerance / 8;
        (Matrix x, Matrix y) = SampleRows(
            a.Matrix, b.Matrix, weights, Math.Pow(TensorPrimitives.Sum<double>(weights), 2) / half, job);

        double growth = Math.Sqrt(1 + (half / (TensorPrimitives.SumOfSquares<double>(weights) + half)));
        return (Thin(x), Thin(y));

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
    public static (Matrix, Matrix) ForSpectralError(Factor a, Factor b, double tolerance, Job job)
    {
        (double normA, double normB) = (a.Norm, b.Norm);
        (Factor x, Factor y) = (Thin(a, normA), Thin(b, normB));

        // Thinning both factors can raise the product's norm by this factor, and move it by as much.
        double growth = Math.Pow(1 + (EntryShare * tolerance), 2);
        double left = x == a && y == b ? tolerance : (tolerance + 1 - growth) / growth;
        double[] weights = [.. x.SquaredRows.Zip(y.SquaredRows, (s, t) => (s / normA / normA) + (t / normB / normB))];
        double total = TensorPrimitives.Sum<double>(weights);
        ErrorModel errors = new(total, total, 1 + (total / 2), (long)a.Matrix.Columns + b.Matrix.Columns);
        return SampleRows(x.Matrix, y.Matrix, weights, errors.SafeEffort(left), job);

        Factor Thin(Factor factor, double norm)
        {
            // A row needs at least this many draws whatever the matrix, which spares a pass over most.
            if (WorthwhileDraws(factor.Matrix) < new ErrorModel(1, 1, 0, 2).SafeEffort(EntryShare * tolerance))
            {
                return factor;
            }

            LineSampler sampler = new(factor.Matrix, AbsoluteSums.Of(factor.Matrix, job));
            Matrix thinned = BoundRows(factor.Matrix, sampler.Errors.SafeEffort(EntryShare * tolerance * norm), job);
            return thinned == factor.Matrix ? factor : Factor.Of(thinned, ProductNorm.Frobenius, job);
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
        Matrix x = a.TakeRows(rows, sample.Scales, job);
        return (x, a == b ? x : b.TakeRows(rows, sample.Scales, job));
    }

    private static Matrix BoundRows(Matrix a, double draws, Job job) =>
        draws + 1 < WorthwhileDraws(a) ? LineSampler.Draw(a, (int)draws + 1, job) : a;

    /// <summary>The bound on a row's entries below which sampling them saves work.</summary>
    private static int WorthwhileDraws(Matrix a) => a is CsrMatrix sparse
        ? Enumerable.Range(0, a.Rows).Select(row => sparse.RowIndices(row).Length).DefaultIfEmpty().Max()
        : a.Columns / DenseAdvantage;

    /// <summary>A factor, with its norm in the sense of the error, and the entries that finding it read.</summary>
    public sealed record Factor(Matrix Matrix, double[] SquaredRows, double SquaredNorm, double Norm, long EntriesRead)
    {
        public static Factor Of(Matrix matrix, ProductNorm norm, Job job)
        {
            double[] rows = Norms.CheckedSquaredRows(matrix, job);
            double total = TensorPrimitives.Sum<double>(rows);
            CountedOperator counted = new(matrix);
            double size = norm is ProductNorm.Spectral && total > 0
                ? SpectralNorm.Roughly(counted, job)
                : Math.Sqrt(total);
            return new(matrix, rows, total, size, matrix.Stored + counted.EntriesRead);
        }
    }
}
