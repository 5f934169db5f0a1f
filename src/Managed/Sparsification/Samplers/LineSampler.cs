using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>
/// l1 sampling with a bound on the entries of each row (Sapir 2021, Theorem 2.2.2). The effort is that bound.
/// </summary>
/// <remarks>
/// The draws are stratified, and an entry that they would be sure to hit is kept as it is. Both lower the variance and
/// leave the draws independent, so the theorem's bound stands.
/// </remarks>
internal sealed class LineSampler(Matrix a, AbsoluteSums sums) : IEntrySampler
{
    public ErrorModel Errors
    {
        get
        {
            double row = AbsoluteSums.Largest(sums.Rows.Span);
            return new(row * row, row * AbsoluteSums.Largest(sums.Columns.Span), 2 * row, (long)a.Rows + a.Columns);
        }
    }

    public CsrMatrix Draw(double effort, Job job) =>
        Draw(a, (int)Math.Clamp(Math.Ceiling(effort), 1, int.MaxValue), job);

    /// <summary>
    /// An unbiased estimate of a matrix that does not change, with at most this many entries in a row.
    /// </summary>
    public static CsrMatrix Draw(Matrix a, int draws, Job job)
    {
        using MatrixHold hold = a.Hold();
        using Scratch scratch = new();
        NativeRandom random = job.Random.Reserve(a.Rows);
        List<DrawnEntries> lists = DrawnEntries.Draw(a, (double)draws * a.Rows, Kernel, scratch, job);
        return DrawnEntries.ToCsr(lists, a.Rows, a.Columns, job);

        NativeStatus Kernel(int begin, int end, NativeEntryList list, out NativeEntriesDrawn drawn) =>
            Native.EntriesDrawPerRow(hold.View, begin, end, draws, random, list, out drawn);
    }
}
