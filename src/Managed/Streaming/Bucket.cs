namespace Sublinear.Streaming;

/// <summary>Rows [Start, End) of a stream, summarized.</summary>
/// <param name="Start">The first row.</param>
/// <param name="End">The row after the last.</param>
/// <param name="Summary">As a <see cref="LinearEstimator"/> makes it.</param>
/// <param name="RowBytes">The <see cref="RowQueue.RowBytes"/> of the rows.</param>
/// <param name="Unevenness">
/// How far the share of the weight in its first rows strays from their share of the rows, as a root mean square.
/// </param>
internal readonly record struct Bucket(long Start, long End, double[] Summary, long RowBytes, double Unevenness)
{
    public long Rows => End - Start;

    public long SummaryBytes => sizeof(double) * Summary.LongLength;

    /// <summary>Rows of which nothing more is known are taken to differ as independent ones do.</summary>
    public static Bucket Of(long start, long end, double[] summary, long rowBytes) =>
        new(start, end, summary, rowBytes, 0.4 / Math.Sqrt(end - start));

    /// <summary>
    /// Joins neighbours. A part's weight is how much it has in common with the rows that follow both.
    /// </summary>
    public static Bucket Join(Bucket older, Bucket newer, double[] later)
    {
        double rowShare = (double)older.Rows / (older.Rows + newer.Rows);
        double share = LinearEstimator.Share(older.Summary, newer.Summary, later) ?? rowShare;

        // The stray at the joint falls off to either end, and each part's own comes on top.
        (double joint, double before, double after) =
            (share - rowShare, share * older.Unevenness, (1 - share) * newer.Unevenness);
        double variance = (joint * joint / 3) + (rowShare * before * before) + ((1 - rowShare) * after * after);
        return new(
            older.Start, newer.End, LinearEstimator.Sum(older.Summary, newer.Summary), older.RowBytes + newer.RowBytes,
            Math.Sqrt(variance));
    }
}
