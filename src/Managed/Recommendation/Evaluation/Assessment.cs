namespace Sublinear.Recommendation;

/// <summary>How good a recommender is, beside the simplest one.</summary>
public sealed class Assessment
{
    internal Assessment(RankingTally model, RankingTally popularity)
    {
        (Model, ModelRecalls) = (model.Means, model.Recalls());
        (Popularity, PopularityRecalls) = (popularity.Means, popularity.Recalls());
    }

    /// <summary>The quality of the recommender's lists.</summary>
    public RankingQuality Model { get; }

    /// <summary>The quality of lists of the most rated items that each user has not seen.</summary>
    public RankingQuality Popularity { get; }

    /// <inheritdoc cref="RankingTally.Recalls"/>
    internal double[] ModelRecalls { get; }

    /// <inheritdoc cref="RankingTally.Recalls"/>
    internal double[] PopularityRecalls { get; }

    /// <summary>The recall and NDCG of the model and of the most rated items, in one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Brief(Model)} for {Model.Users:N0} users (most popular: {Brief(Popularity)})");

    private static string Brief(RankingQuality quality) =>
        FormattableString.Invariant($"recall {quality.Recall:F4}, NDCG {quality.Ndcg:F4}");
}
