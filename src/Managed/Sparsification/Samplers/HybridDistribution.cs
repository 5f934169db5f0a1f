using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>
/// Keeps entry (i, j) with chance min(1, s |a| max(1 / Σ r, r_i / Σ r², c_j / Σ c²)), where r and c are the l1 norms
/// of the rows and columns and s is the effort (Sapir 2021, Theorem 2.1.2).
/// </summary>
/// <remarks>
/// An entry's key is the least effort at which it is kept. Taking the (k + 1)th smallest key as the effort keeps
/// exactly k entries and is still unbiased: given the other keys, it is a fixed threshold for an entry that is kept.
/// </remarks>
internal sealed class HybridDistribution
{
    private const int EntriesPerSum = 4;
    private const int MostParts = 16;

    private readonly Memory<double> _rowRates;
    private readonly Memory<double> _columnRates;

    public HybridDistribution(AbsoluteSums sums)
    {
        Errors = new(
            RowVariance: TensorPrimitives.SumOfSquares(sums.Rows.Span),
            ColumnVariance: TensorPrimitives.SumOfSquares(sums.Columns.Span),
            Range: sums.Total,
            Dimensions: (long)sums.Rows.Length + sums.Columns.Length);

        // The rates of a zero matrix are NaN, which keeps no entry.
        _rowRates = Buffers.Allocate<double>(sums.Rows.Length);
        _columnRates = Buffers.Allocate<double>(sums.Columns.Length);
        TensorPrimitives.Divide(sums.Rows.Span, Errors.RowVariance, _rowRates.Span);
        TensorPrimitives.Divide(sums.Columns.Span, Errors.ColumnVariance, _columnRates.Span);
        TensorPrimitives.Max(_columnRates.Span, 1 / sums.Total, _columnRates.Span);
    }

    public ErrorModel Errors { get; }

    /// <summary>Takes the random numbers of one draw of the whole matrix.</summary>
    public NativeRandom NewKeys(Job job) => job.Random.Reserve(_rowRates.Length);

    /// <summary>The kernel that lists what an effort keeps of a block, which starts at a row of the matrix.</summary>
    public DrawnEntries.Kernel Below(double effort, NativeRandom keys, MatrixHold block, int firstRow = 0)
    {
        keys.Position += (ulong)firstRow;
        return (int begin, int end, NativeEntryList list, out NativeEntriesDrawn drawn) => Native.EntriesDrawBelow(
            block.View, begin, end, _rowRates.Span[firstRow..], _columnRates.Span, effort, keys, list, out drawn);
    }

    /// <summary>
    /// The matrix of the entries that an effort keeps, each divided by its chance. Uses up the lists.
    /// </summary>
    public HybridDraw Settle(List<DrawnEntries> lists, double effort, Job job)
    {
        // Each part sums the columns' variances by itself, so there are no more parts than their entries pay for.
        long entries = lists.Sum(list => (long)list.Count);
        long affordable = Math.Min(lists.Count, entries / EntriesPerSum / (_columnRates.Length + 1L));
        int parts = (int)Math.Clamp(affordable, 1, MostParts);
        using Scratch scratch = new();
        DenseMatrix columnVariances = scratch.Rent(parts, _columnRates.Length);
        double[] rowVariances = new double[parts];
        job.For(parts, part =>
        {
            Span<double> variances = columnVariances.WritableRow(part);
            variances.Clear();
            (int begin, int end) = Job.Part(lists.Count, part, parts);
            foreach (DrawnEntries list in lists[begin..end])
            {
                rowVariances[part] = Math.Max(rowVariances[part], KeepAndDivide(list, effort, variances));
            }
        });

        Span<double> totals = columnVariances.WritableRow(0);
        for (int part = 1; part < parts; part++)
        {
            TensorPrimitives.Add(totals, columnVariances.Row(part), totals);
        }

        return new(
            DrawnEntries.ToCsr(lists, _rowRates.Length, _columnRates.Length, job), Errors.Bound(effort),
            Math.Sqrt(rowVariances.Max() + AbsoluteSums.Largest(totals)));
    }

    /// <summary>
    /// Keeps the entries whose key is below the effort, and divides each by its chance. One that is kept as v with
    /// chance p stands for a variance of v² (1 - p), that of the dropped ones included. Adds these to their columns,
    /// and returns the largest sum in a row.
    /// </summary>
    private double KeepAndDivide(DrawnEntries list, double effort, Span<double> columnVariances)
    {
        ReadOnlySpan<double> keys = list.Keys, rowRates = _rowRates.Span, columnRates = _columnRates.Span;
        Span<int> rows = list.Rows, columns = list.Columns;
        Span<double> values = list.Values;
        (double inRow, double largest, int lastRow, int kept) = (0, 0, -1, 0);
        for (int t = 0; t < keys.Length; t++)
        {
            if (keys[t] < effort)
            {
                (int row, int column) = (rows[t], columns[t]);
                double rate = double.MaxNative(rowRates[row], columnRates[column]);
                double chance = double.MinNative(1, effort * rate * Math.Abs(values[t]));
                double value = values[t] / chance, variance = value * value * (1 - chance);
                (rows[kept], columns[kept], values[kept++]) = (row, column, value);
                columnVariances[column] += variance;

                // Rows end too often, and too irregularly, for a branch.
                inRow = variance + (inRow * Convert.ToInt32(row == lastRow));
                (largest, lastRow) = (double.MaxNative(largest, inRow), row);
            }
        }

        list.Count = kept;
        return largest;
    }
}
