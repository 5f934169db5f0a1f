using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>Spreads the native products over threads, so that the bits do not depend on how many there are.</summary>
internal static class Products
{
    // Each part clears and adds a whole result. That stays cheap beside a part with this many entries
    // for each of its rows.
    private const int EntriesPerResultRow = 32;

    // Each range of a dense product packs the whole right factor, so it needs this many rows to use it on.
    private const int LeastDenseRows = 96;

    // A long part is cut into steps of about this many multiply-adds, between which a job can be cancelled.
    private const long WorkPerStep = 1 << 27;

    /// <summary>Adds the contribution of rows [begin, end) to <paramref name="sum"/>.</summary>
    public delegate NativeStatus RowKernel(int begin, int end, NativeBlock sum);

    public static void Multiply(Matrix a, DenseMatrix x, DenseMatrix result, Job job, bool accumulate = false)
    {
        using MatrixHold left = a.Hold(), right = x.Hold(), target = result.Hold();
        RequireRows(x, a.Columns, "columns");
        if (SlicedProducts.Pays(a, x, leastSlices: 2))
        {
            SlicedProducts.Multiply(a, x, result, job, accumulate);
            return;
        }

        long mostWork = a is DenseMatrix && x.Columns > 1
            ? Job.WorkPerRange * (1 + (a.Rows / LeastDenseRows))
            : long.MaxValue;
        job.ForRanges(a.Rows, Math.Min(Work(a, x), mostWork), (begin, end) =>
            Native.Multiply(left.View, begin, end, right.Block, target.Block, accumulate ? 1 : 0).Check());
    }

    public static void MultiplyTransposed(Matrix a, DenseMatrix y, DenseMatrix result, Job job)
    {
        using MatrixHold left = a.Hold(), right = y.Hold();
        RequireRows(y, a.Rows, "rows");
        SumOverRows(
            a, Work(a, y), result, job,
            (begin, end, sum) => Native.MultiplyTransposed(left.View, begin, end, right.Block, sum));
    }

    public static void MultiplyGram(Matrix a, DenseMatrix x, DenseMatrix result, Job job)
    {
        using MatrixHold left = a.Hold(), right = x.Hold();
        RequireRows(x, a.Columns, "columns");
        if (SlicedProducts.Pays(a, x, leastSlices: 3))
        {
            SlicedProducts.MultiplyGram(a, x, result, job);
            return;
        }

        SumOverRows(
            a, 2 * Work(a, x), result, job,
            (begin, end, sum) => Native.MultiplyGram(left.View, begin, end, right.Block, sum));
    }

    /// <summary>A' A, from one triangle. A sparse row costs half the square of its length.</summary>
    public static DenseMatrix Gram(this Matrix a, Job job)
    {
        using MatrixHold hold = a.Hold();
        var gram = DenseMatrix.Uninitialized(a.Columns, a.Columns);
        long work = a.Stored * (1 + (a.Stored / Math.Max(1, a.Rows)));
        SumOverRows(a, work, gram, job, (begin, end, sum) => Native.GramUpper(hold.View, begin, end, sum));
        DenseMatrix mirror = gram.Transposed(job);
        for (int i = 0; i < gram.Rows; i++)
        {
            mirror.Row(i)[..i].CopyTo(gram.WritableRow(i));
        }

        return gram;
    }

    /// <summary>
    /// Sets <paramref name="result"/> to a sum over the rows of a held matrix, which takes <paramref name="work"/>
    /// multiply-adds. The rows are cut into parts by the data alone, and the parts' sums are added in order.
    /// </summary>
    public static void SumOverRows(
        Matrix a, long work, DenseMatrix result, Job job, RowKernel kernel, long mostParts = OrderedSum.MostParts)
    {
        long worthwhile = Math.Min(work / Job.WorkPerRange, work / Math.Max(1, EntriesPerResultRow * result.Stored));
        if (work > 8 * Math.Max(Job.WorkPerRange, result.Stored))
        {
            worthwhile = Math.Max(2, worthwhile);
        }

        int parts = OrderedSum.Parts(Math.Min(worthwhile, mostParts));
        int steps = (int)Math.Clamp(work / parts / WorkPerStep, 1, 1024);
        int[] cuts = [.. Enumerable.Range(0, (parts * steps) + 1).Select(cut => a.RowAtShare(cut, parts * steps))];

        using Scratch scratch = new();
        DenseMatrix[] spares = [.. Enumerable.Range(0, OrderedSum.Spares(parts, job))
            .Select(_ => scratch.Rent(result.Rows, result.Columns))];
        OrderedSum.Run(parts, result, spares, SetToPart, sums => AddInOrder(result, sums, job), job);

        void SetToPart(DenseMatrix block, int part)
        {
            using MatrixHold sum = block.Clear().Hold();
            for (int step = part * steps; step < (part + 1) * steps; step++)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                kernel(cuts[step], cuts[step + 1], sum.Block).Check();
            }
        }
    }

    private static void AddInOrder(DenseMatrix result, DenseMatrix[] sums, Job job) =>
        job.ForRanges(result.Rows, 8 * sums.Length * result.Stored, (begin, end) =>
        {
            foreach (DenseMatrix sum in sums)
            {
                result.Slice(begin..end, ..).Add(sum.Slice(begin..end, ..));
            }
        });

    private static long Work(Matrix a, DenseMatrix block) => (a.Stored + a.Rows) * block.Columns;

    private static void RequireRows(DenseMatrix block, int count, string what)
    {
        if (block.Rows != count)
        {
            throw new ArgumentException(
                $"The matrix has {count} {what}, so the other factor needs as many rows, not {block.Rows}.");
        }
    }
}
