namespace Sublinear.Recommendation;

/// <summary>How well top-N lists find held-out ratings, as means over the users who have any.</summary>
/// <param name="Precision">Held-out items in the list, over N.</param>
/// <param name="Recall">Held-out items in the list, over all that the user has.</param>
/// <param name="Ndcg">
/// Discounted gain, 1 / log2(1 + position) for each held-out item in the list, over the best possible.
/// </param>
/// <param name="Users">How many users have held-out ratings.</param>
public readonly record struct RankingMetrics(double Precision, double Recall, double Ndcg, int Users);
