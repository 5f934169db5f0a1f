using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>Decides sets of bounds on the same matrices, which it samples once or else reads in passes.</summary>
internal sealed class SdpSolver
{
    // The tolerance is shared out. A solution may exceed a bound by half of it on the matrices as they are known, which
    // leaves half for the error in them, and infeasibility must hold with a third to spare.
    private const double Accepted = 1 / 2.0;
    private const double Spared = 1 / 3.0;
    private const double BisectedTo = 1 / 8.0;
    private const double WidenedBelow = Spared / 2;

    private readonly double _tolerance;
    private readonly MultiplicativeWeights _game;
    private readonly JointRange _first;
    private readonly SearchSpace? _space;

    public SdpSolver(ISampleQueryMatrix[] matrices, int rank, double tolerance, SampleQueryRun run)
    {
        (_tolerance, _game) = (tolerance, new((Accepted - Spared) * tolerance, run.Job));
        SampledRange sampled = new(matrices, rank, run);
        WholeMatrix[] wholes = [.. matrices.Select(WholeMatrix.Of).OfType<WholeMatrix>()];
        ((_first, _space), _) = run.Refine(new Plan<(JointRange, SearchSpace?)>(Sample)
        {
            FirstLines = sampled.FirstLines,
            MostLines = sampled.MostLines,
            Cost = sampled.Cost,
            Passes = wholes.Length < matrices.Length
                ? null
                : new(wholes.Sum(whole => (double)whole.Entries(SearchSpace.UsualPasses)), Read),
        });

        // The run aims at a relative tolerance, which here stands for what is spared.
        Checked<(JointRange, SearchSpace?)> Sample(Effort effort)
        {
            JointRange range = sampled.Measure(effort);
            double unit = Spared * tolerance / run.Options.Aim;
            return new((range, null), new(Noise: new(range.Noise / unit, 0), Missed: new(range.Missed / unit, 0)));
        }

        Checked<(JointRange, SearchSpace?)> Read()
        {
            SearchSpace space = new(wholes, rank, matrices.Sum(matrix => matrix.TotalWeight), run);
            return new((space.Range, space), default);
        }
    }

    public int Iterations => _game.Iterations;

    /// <summary>The error in any trace(A X) that comes from how the matrices are known.</summary>
    public double Error => Range.Error;

    /// <summary>Whether that error is small enough for a verdict to stand.</summary>
    public bool CanDecide => Error <= Spared * _tolerance;

    private JointRange Range => _space?.Range ?? _first;

    /// <summary>Finds a state within the tolerance of every bound, or that none meets them exactly.</summary>
    public Verdict Decide(double[] bounds)
    {
        double[] eased = Array.ConvertAll(bounds, bound => bound + (Spared * _tolerance));
        while (true)
        {
            Verdict verdict = _game.Play(Range, eased);
            if (_space is null || verdict.Weights is not { } weights)
            {
                return verdict;
            }

            double floor = weights.Zip(bounds, (weight, bound) => weight > 0 ? weight * bound : 0).Sum();
            if (_space.Prove(weights, floor, WidenedBelow * _tolerance) is SdpStatus status)
            {
                return new(status);
            }
        }
    }

    /// <summary>From a solution, lowers the last matrix's value as far as the other bounds allow.</summary>
    public Verdict Minimize(double[] bounds, GibbsState best)
    {
        double reached = best.Values[^1];
        double beyond = -_space?.Norms[^1] ?? Range.Extremes[^1].Lowest;
        while (reached - beyond > BisectedTo * _tolerance)
        {
            double middle = (reached + beyond) / 2;
            Verdict verdict = middle > beyond && middle < reached
                ? Decide([.. bounds[..^1], middle - (Spared * _tolerance)])
                : new(SdpStatus.Undecided);
            if (verdict.Status == SdpStatus.Undecided)
            {
                return verdict with { Solution = best };
            }

            (reached, beyond, best) = verdict.Solution is { } state
                ? (Math.Min(middle, state.Values[^1]), beyond, state)
                : (reached, middle, best);
        }

        return new(SdpStatus.Feasible, best);
    }
}
