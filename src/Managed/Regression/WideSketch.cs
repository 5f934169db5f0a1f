using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>
/// The sketch of a wide matrix A (Chepurko and others, Algorithm 2). With its columns sketched as C, the answer is
/// about A' (C C' + lambda I)⁻¹ B. That is the first step here, and passes correct it until the tolerance is met.
/// </summary>
internal static class WideSketch
{
    // A sketch with this many columns for each row of A keeps every direction of it.
    private const int EmbeddingAspect = 2;

    // A smaller sketch is dense, and is applied in each step: it may have this many numbers for each entry of A.
    private const int NumbersPerEntry = 4;
    private const int MostPartialColumns = 512;
    private const int FewestIterations = 100;

    public static Solution Solve(RidgeProblem problem, RidgeOptions options, Job job)
    {
        Design tall = problem.Tall(job);
        if ((options.Rows ?? DefaultSize(tall, problem.Lambda)) is not int size || size >= tall.Rows)
        {
            return WholeRidge.Auto(problem, options.Accurate(), job);
        }

        Design small = tall.Sketched(SketchedRidge.Draw(size, tall.Rows, job), job);
        bool whole = problem.Lambda == 0 || size / EmbeddingAspect >= tall.Columns;
        Preconditioner factor = whole
            ? Preconditioner.OfSketch(small, tall.Operator, problem.Lambda, job)
            : Partial(small, tall, problem.Lambda, job);

        // Without a budget, a partial sketch has only as many passes as cost less than factoring the matrix.
        int most = whole || options.HasBudget
            ? options.MaxIterations
            : Math.Min(options.MaxIterations, Math.Max(FewestIterations, WholeRidge.Allowance(problem, options)));
        Solution solution =
            RoughRefinement.Run(problem.Equations(job), factor, options with { MaxIterations = most }, job);
        return solution.Converged || most == options.MaxIterations
            ? solution with { Method = RidgeMethod.Sketch }
            : WholeRidge.Cholesky(problem, options.Accurate(), job).AfterReading(solution.EntriesRead);
    }

    /// <summary>
    /// Null if only a sketch of every direction would do, and the matrix is too nearly square for one.
    /// </summary>
    private static int? DefaultSize(Design tall, double lambda)
    {
        long whole = Math.Max(
            (long)EmbeddingAspect * tall.Columns, Math.Min(SketchedRidge.BalancedRows(tall), tall.Rows / 4));
        long affordable = NumbersPerEntry * tall.Stored.Stored / tall.Columns;
        if (whole < tall.Rows && tall.Columns <= SampledRidge.LargestFactor
            && (whole <= affordable || tall.Columns <= MostPartialColumns || lambda == 0))
        {
            return (int)whole;
        }

        return lambda > 0 ? (int)Math.Clamp(Math.Min(affordable, tall.Columns / 2), 1, MostPartialColumns) : null;
    }

    /// <summary>
    /// From a sketch of t columns, which shows only the directions with more than 1 / t of the squared norm. The
    /// penalty is raised to that level, and Woodbury's identity leaves a t × t system to factor.
    /// </summary>
    private static Preconditioner Partial(Design small, Design tall, double lambda, Job job)
    {
        DenseMatrix c = small.ToDense(job);
        double squaredNorm = c.Dot(c);
        Design columns = new(c.Transposed(job));
        Matrix n = Preconditioner.Of(columns, lambda + (squaredNorm / c.Rows), job).N;
        return Preconditioner.Uniform(tall.Stored, squaredNorm, lambda) with
        {
            Invert = residual => residual.Copy().Add(
                c.TransposeTimes(n.Times(n.TransposeTimes(c.Times(residual, job), job), job), job), -1),
        };
    }
}
