using System.Numerics.Tensors;

namespace Sublinear.Recommendation.Filtering;

/// <summary>
/// Searches for parameters on one holdout. Each candidate is calibrated, and keeps the graph and the SVD of the best so
/// far unless it changes them.
/// </summary>
internal sealed class Search(Holdout holdout, FilterOptions options, Job job)
{
    private const int ProbeRank = 32;
    private const int QuickRank = 320;
    private const int ThoroughRank = 512;
    private const int MostRank = 1024;

    private const long FewRatings = 500_000;
    private const long ManyForEachUser = 35;

    // A candidate that costs seconds must gain more than chance would give it.
    private const double LeastGain = 1e-3;

    private readonly int _usualCandidates = options.Tune ? 16 : 3;
    private int _tried;
    private Candidate? _best;

    /// <summary>The best parameters found, and the SVD of the training part that goes with them.</summary>
    public (Verdict Verdict, ItemSpectrum Spectrum) Run(FilterParameters start)
    {
        // The start suits large, sparse data, whose busy users should count for more than those of dense data. For
        // any other, a low rank is enough to tell.
        long stored = holdout.Training.Stored;
        if (stored <= FewRatings || stored >= ManyForEachUser * holdout.Training.Rows)
        {
            Judge(start, Limited(ProbeRank), rankIsFixed: true);
            Judge(start with { UserExponent = 0.55, ItemExponent = 0.35 }, Limited(ProbeRank), rankIsFixed: true);
        }

        int rank = options.Rank ?? Limited(options.Tune ? ThoroughRank : QuickRank);
        _best = Try(_best?.Verdict.Parameters ?? start, rank, options.Rank is not null);
        if (options.Tune)
        {
            Tune(rank);
        }

        return (_best.Verdict, _best.Model.Spectrum.Take(_best.Verdict.Parameters.Rank));
    }

    private void Tune(int rank)
    {
        Verdict AtRank(FilterParameters candidate) => Judge(candidate, rank, options.Rank is not null);

        ReadOnlySpan<double> values = holdout.Training.Values.Span;
        if (options.Values is null && TensorPrimitives.Min(values) < TensorPrimitives.Max(values))
        {
            AtRank(_best!.Verdict.Parameters with { Values = ValueTransform.Log });
            AtRank(_best!.Verdict.Parameters with { Values = ValueTransform.AsGiven });
        }

        Verdict best = Climb.From(
            _best!.Verdict, AtRank, LeastGain,
            (p, by) => p with { UserExponent = Climb.Step(p.UserExponent, 0.1 * by) },
            (p, by) => p with { ItemExponent = Climb.Step(p.ItemExponent, 0.1 * by) },
            (p, by) => p with { HistoryExponent = Climb.Step(p.HistoryExponent, 0.15 * by) },
            (p, by) => p with { Neighbors = Math.Min(ItemGraph.MostNeighbors, (int)Math.ScaleB(p.Neighbors, by)) });
        if (options.Rank is null && best.Parameters.Rank == rank && rank < Limited(MostRank))
        {
            Judge(best.Parameters with { Taper = 0.5 }, Limited(MostRank), rankIsFixed: false);
        }
    }

    /// <summary>A model of nearly full rank repeats the ratings, and says nothing of unseen items.</summary>
    private int Limited(int rank) => Math.Clamp(Math.Min(holdout.Training.Rows, holdout.Training.Columns) / 2, 1, rank);

    private Verdict Judge(FilterParameters parameters, int rank, bool rankIsFixed)
    {
        Candidate candidate = Try(parameters, rank, rankIsFixed);
        _best = _best?.Verdict.Merit * (1 + LeastGain) >= candidate.Verdict.Merit ? _best : candidate;
        return candidate.Verdict;
    }

    private Candidate Try(FilterParameters parameters, int rank, bool rankIsFixed)
    {
        job.Report(
            options.Tune ? "Tuning" : "Choosing parameters", (double)_tried / Math.Max(_usualCandidates, ++_tried));
        Job quiet = job.WithoutProgress();
        FilterModel? earlier = _best?.Model is { Parameters: var last } model
            && (last.Values, last.UserExponent, last.ItemExponent)
                == (parameters.Values, parameters.UserExponent, parameters.ItemExponent)
            ? model
            : null;
        var interactions = Interactions.Of(holdout.Training, parameters);
        FilterModel fit = new(
            parameters with { Rank = rank },
            earlier?.Parameters.Neighbors == parameters.Neighbors
                ? earlier.Graph
                : ItemGraph.Of(interactions, parameters.Neighbors, quiet),
            earlier?.Parameters.Rank == rank ? earlier.Spectrum : ItemSpectrum.Of(interactions, rank, quiet));
        return new(fit, Calibration.Run(fit, rankIsFixed, holdout, quiet));
    }

    private sealed record Candidate(FilterModel Model, Verdict Verdict);
}
