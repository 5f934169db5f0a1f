using Sublinear.Matrices;

namespace Sublinear.Recommendation.Filtering;

/// <summary>Trains a filter: hides some ratings, chooses parameters that find them, and fits with those.</summary>
internal static class Training
{
    // How many users have ratings hidden, and what share of each one's.
    private const int QuickUsers = 2000;
    private const int TuningUsers = 10_000;
    private const double HiddenShare = 0.2;

    // With fewer hidden ratings, a choice would follow their noise.
    private const int LeastHidden = 200;

    // An SVD that lacks no more than this share of the ratings is not worth repeating.
    private const double NegligibleShare = 0.02;

    public static FilterModel Run(CsrMatrix ratings, FilterOptions options, Job job)
    {
        int lines = Math.Min(ratings.Rows, ratings.Columns);
        if (options.Parameters is { } given)
        {
            return Fit(ratings, given with { Rank = Math.Min(given.Rank, lines) }, job);
        }

        FilterParameters start = new()
        {
            Values = options.Values ?? ValueTransform.Presence,
            Neighbors = ItemGraph.NeighborsFor(ratings.Columns),
        };
        Holdout holdout =
            Hide(ratings, options.Tune ? TuningUsers : QuickUsers, options.Lots ?? new RandomLots(job.Random));
        if (holdout.Test.Stored < LeastHidden)
        {
            return Fit(ratings, start with { Rank = options.Rank ?? Math.Clamp(lines / 8, 1, start.Rank) }, job);
        }

        (Verdict chosen, ItemSpectrum spectrum) = new Search(holdout, options, job).Run(start);
        bool reusable = holdout.Test.Stored <= NegligibleShare * ratings.Stored;
        return Fit(ratings, chosen.Parameters, job, reusable ? spectrum : null, chosen.Recall);
    }

    /// <summary>Refits with a model's parameters, and from its vectors, to ratings that have changed little.</summary>
    /// <param name="last">The model. Its rank must not exceed the ratings' smaller dimension.</param>
    /// <param name="ratings">The ratings.</param>
    /// <param name="places">For each of their items, its number in the model, or a greater one if it is new.</param>
    /// <param name="job">The job.</param>
    public static FilterModel Follow(FilterModel last, CsrMatrix ratings, int[] places, Job job)
    {
        var interactions = Interactions.Of(ratings, last.Parameters);
        var graph = ItemGraph.Of(interactions, last.Parameters.Neighbors, job);
        return new(last.Parameters, graph, last.Spectrum.Follow(interactions, places, job));
    }

    private static Holdout Hide(CsrMatrix ratings, int count, ILots lots)
    {
        int[] users = [.. Enumerable.Range(0, ratings.Rows).Where(user => ratings.RowIndices(user).Length > 1)];
        Array.Sort(lots.ForUsers(users), users);
        return Holdout.Split(ratings, users.Take(count), HiddenShare, lots);
    }

    private static FilterModel Fit(
        CsrMatrix ratings, FilterParameters parameters, Job job, ItemSpectrum? spectrum = null, double? recall = null)
    {
        var interactions = Interactions.Of(ratings, parameters);
        var graph = ItemGraph.Of(interactions, parameters.Neighbors, job);
        return new(parameters, graph, spectrum ?? ItemSpectrum.Of(interactions, parameters.Rank, job))
        {
            ValidationRecall = recall,
        };
    }
}
