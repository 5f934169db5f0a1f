using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.State;
using Sublinear.Hosting.Storage;

namespace Sublinear.Hosting.Models;

/// <summary>Keeps a model of the ratings: refits it by time or by amount of change, and swaps it in whole.</summary>
internal sealed class Refitter : IDisposable
{
    private readonly RatingTable _ratings;
    private readonly LiveRecommenderOptions _options;
    private readonly TimeProvider _time;
    private readonly Trainer _trainer;
    private readonly Chore _chore;
    private readonly ITimer _timer;
    private volatile InUse? _inUse;
    private volatile Attempt _attempt;
    private long _updates;
    private bool _isWantedAfresh;

    public Refitter(Seed seed, LiveRecommenderOptions options, Telemetry telemetry)
    {
        (RatingTable ratings, Fit? restored, _updates) = seed;
        (_ratings, _options, _time, _trainer) = (ratings, options, telemetry.Time, new(ratings, options));
        _attempt = new(Updates: 0, ratings.Count);
        _inUse = restored is null ? null : new(restored, Generation: 1, _time.GetTimestamp(), Updates: 0);
        _chore = new("Sublinear refit", cancellation => telemetry.Refitting(() => Refit(cancellation)))
        {
            // Any threads that it started would inherit the priority, and go on to serve queries.
            YieldsToQueries = options.Threads == 1,
        };
        _timer = _time.CreateTimer(_ => OnTime(), null, options.RefitInterval, options.RefitInterval);
    }

    public Fit? Current => _inUse?.Fit;

    /// <summary>The time since the model in use was swapped in.</summary>
    public TimeSpan? Age => _inUse is { } inUse ? _time.GetElapsedTime(inUse.Timestamp) : null;

    /// <summary>How many updates the model in use has not seen.</summary>
    public long StaleUpdates => -(_inUse?.Updates ?? 0) + Interlocked.Read(ref _updates);

    /// <summary>How many models have been swapped in.</summary>
    public long Generation => _inUse?.Generation ?? 0;

    public Exception? Failure => _chore.Failure;

    /// <summary>Refits without the last filter, so that the next depends only on the ratings.</summary>
    public Task<Exception?> RequestAfresh()
    {
        Volatile.Write(ref _isWantedAfresh, true);
        return _chore.Request();
    }

    public void NoteUpdates(int count)
    {
        // Counting from the last attempt, not the last success, keeps a failing refit from running at each update.
        Attempt last = _attempt;
        if (Interlocked.Add(ref _updates, count) - last.Updates >= _options.RefitFraction * Math.Max(1, last.Ratings))
        {
            _chore.Request();
        }
    }

    public void Dispose()
    {
        _timer.Dispose();
        _chore.Dispose();
    }

    private void OnTime()
    {
        if (Interlocked.Read(ref _updates) > _attempt.Updates || Failure is not null)
        {
            _chore.Request();
        }
    }

    private Fit? Refit(CancellationToken cancellation)
    {
        Attempt attempt = _attempt = new(Interlocked.Read(ref _updates), _ratings.Count);
        bool afresh = Interlocked.Exchange(ref _isWantedAfresh, false);
        Fit? fit = _trainer.Fit(Current, afresh, attempt.Updates, cancellation);
        _inUse = fit is null ? _inUse : new(fit, Generation + 1, _time.GetTimestamp(), attempt.Updates);
        return fit;
    }

    private sealed record InUse(Fit Fit, long Generation, long Timestamp, long Updates);

    /// <summary>The counts when the last refit began.</summary>
    private sealed record Attempt(long Updates, long Ratings);
}
