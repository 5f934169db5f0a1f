namespace Sublinear.Recommendation;

/// <summary>How well top-N lists find held-out ratings. All but the coverage are means over the users.</summary>
public sealed record RankingQuality
{
    internal RankingQuality()
    {
    }

    /// <summary>Held-out items in the list, over all that the user has.</summary>
    public double Recall { get; internal init; }

    /// <summary>
    /// Discounted gain, 1 / log2(1 + position) for each held-out item in the list, over the best possible.
    /// </summary>
    public double Ndcg { get; internal init; }

    /// <summary>Held-out items in the list, over N.</summary>
    public double Precision { get; internal init; }

    /// <summary>
    /// The sum of the precisions down to each held-out item in the list, over the most that it could hold.
    /// </summary>
    public double Map { get; internal init; }

    /// <summary>The share of the lists that hold a held-out item.</summary>
    public double HitRate { get; internal init; }

    /// <summary>The share of the items that are in some list.</summary>
    public double Coverage { get; internal init; }

    /// <summary>How many users have held-out ratings.</summary>
    public int Users { get; internal init; }
}
