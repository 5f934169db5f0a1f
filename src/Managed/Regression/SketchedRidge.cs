using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.Regression;

/// <summary>The methods that compress the long side of the matrix with a sparse sign sketch.</summary>
internal static class SketchedRidge
{
    // Sketch-and-solve exceeds the least squared residual by about one part in this many.
    private const int RowsPerUnknown = 20;
    private const int FewestRows = 2000;

    // With this many rows for each unknown, the sketch's factor turns a gradient into the error, to about this share.
    private const int FaithfulRowsPerUnknown = 16;
    private const double Doubt = 0.15;

    // An answer that is only a yardstick for a worse one needs no smaller error than this.
    private const double YardstickTolerance = 0.3;

    /// <summary>
    /// Solves a sketch, and measures its error. Without a budget, passes then correct what is too large.
    /// </summary>
    public static Solution SketchAndSolve(RidgeProblem problem, RidgeOptions options, Job job)
    {
        if (problem.IsWide)
        {
            return WideSketch.Solve(problem, options, job);
        }

        int rows = options.Rows ?? (int)Math.Clamp((long)RowsPerUnknown * problem.ShortSide, FewestRows, int.MaxValue);
        if (rows >= problem.LongSide)
        {
            // A short matrix is its own sketch. One that is too nearly square to have a sketch gets another method.
            Solution whole = WholeRidge.Auto(problem, options.Accurate(), job);
            bool isShort = problem.LongSide <= (options.Rows ?? FewestRows);
            return isShort ? whole with { Method = RidgeMethod.Sketch } : whole;
        }

        Sketch sketch = Draw(rows, problem.LongSide, job);
        Design small = problem.A.Sketched(sketch, job);
        PrimalEquations equations = new(small.Operator, sketch.Apply(problem.B, job), problem.Lambda, job);
        var factor = Preconditioner.Of(small, problem.Lambda, job);
        Solution first = Refinement.Run(equations, factor, options.Accurate(), job) with
        {
            Method = RidgeMethod.Sketch,
            EntriesRead = problem.A.Stored.Stored,
        };
        if (factor.NullSpace is not null)
        {
            factor = Preconditioner.OfSketch(small, problem.A.Operator, problem.Lambda, job);
        }
        else if (rows / FaithfulRowsPerUnknown >= problem.ShortSide)
        {
            first = CheckInOnePass(first, problem, options.Goal, job);
            if (first.Converged || options.HasBudget)
            {
                return first;
            }
        }

        return CorrectByPasses(first, factor with { Defect = 1 }, problem, options, job);
    }

    public static Solution Precondition(RidgeProblem problem, RidgeOptions options, Job job)
    {
        Design tall = problem.Tall(job);
        NormalEquations equations = problem.Equations(job);
        int rows = options.Rows ?? BalancedRows(tall);
        if (rows >= tall.Rows)
        {
            var whole = Preconditioner.Of(tall, problem.Lambda, job);
            return Refinement.Run(equations, whole, options, job) with { Method = RidgeMethod.Precondition };
        }

        Sketch sketch = Draw(rows, tall.Rows, job);
        Design small = tall.Sketched(sketch, job);
        var factor = Preconditioner.OfSketch(small, tall.Operator, problem.Lambda, job);
        if (!problem.IsWide)
        {
            // The sketch's own answer is off by a share of the least residual, which may be far smaller than B.
            DenseMatrix rightSide = small.Operator.TransposeTimes(sketch.Apply(problem.B, job), job);
            equations.Advance(factor.Solve(rightSide, job), job);
            equations.Measure(job);
        }

        return Refinement.Run(equations, factor, options, job) with { Method = RidgeMethod.Precondition };
    }

    /// <summary>A step gains a factor of √(rows / columns). This is where a further row costs what it saves.</summary>
    public static int BalancedRows(Design tall)
    {
        double columns = Math.Max(16, tall.Columns);
        return (int)Math.Clamp(20 * tall.Stored.Stored / (columns * columns), 4 * columns, 32 * columns);
    }

    public static Sketch Draw(int rows, int length, Job job)
    {
        job.Report("Sketching", 0);
        return Sketch.Oblivious(rows, length, job.Random);
    }

    private static Solution CheckInOnePass(Solution first, RidgeProblem problem, double tolerance, Job job)
    {
        using Scratch scratch = new();
        DenseMatrix errors = scratch.Rent(problem.B.Rows, problem.B.Columns);
        problem.B.CopyTo(errors);
        DenseMatrix downhill =
            problem.A.Operator.AddAndPullBack(first.X.Copy().Scale(-1), errors, job).Add(first.X, -problem.Lambda);
        double error = Solution.Distance(first.X, first.Preconditioner.Solve(downhill, job).Add(first.X));
        return first.Judged(new(error, Doubt * error), tolerance).AfterReading(problem.A.Stored.Stored) with
        {
            ResidualNorm = errors.Length(),
        };
    }

    /// <summary>
    /// The corrected answer or, if the caller asked for the sketch's own, that with its distance from it.
    /// </summary>
    private static Solution CorrectByPasses(
        Solution first, Preconditioner factor, RidgeProblem problem, RidgeOptions options, Job job)
    {
        NormalEquations equations = problem.Equations(job);
        equations.Advance(first.X, job);
        equations.Measure(job);
        double residualNorm = equations.Misfit;
        Solution better = RoughRefinement.Run(
            equations, factor, options.HasBudget ? options with { Tolerance = YardstickTolerance } : options, job);
        if (!options.HasBudget)
        {
            return better.AfterReading(first.EntriesRead - equations.Entries) with { Method = RidgeMethod.Sketch };
        }

        double error = Math.Max(Solution.Distance(first.X, better.X), better.Error);
        return first.Judged(new(error, better.Error), options.Goal) with
        {
            ResidualNorm = residualNorm,
            EntriesRead = better.EntriesRead,
        };
    }
}
