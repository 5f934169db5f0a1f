namespace Sublinear.Recommendation;

/// <summary>
/// A way to score items that is linear in a user's ratings. A search fills its destination, best first, and returns how
/// many items it found, or null if the model knows nothing of what was asked.
/// </summary>
internal interface IScorer
{
    /// <summary>How many items the model has.</summary>
    int Items { get; }

    int? Top(in History history, Candidates candidates, Span<ScoredItem> destination);

    int? Similar(int item, Candidates candidates, Span<ScoredItem> destination);

    /// <summary>What a rating of one of the model's items adds to the score of another.</summary>
    double Contribution(int rated, double value, int item);
}
