namespace Sublinear.Recommendation.Filtering;

/// <summary>Chooses the parameters that need no new graph or SVD.</summary>
internal static class Calibration
{
    private const double LeastGain = 2e-4;
    private const int LowestRung = 12;

    /// <summary>The model's own rank is the highest tried, or the only one if it is fixed.</summary>
    public static Verdict Run(FilterModel model, bool rankIsFixed, Holdout holdout, Job job)
    {
        List<int> ranks = [model.Spectrum.Rank / 2, model.Spectrum.Rank];
        while (!rankIsFixed && ranks[0] >= LowestRung)
        {
            ranks.Insert(0, ranks[0] / 2);
        }

        Trial trial = new(model, [.. ranks], holdout, job);
        Verdict last = Refine(trial, model.Parameters, 1, 0.5, 0.5), best = last;

        // Going down the ladder, each rank starts from the one above, until two in a row have brought nothing.
        for (int rung = ranks.Count - 2; rung > 0 && 5 * ranks[rung] > best.Parameters.Rank; rung--)
        {
            last = Refine(trial, last.Parameters with { Rank = ranks[rung] }, 0.5);
            best = last.Merit > best.Merit ? last : best;
        }

        return best;
    }

    private static Verdict Refine(Trial trial, FilterParameters start, params double[] stepSizes)
    {
        Verdict best = trial.Judge(start);
        foreach (double size in stepSizes)
        {
            best = Climb.From(
                best, trial.Judge, LeastGain,
                (p, by) => p with { PopularityExponent = Climb.Step(p.PopularityExponent, 0.1 * size * by) },
                (p, by) => p with { Boost = Math.Round(p.Boost * Math.Pow(2, size * by), 3) },
                (p, by) => p with { Damping = Climb.Step(p.Damping, 0.25 * size * by) },
                (p, by) => p with { LeverageExponent = Climb.Step(p.LeverageExponent, 0.2 * size * by) },
                (p, by) => p with { Taper = Climb.Step(p.Taper, 0.5 * size * by) });
        }

        return best;
    }
}
