using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>Decides whether a density matrix has trace(M X) ≤ bound for each of some small matrices M.</summary>
/// <param name="range">The matrices.</param>
/// <param name="slack">How far a solution may exceed a bound.</param>
/// <param name="job">The job.</param>
internal sealed class MultiplicativeWeights(JointRange range, double slack, Job job)
{
    private const int MostIterations = 200_000;

    public JointRange Range => range;

    public int Iterations { get; private set; }

    /// <summary>
    /// Adds the most violated constraint to a penalty H, whose Gibbs state is the next guess. By Hoeffding's lemma a
    /// step of 4 v / w², for a violation v and eigenvalues that span w, takes 2 v² / w² off the relative entropy from
    /// any solution, which starts below log(dimension). So a solution or a proof that there is none must come.
    /// </summary>
    public (SdpStatus Status, GibbsState? Solution) Play(double[] bounds)
    {
        var penalty = DenseMatrix.Zeros(range.Basis.Width, range.Basis.Width);
        double allowed = 0;
        for (int round = 0; round < MostIterations; round++, Iterations++)
        {
            job.Report("Updating", (double)round / MostIterations);
            var state = GibbsState.Of(penalty, range.Dimension, job);
            if (state.GroundEnergy > allowed)
            {
                // Every X pays at least the ground energy, and one that met the bounds would pay at
                // most what is allowed.
                return (SdpStatus.Infeasible, null);
            }

            double[] violations = [.. range.Middles.Zip(bounds, (middle, bound) => state.Expect(middle) - bound)];
            int worst = TensorPrimitives.IndexOfMax<double>(violations);
            (double lowest, double highest) = range.Extremes[worst];
            if (violations[worst] <= slack)
            {
                return (SdpStatus.Feasible, state);
            }

            if (bounds[worst] < lowest)
            {
                return (SdpStatus.Infeasible, null);
            }

            double step = 4 * violations[worst] / (highest - lowest) / (highest - lowest);
            penalty.Add(range.Middles[worst], step);
            allowed += step * bounds[worst];
        }

        return (SdpStatus.Undecided, null);
    }
}

/// <summary>exp(-H) / trace, for an H that is given in a basis and is zero outside it.</summary>
/// <param name="Inside">Its eigenvalues and eigenvectors in the basis.</param>
/// <param name="Outside">Its eigenvalue outside.</param>
/// <param name="GroundEnergy">The lowest eigenvalue of H.</param>
/// <param name="Density">The state in the basis.</param>
internal sealed record GibbsState(Spectrum Inside, double Outside, double GroundEnergy, DenseMatrix Density)
{
    public static GibbsState Of(DenseMatrix h, long dimension, Job job)
    {
        Spectrum energies = h.Eigen(job);
        long others = dimension - h.Rows;
        double ground = Math.Min(energies.Values.LastOrDefault(), others > 0 ? 0 : double.PositiveInfinity);
        double[] weights = Array.ConvertAll(energies.Values, energy => Math.Exp(ground - energy));
        double outside = others > 0 ? Math.Exp(ground) : 0;
        double trace = weights.Sum() + (others * outside);
        TensorPrimitives.Divide(weights, trace, weights);
        DenseMatrix density =
            energies.Vectors.Copy().ScaleColumns(weights).Times(energies.Vectors.Transposed(job), job);
        return new(new(weights, energies.Vectors), outside / trace, ground, density);
    }

    /// <summary>trace(M X).</summary>
    public double Expect(DenseMatrix middle) => TensorPrimitives.Dot<double>(middle.Values, Density.Values);

    /// <summary>The state in the whole space.</summary>
    public ImplicitMatrix Lift(JointRange range, Job job)
    {
        Basis basis = range.Basis.Times(Inside.Vectors, job);
        double[] gains = Array.ConvertAll(Inside.Values, weight => weight - Outside);
        Quality quality = Quality.Judge(
            new(Math.Sqrt(range.LengthVariance * gains.Length), 0), SampleQueryOptions.DefaultTolerance, 0);
        return new(basis, gains, Outside, quality) { CapturedEnergy = range.CapturedEnergy };
    }
}
