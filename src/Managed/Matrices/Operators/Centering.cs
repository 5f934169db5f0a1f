using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>
/// A matrix less its column means, held as <c>Stored</c> less <c>Shift</c> in every row, so that it stays sparse.
/// </summary>
/// <param name="Stored">The matrix, or a copy from which means that dwarf the spread are already subtracted.</param>
/// <param name="Shift">What remains to subtract.</param>
/// <param name="Mean">The column means of the original.</param>
/// <param name="SquaredRows">The squared norms of the centred rows.</param>
internal sealed record Centering(Matrix Stored, double[] Shift, double[] Mean, double[] SquaredRows)
{
    // When the means hold more than this share of the squared norm, subtracting them late would cancel digits.
    private const double SafeShareOfMeans = 0.99;

    /// <exception cref="ArgumentException">An entry is not finite, or the matrix needs rescaling.</exception>
    public static Centering Of(Matrix matrix, Job job)
    {
        Matrix stored = matrix.Freeze(job);
        double squaredNorm = TensorPrimitives.Sum<double>(Norms.CheckedSquaredRows(stored, job));
        double[] mean = ColumnMeans(stored, job);
        double[] shift = mean;
        if (stored.Rows * TensorPrimitives.SumOfSquares<double>(mean) > SafeShareOfMeans * squaredNorm)
        {
            stored = SubtractFromFullColumns(stored, Ones(stored.Rows), mean, job);
            shift = ColumnMeans(stored, job);
        }

        return new(stored, shift, mean, ShiftedOperator.SquaredRows(stored, Ones(stored.Rows), shift, job));
    }

    public ILinearOperator ToOperator() => new ShiftedOperator(Stored, Ones(Stored.Rows), Shift);

    private static double[] ColumnMeans(Matrix a, Job job)
    {
        double[] sums = a.TransposeTimes(DenseMatrix.OfColumn(Ones(a.Rows)), job).ToArray();
        TensorPrimitives.Divide(sums, Math.Max(1, a.Rows), sums);
        return sums;
    }

    /// <summary>
    /// A copy of A - left mean', but with sparse columns that lack an entry left alone: their spread is of the order of
    /// their mean, so they can wait.
    /// </summary>
    public static Matrix SubtractFromFullColumns(Matrix a, double[] left, double[] mean, Job job)
    {
        if (a is DenseMatrix dense)
        {
            return dense.Copy().AddProduct(DenseMatrix.OfColumn(left), DenseMatrix.OfRow(mean).Copy().Scale(-1), job);
        }

        CsrMatrix sparse = a.ToCsr();
        using MatrixHold hold = sparse.Hold();
        int[] counts = SparseExtraction.CountColumns(hold.View);
        double[] values = sparse.Values.ToArray();
        ReadOnlySpan<int> columns = sparse.Indices.Span;
        ReadOnlySpan<long> offsets = sparse.Offsets.Span;
        for (int row = 0, p = 0; row < a.Rows; row++)
        {
            for (; p < offsets[row + 1]; p++)
            {
                values[p] -= counts[columns[p]] == a.Rows ? left[row] * mean[columns[p]] : 0;
            }
        }

        return CsrMatrix.Trusted(a.Columns, sparse.Offsets, sparse.Indices, values);
    }

    public static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];
}
