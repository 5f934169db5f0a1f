using System.Collections.ObjectModel;

namespace Sublinear.Recommendation;

/// <summary>The items chosen for one user.</summary>
public sealed class Recommendations : ReadOnlyCollection<ScoredItem>
{
    private const int MostShown = 10;

    internal Recommendations(ScoredItem[] items, bool isFallback)
        : base(items) => IsFallback = isFallback;

    /// <summary>Whether the model knows nothing of the user, so that these are the most rated items.</summary>
    /// <remarks>A recommender counts the ratings once, when it first needs a fallback.</remarks>
    public bool IsFallback { get; }

    /// <summary>The first ten items and their scores, such as "2 items: tea (0.91), rye (0.4)".</summary>
    public override string ToString()
    {
        IEnumerable<string> shown = this.Take(MostShown).Select(entry =>
            FormattableString.Invariant($"{entry.Id ?? $"{entry.Item}"} ({entry.Score:G4})"));
        return $"{Count} {(IsFallback ? "popular " : "")}{(Count == 1 ? "item" : "items")}{(Count > 0 ? ": " : "")}"
            + string.Join(", ", Count > MostShown ? shown.Append("...") : shown);
    }
}
