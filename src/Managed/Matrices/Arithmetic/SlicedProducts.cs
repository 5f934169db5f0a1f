using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>
/// Sparse products with a block too large for the cache, whose rows would come from memory over and over. A packed
/// slice of its columns stays in the cache, which saves more than it costs to read the matrix once for each slice.
/// </summary>
internal static class SlicedProducts
{
    private const int Width = 16;
    private const int CachedEntries = 1 << 20;

    public static bool Pays(Matrix a, DenseMatrix x, int leastSlices) =>
        a is CsrMatrix && x.Columns >= leastSlices * Width && x.Stored > CachedEntries && a.Stored > 4L * x.Rows;

    public static void Multiply(Matrix a, DenseMatrix x, DenseMatrix result, Job job, bool accumulate)
    {
        for (int first = 0; first < x.Columns; first += Width)
        {
            using Scratch scratch = new();
            Range columns = first..Math.Min(first + Width, x.Columns);
            Products.Multiply(
                a, Packed(x.Slice(.., columns), scratch, job), result.Slice(.., columns), job, accumulate);
        }
    }

    // Each slice is one thread's, so there are no partial sums to add.
    public static void MultiplyGram(Matrix a, DenseMatrix x, DenseMatrix result, Job job) =>
        job.For((x.Columns + Width - 1) / Width, slice =>
        {
            using Scratch scratch = new();
            Range columns = (slice * Width)..Math.Min((slice + 1) * Width, x.Columns);
            DenseMatrix part = Packed(x.Slice(.., columns), scratch, Job.Serial);
            DenseMatrix sum = scratch.Rent(part.Rows, part.Columns).Clear();
            using MatrixHold left = a.Hold(), right = part.Hold(), target = sum.Hold();
            Native.MultiplyGram(left.View, 0, a.Rows, right.Block, target.Block).Check();
            sum.CopyTo(result.Slice(.., columns));
        });

    private static DenseMatrix Packed(DenseMatrix slice, Scratch scratch, Job job)
    {
        DenseMatrix copy = scratch.Rent(slice.Rows, slice.Columns);
        job.ForRanges(slice.Rows, 8 * slice.Stored, (begin, end) =>
            slice.Slice(begin..end, ..).CopyTo(copy.Slice(begin..end, ..)));
        return copy;
    }
}
