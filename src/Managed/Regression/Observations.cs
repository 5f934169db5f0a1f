using System.Numerics.Tensors;
using Sublinear.Matrices;
using static System.FormattableString;

namespace Sublinear.Regression;

/// <summary>Checks that targets and weights are usable, and go with the rows of a matrix.</summary>
internal static class Observations
{
    public static void RequireTargets(DenseMatrix targets, int rows)
    {
        Require.That(rows > 0, "The matrix has no rows, so there is nothing to fit.");
        Require.That(targets.Rows == rows, $"The matrix has {rows} rows, and the targets have {targets.Rows}.");
        Require.That(targets.Columns > 0, "The targets have no columns.");
        ReadOnlySpan<double> values = targets.Packed.Span;
        if (!TensorPrimitives.IsFiniteAll(values))
        {
            int at = Array.FindIndex(values.ToArray(), value => !double.IsFinite(value));
            (int row, int column) = Math.DivRem(at, targets.Columns);
            throw new ArgumentException(
                Invariant($"Target ({row}, {column}) is {values[at]}; targets must be finite."));
        }
    }

    public static void RequireWeights(ReadOnlySpan<double> weights, int rows)
    {
        if (weights.IsEmpty)
        {
            return;
        }

        Require.That(
            weights.Length == rows, $"The matrix has {rows} rows, and there are {weights.Length} weights.");
        for (int row = 0; row < rows; row++)
        {
            if (weights[row] is not (>= 0 and < double.PositiveInfinity))
            {
                throw new ArgumentException(
                    Invariant($"Weight {row} is {weights[row]}; weights must be finite and not negative."));
            }
        }

        double total = TensorPrimitives.Sum(weights);
        Require.That(total > 0, "Every weight is zero, so there is nothing to fit.");
        Require.That(
            total is > 1e-100 and < 1e100, Invariant($"The weights add up to {total:G3}; rescale them."));
    }
}
