using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>A decision, with the state that meets the bounds or the weights of a sum of them that none can.</summary>
internal sealed record Verdict(SdpStatus Status, GibbsState? Solution = null, double[]? Weights = null);

/// <summary>Decides whether a density matrix has trace(M X) ≤ bound for each of some small matrices M.</summary>
/// <param name="slack">How far a solution may exceed a bound.</param>
/// <param name="job">The job.</param>
internal sealed class MultiplicativeWeights(double slack, Job job)
{
    private const int MostIterations = 200_000;

    // Shares of the progress that a step would make if its violation stayed as it is. Hoeffding's step makes half.
    private const double TooLittle = 0.25;
    private const double Ample = 0.7;

    public int Iterations { get; private set; }

    /// <summary>
    /// Adds the most violated constraint to a penalty H, whose Gibbs state is the next guess. By Hoeffding's lemma a
    /// step of 4 v / w², for a violation v and eigenvalues that span w, takes 2 v² / w² off the relative entropy from
    /// any solution, which starts below log(dimension). So a solution or a proof that there is none must come. A state
    /// that is nearly pure bears far longer steps, so each constraint's step doubles for as long as that pays.
    /// </summary>
    public Verdict Play(JointRange range, double[] bounds)
    {
        var penalty = DenseMatrix.Zeros(range.Basis.Width, range.Basis.Width);
        var state = GibbsState.Of(penalty, range, job);
        double[] weights = new double[bounds.Length], boldness = Vectors.Ones(bounds.Length);
        double allowed = 0;

        // Every X pays at least the ground energy, and one that met the bounds would pay at most what is allowed.
        for (int round = 0; !(state.GroundEnergy > allowed); round++, Iterations++)
        {
            job.Report("Updating", (double)round / MostIterations);
            double[] violations = [.. state.Values.Zip(bounds, (value, bound) => value - bound)];
            int worst = TensorPrimitives.IndexOfMax<double>(violations);
            (double lowest, double highest) = range.Extremes[worst];
            if (violations[worst] <= slack || round == MostIterations)
            {
                return round < MostIterations ? new(SdpStatus.Feasible, state) : new(SdpStatus.Undecided);
            }

            if (bounds[worst] < lowest)
            {
                return new(SdpStatus.Infeasible, Weights: [.. bounds.Select((_, i) => i == worst ? 1.0 : 0)]);
            }

            double step = 4 * boldness[worst] * violations[worst] / (highest - lowest) / (highest - lowest);
            DenseMatrix raised = penalty.Copy().Add(range.Middles[worst], step);
            var next = GibbsState.Of(raised, range, job);
            double progress = (((next.FreeEnergy - state.FreeEnergy) / step) - bounds[worst]) / violations[worst];
            if (progress < TooLittle && boldness[worst] > 1)
            {
                boldness[worst] /= 2;
                continue;
            }

            boldness[worst] *= progress > Ample ? 2 : 1;
            weights[worst] += step;
            (penalty, state, allowed) = (raised, next, allowed + (step * bounds[worst]));
        }

        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        return new(SdpStatus.Infeasible, Weights: weights);
    }
}
