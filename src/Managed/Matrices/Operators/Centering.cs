using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>A matrix less its column means, held as <c>Stored</c> less <c>Shift</c>, so that it stays sparse.</summary>
/// <param name="Stored">The matrix, or a copy from which means that dwarf the spread are already subtracted.</param>
/// <param name="Shift">What remains to subtract.</param>
/// <param name="Means">All that is taken from the original.</param>
internal sealed record Centering(Matrix Stored, RankOne Shift, RankOne Means)
{
    // When the means hold more than this share of the squared norm, subtracting them late would cancel digits.
    private const double SafeShareOfMatrix = 0.99;

    // Subtracting a column's mean late costs the digits by which it exceeds the spread: here at most two.
    private const double SafeShareOfColumn = 1 - 1e-4;
    private const int SpreadRows = 256;

    /// <summary>Centres a matrix to the accuracy of its norm, which is what its singular values need.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or the matrix needs rescaling.</exception>
    public static Centering Of(Matrix matrix, Job job)
    {
        Matrix stored = matrix.Freeze(job);
        double squaredNorm = TensorPrimitives.Sum<double>(Norms.CheckedSquaredRows(stored, job));
        RankOne means = PlainMeans(stored, job);
        return stored.Rows * TensorPrimitives.SumOfSquares<double>(means.Right) > SafeShareOfMatrix * squaredNorm
            ? Early(stored, means, rest => PlainMeans(rest, job), job)
            : new(stored, means, means);
    }

    /// <summary>
    /// Centres each column to its own accuracy, which is what a regression needs. The matrix does not change, and its
    /// rows are multiplied by <paramref name="scales"/>, the roots of their weights.
    /// </summary>
    public static Centering OfEachColumn(Matrix scaled, double[] scales, Job job)
    {
        var means = RankOne.Means(scaled, scales, job);
        return AnyMeanDwarfsSpread(scaled, scales, job)
            ? Early(scaled, means, rest => RankOne.Means(rest, scales, job), job)
            : new(scaled, means, means);
    }

    public double[] SquaredRows(Job job) => Shift.SquaredRowsOfRest(Stored, job);

    public ILinearOperator ToOperator() => new ShiftedOperator(Stored, Shift);

    /// <summary>Subtracts the means from a copy, and measures what that leaves of them.</summary>
    private static Centering Early(Matrix a, RankOne means, Func<Matrix, RankOne> meansOf, Job job)
    {
        Matrix rest = a is DenseMatrix dense
            ? means.SubtractFrom(dense.Copy(), job)
            : SubtractFromFullColumns(a.ToCsr(), means);
        return new(rest, meansOf(rest), means);
    }

    // Dividing the sums, where RankOne.Means multiplies, keeps the mean of a constant whole number exact.
    private static RankOne PlainMeans(Matrix a, Job job)
    {
        double[] ones = Vectors.Ones(a.Rows), sums = a.TransposeTimes(DenseMatrix.OfColumn(ones), job).ToArray();
        TensorPrimitives.Divide(sums, Math.Max(1, a.Rows), sums);
        return new(ones, sums);
    }

    // Evenly spaced rows are enough: a false alarm costs only a copy.
    private static bool AnyMeanDwarfsSpread(Matrix a, double[] scales, Job job)
    {
        int count = Math.Min(a.Rows, SpreadRows);
        int[] rows = [.. Enumerable.Range(0, count).Select(t => (int)((long)a.Rows * t / count))];
        Matrix some = a.TakeRows(rows, null, job);
        return RankOne.Means(some, Array.ConvertAll(rows, row => scales[row]), job).SquaredColumns()
            .Zip(some.SquaredColumns())
            .Any(squares => squares.First > SafeShareOfColumn * squares.Second);
    }

    // A column that lacks an entry has a spread of the order of its mean, so it can wait.
    private static CsrMatrix SubtractFromFullColumns(CsrMatrix a, RankOne means)
    {
        (double[] left, double[] mean) = means;
        using MatrixHold hold = a.Hold();
        int[] counts = SparseExtraction.CountColumns(hold.View);
        double[] values = a.Values.ToArray();
        ReadOnlySpan<int> columns = a.Indices.Span;
        ReadOnlySpan<long> offsets = a.Offsets.Span;
        for (int row = 0, p = 0; row < a.Rows; row++)
        {
            for (; p < offsets[row + 1]; p++)
            {
                values[p] -= counts[columns[p]] == a.Rows ? left[row] * mean[columns[p]] : 0;
            }
        }

        return CsrMatrix.Trusted(a.Columns, a.Offsets, a.Indices, values);
    }
}
