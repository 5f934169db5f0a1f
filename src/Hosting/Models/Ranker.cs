using Sublinear.Hosting.State;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Models;

/// <summary>A taste, in a model's own numbers of items.</summary>
internal readonly record struct Taste(int[] Items, double[] Values);

/// <summary>Answers queries from one model, whose items are some of the table's in an order of their own.</summary>
internal sealed class Ranker
{
    // A filter takes a short list from a shortlist and a long one from all items, and the two can differ. Pages must
    // not overlap, so every ranking is the same short list followed by the rest of a long one, whose scores
    // are capped so that they still descend.
    private const int ShortList = 100;
    private const int LongList = 500;

    private readonly Recommender _recommender;
    private readonly int[] _numbers;
    private readonly int[] _places;
    private readonly bool _isExact;

    /// <param name="model">The model.</param>
    /// <param name="numbers">Each item's number in the table.</param>
    /// <param name="popularity">Each item's number of ratings.</param>
    public Ranker(IScorer model, int[] numbers, ReadOnlyMemory<double> popularity)
    {
        (_recommender, _numbers, _isExact) = (new(model, popularity), numbers, model is ProjectionScorer);
        _places = Places(numbers, numbers.DefaultIfEmpty(-1).Max() + 1);

        // This builds any index of similar items, which would otherwise hold up a query.
        _recommender.Similar(_recommender.TopFor([], [], count: 1)[0].Item, count: 1);
    }

    /// <summary>Where each number below a bound is in a list of distinct ones, or -1.</summary>
    public static int[] Places(int[] numbers, int bound)
    {
        int[] places = new int[bound];
        Array.Fill(places, -1);
        for (int place = 0; place < numbers.Length; place++)
        {
            places[numbers[place]] = place;
        }

        return places;
    }

    /// <summary>The taste of a user who has also looked at some items, of which each counts as a rating of 1.</summary>
    public Taste TasteOf(RatingTable table, string? user, IEnumerable<int>? session = null)
    {
        using History history = table.HistoryOf(user);
        List<int> items = new(history.Items.Length);
        List<double> values = new(history.Items.Length);
        for (int p = 0; p < history.Items.Length; p++)
        {
            Add(history.Items[p], history.Values[p]);
        }

        foreach (int number in session ?? [])
        {
            Add(history.Items.BinarySearch(number) < 0 ? number : -1, 1);
        }

        return new([.. items], [.. values]);

        void Add(int number, double value)
        {
            if (PlaceOf(number) is var place and < int.MaxValue)
            {
                items.Add(place);
                values.Add(value);
            }
        }
    }

    public Recommendations Top(RatingTable table, Taste taste, Query query) =>
        Page(table, query, (count, filter) => _recommender.TopFor(taste.Items, taste.Values, count, filter));

    public Recommendations Similar(RatingTable table, int item, Query query) =>
        Page(table, query, (count, filter) => _recommender.Similar(PlaceOf(item), count, filter));

    /// <summary>The items of a taste that add most to an item's score, each with what it adds.</summary>
    public ScoredItem[] Explain(RatingTable table, Taste taste, int item, int count)
    {
        using History history = new(taste.Items, taste.Values);
        return Named(table, _recommender.Explain(history, PlaceOf(item), count).Where(reason => reason.Score > 0));
    }

    /// <summary>An item that the model lacks gets a place that no model has.</summary>
    public int PlaceOf(int number) =>
        (uint)number < _places.Length && _places[number] >= 0 ? _places[number] : int.MaxValue;

    private Recommendations Page(RatingTable table, Query query, Func<int, ItemFilter, Recommendations> search)
    {
        ItemFilter filter = query.For(_numbers, table.Catalogue);
        int end = query.Offset + query.Count;
        Recommendations best = search(_isExact ? end : ShortList, filter);
        IEnumerable<ScoredItem> ranking = best;
        if (!_isExact && end > ShortList && best.Count == ShortList)
        {
            IEnumerable<ScoredItem> rest = search(Math.Max(end, LongList), filter)
                .Select(each => each with { Score = Math.Min(each.Score, best[^1].Score) });
            ranking = best.UnionBy(rest, each => each.Item);
        }

        return new(Named(table, ranking.Skip(query.Offset).Take(query.Count)), best.IsFallback);
    }

    /// <summary>Gives items their numbers and ids in the table, and drops any that was erased a moment ago.</summary>
    private ScoredItem[] Named(RatingTable table, IEnumerable<ScoredItem> items) =>
    [
        .. items.Select(each => each with { Item = _numbers[each.Item], Id = table.Items[_numbers[each.Item]] })
            .Where(each => each.Id is not null),
    ];
}
