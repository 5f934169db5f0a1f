using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.Models;
using Sublinear.Hosting.State;
using Sublinear.Hosting.Storage;
using Sublinear.Recommendation;

namespace Sublinear.Hosting;

/// <summary>The parts of a started recommender, and the paths that an update and a query take through them.</summary>
internal sealed class Engine : IDisposable
{
    private const int ReasonsForAnItem = 3;

    private static readonly Recommendations Nothing = new([], isFallback: true);

    private readonly LiveRecommenderOptions _options;
    private readonly Telemetry _telemetry;
    private readonly Lock _stopping = new();
    private volatile bool _stopped;

    public Engine(LiveRecommenderOptions options, Telemetry telemetry, CancellationToken cancellation)
    {
        (_options, _telemetry) = (options, telemetry);
        Job job = new(cancellation: cancellation);
        Seed? seed = null;
        RatingTable Plant() => (seed = Seed.Read(options, telemetry, job)).Ratings;

        Store = options.DataDirectory is null ? null : DurableStore.Open(options, Plant, telemetry, job);
        Ratings = Store?.Ratings ?? Plant();
        bool bringsModel = seed?.Fit is { } fit && (fit.Filter is not null) == options.ServesFilter;
        Refits = new(bringsModel ? seed! : new(Ratings), options, telemetry);
        Hits = new(Ratings, telemetry);
        Updates = new(options.MaxPendingUpdates, Commit, telemetry);
        telemetry.Observe(this);
    }

    public RatingTable Ratings { get; }

    public DurableStore? Store { get; }

    public Refitter Refits { get; }

    public HitRate Hits { get; }

    public UpdateQueue Updates { get; }

    public bool IsStopped => _stopped;

    /// <inheritdoc cref="UpdateQueue.SubmitAsync"/>
    public async Task<Receipt> SubmitAsync(Change[] changes, bool waitForRoom, CancellationToken cancellation)
    {
        List<HitRate.Check> checks = Hits.Prepare(changes, Refits.Current?.Ranker);
        Receipt receipt = await Updates.SubmitAsync(changes, waitForRoom, cancellation).ConfigureAwait(false);
        Hits.Start(receipt.IsStored ? checks : []);
        return receipt;
    }

    /// <summary>Stores events, unless the queue is full.</summary>
    public Task<Receipt> TryRecordAsync(IReadOnlyList<UserEvent> events, CancellationToken cancellation) => SubmitAsync(
        Changes.Of(events, _options.EventWeights, _telemetry.Time.GetUtcNow()), waitForRoom: false, cancellation);

    /// <summary>The best items for a user, a session or both, and a way to ask why an item is among them.</summary>
    public (Recommendations Items, Func<ScoredItem, ScoredItem[]> ReasonsFor) Top(
        string? user, IEnumerable<int>? session, Query query)
    {
        long start = _telemetry.Time.GetTimestamp();
        if (Refits.Current?.Ranker is not { } ranker)
        {
            return (_telemetry.Answered("top", start, Nothing), _ => []);
        }

        Taste taste = ranker.TasteOf(Ratings, user, session);
        Recommendations top = _telemetry.Answered("top", start, ranker.Top(Ratings, taste, query));
        return (top, item => top.IsFallback ? [] : ranker.Explain(Ratings, taste, item.Item, ReasonsForAnItem));
    }

    public Recommendations Similar(string item, Query query) => _telemetry.Answered(
        "similar",
        _telemetry.Time.GetTimestamp(),
        Refits.Current?.Ranker.Similar(Ratings, Ratings.Items.IndexOf(item), query) ?? Nothing);

    /// <summary>Writes everything that is stored, as it was at one moment, with the model in use.</summary>
    public void WriteBackup(Stream stream, CancellationToken cancellation) =>
        new Seed(Ratings, Refits.Current, Refits.StaleUpdates)
            .ToBackup(JobWith(cancellation)).Save(stream, cancellation);

    /// <summary>Writes the ratings as CSV, as they were at one moment.</summary>
    public void WriteExport(Stream stream, CancellationToken cancellation) =>
        RatingsFile.Export(OrderedRatings.Of(Ratings.CopyRatings(JobWith(cancellation))), stream, cancellation);

    /// <summary>Stores what is queued, and ends the background work. Queries still work.</summary>
    public void Stop()
    {
        lock (_stopping)
        {
            if (!_stopped)
            {
                _stopped = true;
                Updates.Dispose();
                Hits.Dispose();
                Refits.Dispose();
                Store?.Dispose();
            }
        }
    }

    public void Dispose()
    {
        Stop();
        Ratings.Dispose();
    }

    private Job JobWith(CancellationToken cancellation) =>
        new(new() { Threads = _options.Threads }, null, cancellation);

    private List<int> Commit(ReadOnlySpan<byte> records, int count)
    {
        List<int> repeats = Store is null ? Ratings.Apply(records) : Store.Commit(records);
        Refits.NoteUpdates(count - repeats.Count);
        return repeats;
    }
}
