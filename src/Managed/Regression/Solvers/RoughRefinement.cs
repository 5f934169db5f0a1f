using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>Refines only until the coefficients are within a tolerance, which a residual alone does not show.</summary>
/// <remarks>
/// Each round takes one digit off the residual. What is left of the error is the sum of the moves still to come, which
/// are taken to shrink as the last one did, and no faster than the residual.
/// </remarks>
internal static class RoughRefinement
{
    // Refinement aims at an eighth of its tolerance, so this share of the residual asks for one digit.
    private const double OneDigit = 0.8;

    // Moves that do not shrink say only that much is left.
    private const double SlowestShrinking = 0.95;

    public static Solution Run(
        NormalEquations equations, Preconditioner preconditioner, RidgeOptions options, Job job)
    {
        Solution last = Refinement.Run(equations, preconditioner, options with { MaxIterations = 0 }, job);
        (double lastMove, Estimate error) = (double.PositiveInfinity, new(1, 0));
        while (true)
        {
            DenseMatrix before = equations.X.Copy();
            RidgeOptions round = options with
            {
                Tolerance = OneDigit * Math.Min(1, last.Residual),
                MaxIterations = options.MaxIterations - last.Iterations,
            };
            Solution next = Refinement.Run(equations, preconditioner, round, job);
            (double move, double gain) = (Solution.Distance(before, next.X), next.Residual / last.Residual);
            bool onlyRounding = next.Converged && (next.Iterations == 0 || gain > OneDigit);
            error = onlyRounding ? new(move, 0)
                : next.Iterations == 0 ? error
                : Remaining(move, Math.Max(gain, move / lastMove));
            last = next.Judged(error, options.Goal) with { Iterations = last.Iterations + next.Iterations };
            if (onlyRounding || !next.Converged || (last.Converged && double.IsFinite(lastMove)))
            {
                return last with { Converged = last.Converged && next.Converged };
            }

            lastMove = move;
        }
    }

    private static Estimate Remaining(double move, double shrinking)
    {
        double ratio = Math.Min(shrinking, SlowestShrinking);
        double error = move * ratio / Math.Sqrt(1 - (ratio * ratio));
        return new(error, error);
    }
}
