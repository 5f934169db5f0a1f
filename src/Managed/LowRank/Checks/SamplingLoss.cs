using System.Numerics.Tensors;
using Sublinear.Sampling;

namespace Sublinear.LowRank.Checks;

/// <summary>What the fit of a row sample loses against that of the whole matrix, in shares of ‖A‖².</summary>
/// <param name="Energy">How much less energy its vectors capture.</param>
/// <param name="ValueNoise">The sum of each squared value's variance over that value.</param>
/// <remarks>
/// Sampling adds noise to A' A, which turns a kept direction i towards each later direction j. To second order that
/// loses the variance of the noise between them, over the gap between their eigenvalues. A row adds to that variance
/// the product of its energies along i and j, times the odds that the sample leaves it out. Fresh rows estimate the
/// sum over j, and the sample's spectrum says how it is spread.
/// </remarks>
internal sealed record SamplingLoss(Estimate Energy, double ValueNoise)
{
    // With fewer fresh rows that the sample could have left out, heavy rows have crowded out those that matter.
    private const int FewestUncertain = 32;

    // What the second-order account itself may be off by.
    private const double RelativeDoubt = 0.1;

    public static SamplingLoss Of(
        SvdProblem problem, RowSample sample, double squaredNorm, SvdSolution fit, FreshRows fresh, Job job)
    {
        if (double.IsInfinity(sample.Rate) || fresh.Weights.Length == 0 || squaredNorm == 0)
        {
            return new(default, 0);
        }

        if (fresh.Weights.Sum(weight => 1 - (1 / (1 + sample.OddsOfMiss(weight)))) < FewestUncertain)
        {
            var wider = RowSample.Distinct(problem.Source, sample.Indices.Length + FreshRows.Count, job);
            fresh = FreshRows.Of(problem, wider, fit.Spectrum.Vectors, job);
        }

        double[] risks =
            Array.ConvertAll(fresh.Weights, weight => weight / squaredNorm * sample.OddsOfMiss(weight));
        Direction[] kept = Directions(
            Array.ConvertAll(fit.Spectrum.Values, value => value * value / squaredNorm), risks, fresh);
        return new(Lost(kept, fit.Following), kept.Sum(direction => direction.Along / direction.Value));
    }

    /// <summary>Energy that the sample has in a direction, and the fresh rows do not, carries the mean risk.</summary>
    private static Direction[] Directions(double[] values, double[] risks, FreshRows fresh)
    {
        double[] outside = [.. risks.Zip(fresh.Shares, (risk, share) => risk * (1 - share))];
        double[] perMass = [.. risks.Zip(fresh.Masses, (risk, mass) => mass > 0 ? risk / mass : 0)];
        double meanRisk = TensorPrimitives.Dot<double>(outside, fresh.Masses);
        Direction Measure(double value, int i)
        {
            double[] energies = fresh.Energies.Column(i);
            double seen = TensorPrimitives.Sum<double>(energies), weight = Math.Min(1, value / seen);
            double across = TensorPrimitives.Dot<double>(energies, outside);
            TensorPrimitives.Multiply(energies, energies, energies);
            return new(
                value, weight * TensorPrimitives.Dot<double>(energies, perMass),
                (weight * across) + (Math.Max(0, value - seen) * meanRisk));
        }

        return [.. values.TakeWhile(value => value > 0).Select(Measure)];
    }

    /// <summary>Directions past those that are known count as having the eigenvalue 0.</summary>
    private static Estimate Lost(Direction[] kept, double[] following)
    {
        double known = following.Sum(), tail = Math.Max(1 - kept.Sum(direction => direction.Value), known);
        double far = kept.Sum(direction => direction.Across / direction.Value) * (known > 0 ? 1 - (known / tail) : 1);
        double near = 0, squares = 0;
        foreach (Direction direction in kept)
        {
            for (int j = 0; j < following.Length; j++)
            {
                // Each pair's loss is about a multiple of a squared normal variable.
                double lost = direction.Turn(following[j], following[j] / tail)
                    + (j == 0 ? direction.Swap(following[j]) : 0);
                (near, squares) = (near + lost, squares + (lost * lost));
            }
        }

        return new(far + near, double.Hypot(Math.Sqrt(2 * squares), RelativeDoubt * (far + near)));
    }

    /// <summary>A kept direction.</summary>
    /// <param name="Value">Its eigenvalue.</param>
    /// <param name="Along">The variance of that.</param>
    /// <param name="Across">The variance of the noise between it and all later directions.</param>
    private readonly record struct Direction(double Value, double Along, double Across)
    {
        /// <summary>
        /// The loss from turning towards a later one, which is bounded where the gap is within the noise.
        /// </summary>
        public double Turn(double later, double shareOfTail) => Across * shareOfTail is > 0 and double variance
            ? variance / Math.Sqrt(((Value - later) * (Value - later)) + (4 * variance))
            : 0;

        /// <summary>
        /// Directions that share no rows do not turn, but may be in the wrong order. This is close to the mean of the
        /// positive part of a normal variable.
        /// </summary>
        public double Swap(double later)
        {
            double noise = Math.Sqrt(2 * Along), gap = Math.Max(0, Value - later) / noise;
            return noise > 0 ? 0.4 * noise * Math.Exp(-gap * (1.25 + (0.32 * gap))) : 0;
        }
    }
}
