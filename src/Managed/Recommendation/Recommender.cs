using System.Numerics.Tensors;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Recommendation;

/// <summary>
/// Recommends items from a low-rank model of ratings, with a row for each user and a column for each item.
/// </summary>
/// <remarks>
/// A user's scores are a V V', from the ratings a that the user has now, so new ratings and new users count at once.
/// New items wait for the next model. Threads may share a recommender. To change models, make another
/// and swap the reference.
/// </remarks>
public sealed class Recommender
{
    private readonly Matrix _ratings;
    private readonly IdMap? _users;
    private readonly IdMap? _items;
    private readonly DenseMatrix _vectors;
    private readonly ItemIndex _byScore;
    private readonly OnDemand<ItemIndex> _byDirection;
    private readonly OnDemand<ItemIndex> _byPopularity;
    private readonly OnDemand<ItemDraws> _draws;

    /// <summary>Indexes the model's items, in O(items × (rank + log items)).</summary>
    /// <param name="ratings">The ratings, which are read at each call and not copied.</param>
    /// <param name="model">A model of them.</param>
    /// <param name="users">The rows' text ids, if they have any.</param>
    /// <param name="items">The columns' text ids, if they have any.</param>
    /// <exception cref="ArgumentException">
    /// The model has more items than the ratings or than the ids, or was saved with other ids. See
    /// <see cref="MatrixData.AlignTo"/>.
    /// </exception>
    public Recommender(Matrix ratings, SvdResult model, IdMap? users = null, IdMap? items = null)
    {
        ArgumentNullException.ThrowIfNull(ratings);
        ArgumentNullException.ThrowIfNull(model);
        if (Math.Min(ratings.Columns, items?.Count ?? int.MaxValue) is var known && known < model.V.Rows)
        {
            throw new ArgumentException(
                $"The model has {model.V.Rows} items, but the ratings and their ids have {known}.", nameof(model));
        }

        Alignment.RequireAligned(model.SavedIds, items, nameof(items));
        (_ratings, Model, _users, _items) = (ratings, model, users, items);
        _vectors = model.Mean.IsEmpty ? model.V : model.V.Beside(DenseMatrix.OfColumn(model.Mean));
        _byScore = new(_vectors);
        _byDirection = new(() => new(Directions(model.V.Copy())));
        _byPopularity = new(() => new(Popularity(ratings, items)));
        _draws = new(() => new(_vectors));
    }

    /// <summary>The model.</summary>
    public SvdResult Model { get; }

    /// <summary>A user's best items, best first: fewer than asked for only if no more pass the filter.</summary>
    /// <remarks>A user of whom the model knows nothing gets the most rated items, marked as a fallback.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The user or the count is negative.</exception>
    public Recommendations Top(int user, int count, ItemFilter? filter = null)
    {
        using var profile = UserProfile.Of(Model, _ratings, user);
        return Top(profile, count, filter);
    }

    /// <summary>The best items of the user with this text id. An unknown id gets the fallback.</summary>
    /// <exception cref="InvalidOperationException">The recommender has no user ids.</exception>
    public Recommendations Top(string user, int count, ItemFilter? filter = null) => Top(RowOf(user), count, filter);

    /// <summary>Writes a user's best items, best first, and returns how many. Allocates nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The user is negative.</exception>
    public int Top(int user, Span<ScoredItem> destination, out bool isFallback, ItemFilter? filter = null)
    {
        using var profile = UserProfile.Of(Model, _ratings, user);
        isFallback = profile.IsUnknown;
        return Search(profile, filter, destination);
    }

    /// <summary>The best items of each of several users, computed in parallel.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A user or the count is negative.</exception>
    public IReadOnlyList<Recommendations> Top(
        IReadOnlyList<int> users, int count, ItemFilter? filter = null, JobOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(users);
        var answers = new Recommendations[users.Count];
        new Job(options, null, cancellationToken).For(answers.Length, i => answers[i] = Top(users[i], count, filter));
        return answers;
    }

    /// <summary>The best items for someone who is not in the matrix, and has given these ratings.</summary>
    /// <exception cref="ArgumentException">
    /// The spans differ in length, an item is negative, or a rating is not finite.
    /// </exception>
    public Recommendations TopFor(
        ReadOnlySpan<int> items, ReadOnlySpan<double> ratings, int count, ItemFilter? filter = null)
    {
        using UserProfile profile = new(Model, items, ratings);
        return Top(profile, count, filter);
    }

    /// <summary>
    /// Draws distinct items by rejection, each in proportion to its squared score among those that are left.
    /// </summary>
    /// <remarks>
    /// Items that score zero are never drawn. A user of whom the model knows nothing gets the fallback.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The user or the count is negative.</exception>
    public Recommendations Draw(int user, int count, RandomSource random, ItemFilter? filter = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(random);
        using var profile = UserProfile.Of(Model, _ratings, user);
        if (profile.IsUnknown)
        {
            return Top(profile, count, filter);
        }

        ScoredItem[] drawn = _draws.Value.Draw(profile.Query, new(filter, profile.Seen), count, random);
        Name(drawn);
        return new(drawn, isFallback: false);
    }

    /// <summary>Draws for the user with this text id. An unknown id gets the fallback.</summary>
    /// <exception cref="InvalidOperationException">The recommender has no user ids.</exception>
    public Recommendations Draw(string user, int count, RandomSource random, ItemFilter? filter = null) =>
        Draw(RowOf(user), count, random, filter);

    /// <summary>The other items whose columns of the model have the highest cosine with this one's.</summary>
    /// <remarks>An item of which the model knows nothing gets the most rated items, marked as a fallback.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The item or the count is negative.</exception>
    public Recommendations Similar(int item, int count, ItemFilter? filter = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(item);
        double[] direction = item < Model.V.Rows
            ? Directions(Model.V.TakeRows([item], null, Job.Serial)).ToArray()
            : [];
        bool unknown = !direction.AsSpan().ContainsAnyExcept(0.0);
        ScoredItem[] found = Room(count);
        Candidates others = new(filter is null ? null : filter with { IncludeSeen = false }, [item]);
        int length = unknown
            ? _byPopularity.Value.Search([1], others, found)
            : _byDirection.Value.Search(direction, others, found);
        Name(found.AsSpan(0, length));
        return new(found[..length], unknown);
    }

    /// <summary>The items most similar to the one with this text id. An unknown id gets the fallback.</summary>
    /// <exception cref="InvalidOperationException">The recommender has no item ids.</exception>
    public Recommendations Similar(string item, int count, ItemFilter? filter = null) =>
        Similar(IndexIn(_items, item, "item"), count, filter);

    /// <summary>
    /// Scores each user's top <paramref name="count"/> against ratings that the model and the matrix have not seen.
    /// </summary>
    /// <exception cref="ArgumentException">The count is not positive, or nothing is held out.</exception>
    public RankingMetrics Evaluate(
        Matrix heldOut, int count, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(heldOut);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        CsrMatrix truth = heldOut.ToCsr();
        int[] users = [.. Enumerable.Range(0, truth.Rows).Where(user => !truth.RowIndices(user).IsEmpty)];
        var scores = new RankingMetrics[users.Length];
        new Job(options, null, cancellationToken).For(users.Length, i =>
            scores[i] = RankingMetrics.OfUser(Top(users[i], count), count, [.. truth.RowIndices(users[i])]));
        return users.Length > 0
            ? RankingMetrics.Mean(scores)
            : throw new ArgumentException("No rating is held out.", nameof(heldOut));
    }

    private static DenseMatrix Popularity(Matrix ratings, IdMap? items)
    {
        using MatrixHold hold = (ratings is DenseMatrix ? ratings.ToCsr() : ratings).Hold();
        IEnumerable<int> counts = SparseExtraction.CountColumns(hold.View).Take(items?.Count ?? int.MaxValue);
        return DenseMatrix.OfColumn(counts.Select(count => (double)count).ToArray());
    }

    /// <summary>An unknown id gets an index that no matrix has.</summary>
    private static int IndexIn(IdMap? ids, string id, string kind)
    {
        ArgumentNullException.ThrowIfNull(id, kind);
        int index = ids?.IndexOf(id)
            ?? throw new InvalidOperationException($"This recommender was made without {kind} ids.");
        return index < 0 ? int.MaxValue : index;
    }

    private int RowOf(string user) => IndexIn(_users, user, "user");

    /// <summary>Turns rows of V into unit rows of V diag(s). What is only rounding error becomes zero.</summary>
    private DenseMatrix Directions(DenseMatrix rows)
    {
        double[] factors = Norms.SquaredRows(rows.ScaleColumns(Model.SingularValues.Span), Job.Serial);
        TensorPrimitives.Sqrt(factors, factors);
        double floor = 1e-12 * Model.SingularValues.Span[0];
        return rows.ScaleRows(Array.ConvertAll(factors, length => length > floor ? 1 / length : 0));
    }

    private Recommendations Top(UserProfile profile, int count, ItemFilter? filter)
    {
        ScoredItem[] found = Room(count);
        return new(found[..Search(profile, filter, found)], profile.IsUnknown);
    }

    private ScoredItem[] Room(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new ScoredItem[Math.Min(count, _ratings.Columns)];
    }

    private int Search(UserProfile profile, ItemFilter? filter, Span<ScoredItem> destination)
    {
        Candidates candidates = new(filter, profile.Seen);
        int count = profile.IsUnknown
            ? _byPopularity.Value.Search([1], candidates, destination)
            : _byScore.Search(profile.Query, candidates, destination);
        Name(destination[..count]);
        return count;
    }

    private void Name(Span<ScoredItem> found)
    {
        foreach (ref ScoredItem item in found)
        {
            item = item with { Id = _items?[item.Item] };
        }
    }
}
