namespace Sublinear.Recommendation;

/// <summary>How good a recommender is, beside the simplest one.</summary>
public sealed class Assessment
{
    internal Assessment(RankingQuality model, RankingQuality popularity) => (Model, Popularity) = (model, popularity);

    /// <summary>The quality of the recommender's lists.</summary>
    public RankingQuality Model { get; }

    /// <summary>The quality of lists of the most rated items that each user has not seen.</summary>
    public RankingQuality Popularity { get; }
}
