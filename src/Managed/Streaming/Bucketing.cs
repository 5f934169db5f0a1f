namespace Sublinear.Streaming;

/// <summary>Makes buckets that are each one row, or negligible beside the rows that follow them.</summary>
/// <param name="estimator">Makes and measures the summaries.</param>
/// <param name="smoothness">Says what is negligible.</param>
/// <param name="newest">The summary of the rows that follow all buckets.</param>
internal sealed class Bucketing(LinearEstimator estimator, Smoothness smoothness, double[] newest)
{
    // The halves of a bucket show how evenly its weight lies. Smaller ones than this learn that as they are joined.
    private const int FewestHalvedBytes = 1 << 13;

    private readonly Suffix _newest = new(newest, estimator.Norm(newest));

    /// <summary>
    /// Cuts the oldest rows of a queue into buckets, from the newest back, each about as long as it may be.
    /// </summary>
    /// <param name="queue">The rows.</param>
    /// <param name="count">How many of them to cut.</param>
    /// <param name="first">The place of the oldest in the stream.</param>
    public IEnumerable<Bucket> Cut(RowQueue queue, int count, long first)
    {
        Suffix after = _newest;
        for (int end = count, length = (count / 8) + 1; end > 0; length = Math.Min(length, end))
        {
            (int start, int middle) = (end - length, end - (length / 2));
            Bucket bucket = length == 1 || queue.LeastBytes(start, end) < FewestHalvedBytes
                ? Summarize(start, end)
                : Bucket.Join(Summarize(start, middle), Summarize(middle, end), after.Summary);
            Suffix both = Extend(after, bucket);
            if (length == 1 || IsNegligible(bucket.Summary, [], after, both))
            {
                yield return bucket;
                (after, end, length) = (both, start, length + (length / 8) + 1);
            }
            else
            {
                length = 2 * length / 3;
            }
        }

        Bucket Summarize(int start, int end) => Bucket.Of(
            first + start, first + end, estimator.Summarize(queue[start..end]), queue.LeastBytes(start, end));
    }

    /// <summary>Joins neighbours that are negligible together. Both lists begin with the newest.</summary>
    public List<Bucket> Merge(List<Bucket> buckets)
    {
        List<Bucket> merged = [buckets[0]];
        (Suffix after, Suffix current) = (_newest, Extend(_newest, buckets[0]));
        foreach (Bucket older in buckets.Skip(1))
        {
            Suffix both = Extend(current, older);
            if (IsNegligible(older.Summary, merged[^1].Summary, after, both))
            {
                merged[^1] = Bucket.Join(older, merged[^1], after.Summary);
            }
            else
            {
                merged.Add(older);
                after = current;
            }

            current = both;
        }

        return merged;
    }

    /// <summary>Whether the rows of two summaries together are negligible beside those after them.</summary>
    private bool IsNegligible(double[] older, double[] newer, Suffix after, Suffix both) => smoothness.P <= 2
        ? smoothness.BySuffixes(after.Norm, both.Norm)
        : smoothness.ByGap(estimator.Norm(LinearEstimator.Sum(older, newer)), both.Norm);

    private Suffix Extend(Suffix suffix, Bucket older)
    {
        double[] summary = LinearEstimator.Sum(suffix.Summary, older.Summary);
        return new(summary, estimator.Norm(summary));
    }

    /// <summary>All rows from some row on.</summary>
    private readonly record struct Suffix(double[] Summary, double Norm);
}
