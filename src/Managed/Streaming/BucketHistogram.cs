using System.Runtime.CompilerServices;
using Sublinear.Matrices;

namespace Sublinear.Streaming;

/// <summary>
/// A smooth histogram over summaries that add up, so that a row goes into one and not into every suffix.
/// </summary>
/// <remarks>
/// The window is some buckets of summarized rows, then the newest rows as they came. A bucket is one row, or negligible
/// beside what follows it, so it does not matter how much of the oldest has left the window. Nothing is ever
/// subtracted: large rows leave no rounding error behind.
/// <para>
/// Its memory is at most twice that of the rows. Any bucket may come to be the oldest, with almost none of its rows in
/// the window. So rows are summarized only if each bucket, with all that is newer, fits in what the newer rows allow.
/// </para>
/// </remarks>
internal sealed class BucketHistogram(LinearEstimator estimator, Smoothness smoothness, long window)
{
    private const int BytesPerRowByte = 2;

    private readonly RowQueue _newest = new();

    // From the newest to the oldest.
    private Bucket[] _buckets = [];
    private int _mergeAt;

    // What the buckets hold, and the bytes of the rows in all but the oldest.
    private (long Held, long Rows) _bucketBytes;

    // After summaries turned out too large, the size of the newest rows at which to try again.
    private long _retryAt;

    // The sum of all but the oldest bucket, and of the newest rows up to a row, kept for the next query if it fits.
    private (double[] Summary, long End)? _inside;

    public long Rows { get; private set; }

    public long MemoryBytes =>
        _newest.MemoryBytes + _bucketBytes.Held + (sizeof(double) * (_inside?.Summary.LongLength ?? 0));

    private bool IsTooLarge => MemoryBytes > BytesPerRowByte * (_newest.RowBytes + _bucketBytes.Rows);

    /// <summary>The share of the oldest bucket's rows that are in the window.</summary>
    private double OldestShare => Math.Min(1, (double)(_buckets[^1].End - (Rows - window)) / _buckets[^1].Rows);

    public void Add(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        if (_newest.Count > 1 && _newest.Size > _retryAt && _newest.Size > estimator.Backlog(_newest.Width))
        {
            _retryAt = TrySummarizeOlderHalf() ? 0 : 2 * _newest.Size;
        }

        _newest.Enqueue(columns, values);
        Rows++;
        if (_newest.Count > window)
        {
            _newest.Dequeue(1);
        }

        if (_buckets.Length > 0 && _buckets[^1].End <= Rows - window)
        {
            Keep(_buckets[..^1]);
        }

        Shrink();
    }

    /// <summary>Counts the oldest bucket by the share of its rows that are in the window.</summary>
    public Estimate Norm() => _buckets.Length == 0
        ? estimator.Measure(_newest[..])
        : estimator.Measure(LinearEstimator.Sum(Inside(), _buckets[^1].Summary, OldestShare));

    /// <summary>The likely error of that way of counting, given the norm that it led to.</summary>
    public double ExpiryError(double norm) => _buckets.Length == 0 || OldestShare == 1
        ? 0
        : _buckets[^1].Unevenness * Math.Abs(norm - estimator.Norm(Inside())) / OldestShare;

    private static long HeldBytes(Bucket bucket) => bucket.SummaryBytes + Unsafe.SizeOf<Bucket>();

    /// <summary>
    /// Whether a bucket fits in what the newer rows leave, which is then what it leaves to older ones.
    /// </summary>
    private static bool Fits(Bucket bucket, ref double room)
    {
        bool fits = HeldBytes(bucket) <= room;
        room += (BytesPerRowByte * bucket.RowBytes) - HeldBytes(bucket);
        return fits;
    }

    private bool TrySummarizeOlderHalf()
    {
        int half = _newest.OlderHalf();
        long first = Rows - _newest.Count;
        CsrMatrix kept = _newest[half..];
        double room = (BytesPerRowByte * _newest.LeastBytes(half, _newest.Count)) - RowQueue.TrimmedBytes(kept);
        Bucketing bucketing = new(estimator, smoothness, estimator.Summarize(kept));
        double left = room;
        List<Bucket> made = [.. bucketing.Cut(_newest, half, first).TakeWhile(bucket => Fits(bucket, ref left))];
        if (made.Count == 0 || made[^1].Start > first || made.Sum(HeldBytes) > _newest.LeastBytes(0, half))
        {
            return false;
        }

        List<Bucket> buckets = [.. made, .. _buckets];
        bool merges = buckets.Count > _mergeAt;
        buckets = merges ? bucketing.Merge(buckets) : buckets;
        if (!buckets.TrueForAll(bucket => Fits(bucket, ref room)))
        {
            return false;
        }

        _mergeAt = merges ? buckets.Count + (buckets.Count / 4) : _mergeAt;
        Keep([.. buckets]);
        _newest.Dequeue(half);
        return true;
    }

    private void Keep(Bucket[] buckets)
    {
        (_buckets, _inside, _bucketBytes) = (buckets, null, default);
        for (int t = 0; t < buckets.Length; t++)
        {
            _bucketBytes.Held += HeldBytes(buckets[t]);
            _bucketBytes.Rows += t + 1 < buckets.Length ? buckets[t].RowBytes : 0;
        }
    }

    private double[] Inside()
    {
        (double[] inside, long end) = _inside ?? (
            _buckets[..^1].Aggregate(Array.Empty<double>(), (sum, one) => LinearEstimator.Sum(sum, one.Summary)),
            _buckets[0].End);
        inside = LinearEstimator.Sum(inside, estimator.Summarize(_newest[^(int)(Rows - end)..]));
        _inside = (inside, Rows);
        Shrink();
        return inside;
    }

    private void Shrink()
    {
        if (IsTooLarge)
        {
            _newest.Trim();
            _inside = IsTooLarge ? null : _inside;
        }
    }
}
