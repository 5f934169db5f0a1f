using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.State;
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
    private readonly LiveRecommenderOptions _options;
    private readonly Telemetry _telemetry;
    private volatile Engine? _engine;

    internal LiveRecommender(LiveRecommenderOptions options, Telemetry telemetry) =>
        (_options, _telemetry) = (options.Copy(), telemetry);

    /// <summary>
    /// The truncated SVD of the ratings that the last refit made, or null until a fit has succeeded. It scores the
    /// items only if the method is <see cref="RecommenderMethod.Projection"/>.
    /// </summary>
    public SvdResult? Model => Engine.Refits.Current?.Projection;

    /// <summary>The number of ratings.</summary>
    public long Count => Engine.Ratings.Count;

    /// <summary>The engine, from the host's start until its stop.</summary>
    internal Engine? Running => _engine is { IsStopped: false } engine ? engine : null;

    internal Engine Engine =>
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
        SubmitAsync(Engine, ratings, waitForRoom: true, cancellationToken);

    /// <summary>Stores ratings, or returns false at once, storing none, if too many are queued.</summary>
    /// <inheritdoc cref="UpdateAsync"/>
    public Task<bool> TryUpdateAsync(IReadOnlyList<Rating> ratings, CancellationToken cancellationToken = default) =>
        SubmitAsync(Engine, ratings, waitForRoom: false, cancellationToken);

    /// <summary>Erases a user's id and ratings, if there are any.</summary>
    /// <remarks>
    /// When the task ends, no answer holds them and no restart brings them back. The id leaves the data directory with
    /// the next checkpoint, which starts within a minute.
    /// </remarks>
    /// <exception cref="ArgumentException">The id is empty or too long.</exception>
    /// <exception cref="IOException">The journal cannot be written. Nothing is erased.</exception>
    /// <exception cref="InvalidOperationException">The host has stopped.</exception>
    public Task EraseUserAsync(string user, CancellationToken cancellationToken = default) =>
        Engine.SubmitAsync([Changes.EraseUser(user)], waitForRoom: true, cancellationToken);

    /// <summary>Erases an item's id, its description and every rating of it. It takes O(users).</summary>
    /// <inheritdoc cref="EraseUserAsync"/>
    public Task EraseItemAsync(string item, CancellationToken cancellationToken = default) =>
        Engine.SubmitAsync([Changes.EraseItem(item)], waitForRoom: true, cancellationToken);

    /// <summary>A user's best items, best first, from the ratings that the user has now.</summary>
    /// <remarks>
    /// An unknown user gets the most rated items, marked as a fallback. Without a model there are none.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public Recommendations Top(string user, int count, ItemFilter? filter = null)
    {
        ArgumentNullException.ThrowIfNull(user);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Engine.Top(user, session: null, new(count) { Filter = filter }).Items;
    }

    /// <summary>The items most like one item, best first.</summary>
    /// <remarks>An item that the model does not know gets the most rated items, marked as a fallback.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public Recommendations Similar(string item, int count, ItemFilter? filter = null)
    {
        ArgumentNullException.ThrowIfNull(item);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Engine.Similar(item, new(count) { Filter = filter });
    }

    /// <summary>A copy of a user's ratings, in no stated order. An unknown user has none.</summary>
    public IReadOnlyList<Rating> RatingsOf(string user) =>
        Engine.Ratings.RatingsOf(user ?? throw new ArgumentNullException(nameof(user))).ConvertAll(each => each.Rating);

    /// <summary>
    /// An item's number, for an <see cref="ItemFilter"/>, or -1 if it is unknown. Only erasure changes it.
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
        if (await Engine.Refits.RequestAfresh().WaitAsync(cancellationToken).ConfigureAwait(false) is { } failure)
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
        if (engine.Refits.Current is null)
        {
            await engine.Refits.RequestAfresh().WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    internal void Stop() => _engine?.Stop();

    private static async Task<bool> SubmitAsync(
        Engine engine, IReadOnlyList<Rating> ratings, bool waitForRoom, CancellationToken cancellation) =>
        (await engine.SubmitAsync(Changes.Of(ratings), waitForRoom, cancellation).ConfigureAwait(false)).IsStored;
}
