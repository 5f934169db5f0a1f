namespace Sublinear.Recommendation;

/// <summary>One item of an answer.</summary>
/// <param name="Item">The item's column.</param>
/// <param name="Score">
/// Its predicted score, its similarity, its part in an explanation or, in a fallback, its number of ratings.
/// </param>
/// <param name="Id">Its text id, if the recommender has ids.</param>
public readonly record struct ScoredItem(int Item, double Score, string? Id = null);
