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
    public CsrMatrix Settle(List<DrawnEntries> lists, double effort, Job job)
    {
        job.For(lists.Count, t =>
        {
            lists[t].KeepBelow(effort);
            DivideByChances(lists[t], effort);
        });
        return DrawnEntries.ToCsr(lists, _rowRates.Length, _columnRates.Length, job);
    }

    private void DivideByChances(DrawnEntries list, double effort)
    {
        ReadOnlySpan<int> rows = list.Rows, columns = list.Columns;
        ReadOnlySpan<double> rowRates = _rowRates.Span, columnRates = _columnRates.Span;
        Span<double> values = list.Values;
        for (int t = 0; t < values.Length; t++)
        {
            double rate = double.MaxNative(rowRates[rows[t]], columnRates[columns[t]]);
            values[t] /= double.MinNative(1, effort * rate * Math.Abs(values[t]));
        }
    }
}
