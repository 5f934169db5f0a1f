using System.Runtime.CompilerServices;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation.Filtering;

namespace Sublinear.Recommendation;

/// <summary>Recommends items from a model of ratings, with a row for each user and a column for each item.</summary>
/// <remarks>
/// Scores come from the ratings that the user has now, so new ratings and new users count at once. New items wait for
/// the next model. Threads may share a recommender. To change models, make another and swap the reference.
/// </remarks>
public sealed partial class Recommender
{
    private const int UsersInBatch = 2048;

    private readonly Matrix _ratings;
    private readonly IScorer _scorer;
    private readonly IdMap? _users;
    private readonly IdMap? _items;
    private readonly OnDemand<ItemIndex> _byPopularity;

    /// <summary>Scores with a graph filter, which gives the best recommendations. It takes O(items).</summary>
    /// <param name="ratings">The ratings, which are read at each call and not copied.</param>
    /// <param name="model">A model of them.</param>
    /// <param name="users">The rows' text ids, if they have any.</param>
    /// <param name="items">The columns' text ids, if they have any.</param>
    /// <exception cref="ArgumentException">
    /// The model has more items than the ratings or than the ids, or was saved with other ids. See
    /// <see cref="MatrixData.AlignTo"/>.
    /// </exception>
    public Recommender(Matrix ratings, FilterModel model, IdMap? users = null, IdMap? items = null)
        : this(ratings, new FilterScorer(model ?? throw new ArgumentNullException(nameof(model))), users, items) =>
        Alignment.RequireAligned(model.SavedIds, items, nameof(items));

    /// <summary>Scores a row a by its projection a V V'. It takes O(items × (rank + log items)).</summary>
    /// <remarks>
    /// Its top lists are exact: items are searched longest vector first, until none that remains could enter the list.
    /// </remarks>
    /// <inheritdoc cref="Recommender(Matrix, FilterModel, IdMap, IdMap)"/>
    [OverloadResolutionPriority(1)]
    public Recommender(Matrix ratings, SvdResult model, IdMap? users = null, IdMap? items = null)
        : this(ratings, new ProjectionScorer(model ?? throw new ArgumentNullException(nameof(model))), users, items) =>
        Alignment.RequireAligned(model.SavedIds, items, nameof(items));

    /// <summary>For a caller that keeps the users' histories itself.</summary>
    /// <param name="model">The model.</param>
    /// <param name="popularity">Each item's number of ratings.</param>
    internal Recommender(IScorer model, ReadOnlyMemory<double> popularity)
        : this(CsrMatrix.Trusted(popularity.Length, new long[1], default, default), model, null, null)
    {
        ItemIndex index = new(DenseMatrix.OfColumn(popularity));
        _byPopularity = new(() => index);
    }

    private Recommender(Matrix ratings, IScorer model, IdMap? users, IdMap? items)
    {
        ArgumentNullException.ThrowIfNull(ratings);
        if (Math.Min(ratings.Columns, items?.Count ?? int.MaxValue) is var known && known < model.Items)
        {
            throw new ArgumentException(
                $"The model has {model.Items} items, but the ratings and their ids have {known}. " +
                "Number the ratings as the model does, with MatrixData.AlignTo.",
                nameof(model));
        }

        (_ratings, _scorer, _users, _items) = (ratings, model, users, items);
        _byPopularity = new(() => new(DenseMatrix.OfColumn(Popularity(ratings, items))));
    }

    /// <summary>The model of a projection.</summary>
    /// <exception cref="InvalidOperationException">The recommender was made from a filter.</exception>
    public SvdResult Model => Projection.Model;

    private ProjectionScorer Projection => _scorer as ProjectionScorer
        ?? throw new InvalidOperationException("This needs a recommender made from an SvdResult, not a filter.");

    /// <summary>
    /// The best items of the user in this row, best first: fewer than asked for only if no more pass the filter.
    /// </summary>
    /// <remarks>A user of whom the model knows nothing gets the most rated items, marked as a fallback.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The user or the count is negative.</exception>
    public Recommendations Top(int user, int count, ItemFilter? filter = null)
    {
        using var history = History.Of(_ratings, user);
        return Top(history, count, filter);
    }

    /// <summary>The best items of the user with this text id. An unknown id gets the fallback.</summary>
    /// <exception cref="InvalidOperationException">The recommender has no user ids.</exception>
    public Recommendations Top(string user, int count, ItemFilter? filter = null) => Top(RowOf(user), count, filter);

    /// <summary>Writes a user's best items, best first, and returns how many. Allocates nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The user is negative.</exception>
    public int Top(int user, Span<ScoredItem> destination, out bool isFallback, ItemFilter? filter = null)
    {
        using var history = History.Of(_ratings, user);
        Candidates candidates = new(filter, history.Items);
        int? found = _scorer.Top(history, candidates, destination);
        isFallback = found is null;
        return Complete(found, candidates, destination);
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

    /// <summary>
    /// Every user's best items, from row 0 on. They are computed a batch at a time, as they are read.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public IEnumerable<Recommendations> TopForAll(
        int count, ItemFilter? filter = null, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Batches(Enumerable.Range(0, _ratings.Rows), count)
            .SelectMany(users => Top(users, count, filter, options, cancellationToken));
    }

    /// <summary>The best items for someone who is not in the matrix, and has given these ratings.</summary>
    /// <exception cref="ArgumentException">
    /// The spans differ in length, an item is negative, or a rating is not finite.
    /// </exception>
    public Recommendations TopFor(
        ReadOnlySpan<int> items, ReadOnlySpan<double> ratings, int count, ItemFilter? filter = null)
    {
        using History history = new(items, ratings);
        return Top(history, count, filter);
    }

    /// <summary>The best items for a visitor who has looked at the items with these text ids, known or not.</summary>
    /// <exception cref="InvalidOperationException">The recommender has no item ids.</exception>
    public Recommendations TopFor(IEnumerable<string> items, int count, ItemFilter? filter = null)
    {
        ArgumentNullException.ThrowIfNull(items);
        int[] columns = [.. items.Select(ColumnOf).Distinct()];
        return TopFor(columns, Array.ConvertAll(columns, _ => 1.0), count, filter);
    }

    /// <summary>
    /// Draws distinct items by rejection, each in proportion to its squared score among those that are left.
    /// </summary>
    /// <remarks>
    /// Items that score zero are never drawn. A user of whom the model knows nothing gets the fallback.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The user or the count is negative.</exception>
    /// <exception cref="InvalidOperationException">The recommender was made from a filter.</exception>
    public Recommendations Draw(int user, int count, RandomSource random, ItemFilter? filter = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(random);
        using var history = History.Of(_ratings, user);
        Candidates candidates = new(filter, history.Items);
        ScoredItem[]? drawn = Projection.Draw(history, candidates, count, random);
        return Answer(drawn?.Length, candidates, drawn ?? Room(count));
    }

    /// <summary>Draws for the user with this text id. An unknown id gets the fallback.</summary>
    /// <exception cref="InvalidOperationException">The recommender has no user ids, or has a filter.</exception>
    public Recommendations Draw(string user, int count, RandomSource random, ItemFilter? filter = null) =>
        Draw(RowOf(user), count, random, filter);

    /// <summary>
    /// The other items most like this one. A filter gives the best for someone who has only this item, and a
    /// projection those whose columns of the model have the highest cosine with its own.
    /// </summary>
    /// <remarks>An item of which the model knows nothing gets the most rated items, marked as a fallback.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The item or the count is negative.</exception>
    public Recommendations Similar(int item, int count, ItemFilter? filter = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(item);
        ScoredItem[] room = Room(count);
        Candidates others = new(filter is null ? null : filter with { IncludeSeen = false }, [item]);
        return Answer(item < _scorer.Items ? _scorer.Similar(item, others, room) : null, others, room);
    }

    /// <summary>The items most similar to the one with this text id. An unknown id gets the fallback.</summary>
    /// <exception cref="InvalidOperationException">The recommender has no item ids.</exception>
    public Recommendations Similar(string item, int count, ItemFilter? filter = null) =>
        Similar(ColumnOf(item), count, filter);

    /// <summary>The user's own items that add most to an item's score, each with what it adds, largest first.</summary>
    /// <remarks>Over all of them, the parts add up to the score, unless the model is a centred projection.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The user, the item or the count is negative.</exception>
    public IReadOnlyList<ScoredItem> Explain(int user, int item, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(item);
        using var history = History.Of(_ratings, user);
        return Explain(history, item, count);
    }

    /// <summary>As the other overload, by text ids. An unknown one has no explanation.</summary>
    /// <exception cref="InvalidOperationException">The recommender lacks user or item ids.</exception>
    public IReadOnlyList<ScoredItem> Explain(string user, string item, int count) =>
        Explain(RowOf(user), ColumnOf(item), count);

    /// <summary>Each item's number of ratings.</summary>
    internal static double[] Popularity(Matrix ratings, IdMap? items = null)
    {
        using MatrixHold hold = (ratings is DenseMatrix ? ratings.ToCsr() : ratings).Hold();
        IEnumerable<int> counts = SparseExtraction.CountColumns(hold.View).Take(items?.Count ?? int.MaxValue);
        return [.. counts.Select(count => (double)count)];
    }

    internal Recommendations Top(in History history, int count, ItemFilter? filter)
    {
        ScoredItem[] room = Room(count);
        Candidates candidates = new(filter, history.Items);
        return Answer(_scorer.Top(history, candidates, room), candidates, room);
    }

    internal Recommendations Explain(in History history, int item, int count)
    {
        ScoredItem[] room = Room(count);
        BestItems best = new(room);
        for (int p = 0; p < history.Items.Length && item < _scorer.Items; p++)
        {
            if (history.Items[p] < _scorer.Items)
            {
                best.Offer(new(history.Items[p], _scorer.Contribution(history.Items[p], history.Values[p], item)));
            }
        }

        return Answer(best.Finish(), default, room);
    }

    /// <summary>Users in batches whose lists take little memory.</summary>
    private static IEnumerable<int[]> Batches(IEnumerable<int> users, int count) =>
        users.Chunk(Math.Clamp((1 << 20) / Math.Max(1, count), 1, UsersInBatch));

    /// <summary>An unknown id gets an index that no matrix has.</summary>
    private static int IndexIn(IdMap? ids, string id, string kind)
    {
        ArgumentNullException.ThrowIfNull(id, kind);
        int index = ids?.IndexOf(id)
            ?? throw new InvalidOperationException(
                $"This recommender was made without {kind} ids. Give them to its constructor, or ask by number.");
        return index < 0 ? int.MaxValue : index;
    }

    private int RowOf(string user) => IndexIn(_users, user, "user");

    private int ColumnOf(string item) => IndexIn(_items, item, "item");

    private ScoredItem[] Room(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new ScoredItem[Math.Min(count, _ratings.Columns)];
    }

    private Recommendations Answer(int? found, Candidates candidates, ScoredItem[] room) =>
        new(room[..Complete(found, candidates, room)], isFallback: found is null);

    /// <summary>Falls back on the most rated items if the model knew nothing, and gives the items their ids.</summary>
    private int Complete(int? found, Candidates candidates, Span<ScoredItem> destination)
    {
        int count = found ?? _byPopularity.Value.Search([1], candidates, destination);
        foreach (ref ScoredItem item in destination[..count])
        {
            item = item with { Id = _items?[item.Item] };
        }

        return count;
    }
}
