using Sublinear.Hosting.Diagnostics;
using Sublinear.LowRank;
using Sublinear.Recommendation;

namespace Sublinear.Hosting;

/// <summary>A recommender that takes ratings while it answers, and refits its model in the background.</summary>
/// <remarks>
/// Any number of threads may use it. A query never waits for a refit or for the disk, and comes wholly from one model.
/// Members throw <see cref="InvalidOperationException"/> until the host has started.
/// </remarks>
public sealed class LiveRecommender : IDisposable
{
    private static readonly Recommendations Nothing = new([], isFallback: true);

    private readonly LiveRecommenderOptions _options;
    private readonly Telemetry _telemetry;
    private volatile Engine? _engine;

    internal LiveRecommender(LiveRecommenderOptions options, Telemetry telemetry) =>
        (_options, _telemetry) = (options.Copy(), telemetry);

    /// <summary>The model in use, or null until a fit has succeeded.</summary>
    public SvdResult? Model => Engine.Refits.Current?.Model;

    /// <summary>The number of ratings.</summary>
    public long Count => Engine.Ratings.Count;

    /// <summary>The engine, from the host's start until its stop.</summary>
    internal Engine? Running => _engine is { IsStopped: false } engine ? engine : null;

    private Engine Engine =>
        _engine ?? throw new InvalidOperationException("The recommender starts with the host, which has not started.");

    /// <summary>Stores ratings, in order, waiting for room if too many are queued.</summary>
    /// <remarks>
    /// When the task ends, they count in their users' next answers and, with a data directory, are on the disk. A crash
    /// keeps all of a call's ratings or none. Repeating a call does no harm.
    /// </remarks>
    /// <param name="ratings">The ratings, which are copied before the call returns.</param>
    /// <param name="cancellationToken">Ends the wait. Ratings that are already queued are still stored.</param>
    /// <exception cref="ArgumentException">
    /// A rating is not valid, or they take over 256 MiB. None is stored.
    /// </exception>
    /// <exception cref="IOException">
    /// The journal cannot be written, as on a full disk, or a flush has failed since the start. None is applied.
    /// </exception>
    /// <exception cref="InvalidOperationException">The host has stopped.</exception>
    public Task UpdateAsync(IReadOnlyList<Rating> ratings, CancellationToken cancellationToken = default) =>
        Engine.Updates.SubmitAsync(ratings, waitForRoom: true, cancellationToken);

    /// <summary>Stores ratings, or returns false at once, storing none, if too many are queued.</summary>
    /// <inheritdoc cref="UpdateAsync"/>
    public Task<bool> TryUpdateAsync(IReadOnlyList<Rating> ratings, CancellationToken cancellationToken = default) =>
        Engine.Updates.SubmitAsync(ratings, waitForRoom: false, cancellationToken);

    /// <summary>A user's best items, best first, from the ratings that the user has now.</summary>
    /// <remarks>
    /// An unknown user gets the most rated items, marked as a fallback. Without a model there are none.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public Recommendations Top(string user, int count, ItemFilter? filter = null)
    {
        ArgumentNullException.ThrowIfNull(user);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        long start = _telemetry.Time.GetTimestamp();
        return _telemetry.Answered("top", start, Engine.Refits.Current?.Top(user, count, filter) ?? Nothing);
    }

    /// <summary>The items most like one item, best first.</summary>
    /// <remarks>An item that the model does not know gets the most rated items, marked as a fallback.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public Recommendations Similar(string item, int count, ItemFilter? filter = null)
    {
        ArgumentNullException.ThrowIfNull(item);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        long start = _telemetry.Time.GetTimestamp();
        return _telemetry.Answered("similar", start, Engine.Refits.Current?.Similar(item, count, filter) ?? Nothing);
    }

    /// <summary>A copy of a user's ratings, in no stated order. An unknown user has none.</summary>
    public IReadOnlyList<Rating> RatingsOf(string user) =>
        Engine.Ratings.RatingsOf(user ?? throw new ArgumentNullException(nameof(user)));

    /// <summary>
    /// An item's number, for an <see cref="ItemFilter"/>, or -1 if it was never rated. It never changes.
    /// </summary>
    public int IndexOfItem(string item) =>
        Engine.Ratings.Items.IndexOf(item ?? throw new ArgumentNullException(nameof(item)));

    /// <summary>Fits a model to every update that has been acknowledged, and puts it in use.</summary>
    /// <param name="cancellationToken">Ends the wait, and not the refit.</param>
    /// <exception cref="InvalidOperationException">
    /// The refit failed, and the last model stays; or the host has stopped.
    /// </exception>
    public async Task RefitAsync(CancellationToken cancellationToken = default)
    {
        if (await Engine.Refits.Request().WaitAsync(cancellationToken).ConfigureAwait(false) is { } failure)
        {
            throw new InvalidOperationException($"The refit failed: {failure.Message}", failure);
        }
    }

    void IDisposable.Dispose() => _engine?.Dispose();

    internal async Task StartAsync(CancellationToken cancellation)
    {
        Engine engine = _engine = await Task.Run(() => new Engine(_options, _telemetry, cancellation), cancellation)
            .ConfigureAwait(false);

        // If this fit fails, the host still starts: it can take the updates that put things right.
        await engine.Refits.Request().WaitAsync(cancellation).ConfigureAwait(false);
    }

    internal void Stop() => _engine?.Stop();
}
