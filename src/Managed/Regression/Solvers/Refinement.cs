using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>
/// Iterative refinement: measures the residual on the matrix itself, solves for a correction, and repeats.
/// </summary>
/// <remarks>
/// With a rough preconditioner a correction comes from conjugate gradients. Their iterates are LSQR's, but a step reads
/// the matrix once and not twice, and the next round removes the rounding error that either method builds up.
/// </remarks>
internal static class Refinement
{
    // A preconditioner with a smaller defect than this gives the correction by itself.
    private const double TrustedDefect = 1e-4;

    // A correction of this relative size does not show in the residual norm, and leaves nothing to correct.
    private const double LastCorrection = 1e-11;

    // Iterations aim this far below what is accepted, so that the drift of their own residual costs no further round.
    private const double Margin = 8;

    // One round reduces the residual by at most this, which keeps it clear of the rounding error of its products.
    private const double MostGain = 1e-10;

    // The rounding error of a residual is about this share of its bound.
    private const double TypicalRounding = 0.1;

    // Up to this condition number, centring a Gram product after the pass loses nothing that matters.
    private const double SafeForLateCentring = 1e5;

    public static Solution Run(NormalEquations equations, Preconditioner preconditioner, RidgeOptions options, Job job)
    {
        Matrix n = preconditioner.N;
        double[] initial = n.TransposeTimes(equations.RightSide, job).ColumnNorms();
        double previous = double.PositiveInfinity;
        for (int iterations = 0; ;)
        {
            DenseMatrix residual = n.TransposeTimes(equations.Residual, job);
            double[] sizes = residual.ColumnNorms();
            double[] goals = Goals(equations, initial, preconditioner.Condition, options.Tolerance ?? 0);
            double error = sizes.Select((size, j) => size <= Margin * goals[j] ? 0 : size / initial[j]).Max();

            // A correction that was solved for and did not help shows that only rounding error is left.
            bool spent = iterations >= options.MaxIterations;
            if (error == 0 || spent || !(error < previous / 2))
            {
                return Result(error == 0 || (!spent && double.IsFinite(error)));
            }

            bool trusted = preconditioner.Defect < TrustedDefect;
            (DenseMatrix correction, int steps) = trusted
                ? (residual, 1)
                : Correct(equations, preconditioner, residual, goals, options.MaxIterations - iterations, job);
            equations.Advance(n.Times(correction, job), job);
            iterations += steps;
            previous = error;
            if (trusted && error < LastCorrection)
            {
                return Result(converged: true);
            }

            job.Report("Refining", Math.Log(error) / Math.Log(Preconditioner.Epsilon));
            equations.Measure(job);

            Solution Result(bool converged)
            {
                double left = sizes.Select((size, j) => size == 0 ? 0 : size / initial[j]).Max();
                return new(equations, preconditioner)
                {
                    Iterations = iterations,
                    Residual = left,
                    Error = converged ? Math.Min(left, options.Tolerance ?? 0) : left,
                    Converged = converged,
                };
            }
        }
    }

    /// <summary>
    /// The X of equations that are new, to about a relative residual. A trusted factor needs no check.
    /// </summary>
    public static DenseMatrix Roughly(
        NormalEquations equations, Preconditioner preconditioner, double tolerance, Job job)
    {
        if (preconditioner.Defect >= TrustedDefect)
        {
            return Run(equations, preconditioner, new() { Tolerance = tolerance }, job).X;
        }

        equations.Advance(preconditioner.Solve(equations.RightSide, job), job);
        return equations.X;
    }

    /// <summary>For each target, the larger of the caller's tolerance and the rounding error of the residual.</summary>
    private static double[] Goals(NormalEquations equations, double[] initial, double condition, double tolerance)
    {
        // A poor preconditioner inflates the first residual, so the answer's own length takes over once there is one.
        double[] energies = equations.Z.ColumnDots(equations.RightSide);
        double[] exposure = equations.Exposure;
        return [.. initial.Select((first, j) =>
        {
            double scale = energies[j] > 0 ? Math.Min(first, Math.Sqrt(energies[j])) : first;
            double rounding = Preconditioner.Epsilon * (scale + (TypicalRounding * condition * exposure[j]));
            return Math.Max(rounding, tolerance * scale / Margin);
        })];
    }

    /// <summary>Solves N' (T' T + lambda I) N Y = residual, as far as products with that matrix are accurate.</summary>
    private static (DenseMatrix Y, int Iterations) Correct(
        NormalEquations equations, Preconditioner preconditioner, DenseMatrix residual, double[] goals, int most,
        Job job)
    {
        (ILinearOperator t, Matrix n) = (equations.T, preconditioner.N);
        bool centreEarly = t is ShiftedOperator && preconditioner.Condition > SafeForLateCentring;
        double reach = Math.Clamp(
            TypicalRounding * Preconditioner.Epsilon * preconditioner.Condition, MostGain, TrustedDefect);
        double[] reachable = [.. residual.ColumnNorms().Zip(goals, (size, goal) => Math.Max(goal, reach * size))];
        return ConjugateGradients.Solve(Multiply, residual, reachable, most, job, preconditioner.Invert);

        DenseMatrix Multiply(DenseMatrix y)
        {
            DenseMatrix z = n.Times(y, job);
            equations.CountPass();
            DenseMatrix image = centreEarly
                ? t.AddAndPullBack(z, DenseMatrix.Zeros(t.Rows, z.Columns), job)
                : t.NormalTimes(z, job);
            return n.TransposeTimes(image.Add(z, equations.Lambda), job);
        }
    }
}
