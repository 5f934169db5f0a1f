using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Recommendation;
using Sublinear.Recommendation.Filtering;

namespace Sublinear.Hosting.Models;

/// <summary>The models that one refit made. The filter serves if there is one, and otherwise the projection.</summary>
internal sealed class Fit
{
    private readonly int[] _items;
    private readonly ReadOnlyMemory<double> _popularity;

    /// <param name="projection">A projection of the table as it is numbered.</param>
    /// <param name="filter">A filter, or null.</param>
    /// <param name="items">The number in the table of each item of the model that serves.</param>
    /// <param name="popularity">How many ratings each of those has.</param>
    public Fit(SvdResult projection, FilterModel? filter, int[] items, ReadOnlyMemory<double> popularity)
    {
        (Projection, Filter, _items, _popularity) = (projection, filter, items, popularity);
        Ranker = new(filter is null ? new ProjectionScorer(projection) : new FilterScorer(filter), items, popularity);
    }

    public SvdResult Projection { get; }

    public FilterModel? Filter { get; }

    public Ranker Ranker { get; }

    /// <summary>Null if the snapshot has no model.</summary>
    public static Fit? FromSnapshot(Snapshot snapshot, int itemCount)
    {
        if (!snapshot.Has("projection"))
        {
            return null;
        }

        var projection = SvdResult.FromSnapshot(snapshot.GetPart("projection"));
        FilterModel? filter = FilterModel.IsIn(snapshot) ? FilterModel.WithIds(snapshot).Model : null;
        int[] items = snapshot.GetArray<int>("model-items").ToArray();
        Snapshot.Require(
            items.Length >= (filter?.Items ?? projection.V.Rows) && items.All(item => (uint)item < itemCount),
            "its model does not fit its items");
        return new(projection, filter, items, snapshot.GetNumbers("popularity", items.Length));
    }

    public void AddTo(Snapshot snapshot)
    {
        snapshot.AddPart("projection", Projection.ToSnapshot())
            .AddArray<int>("model-items", _items).AddNumbers("popularity", _popularity);
        if (Filter is not null)
        {
            snapshot.AddPart(FilterModel.Kind, Filter.ToSnapshot());
        }
    }
}
