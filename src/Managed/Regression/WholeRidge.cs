using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>The methods that work on the whole matrix, and the choice among all that are accurate.</summary>
internal static class WholeRidge
{
    /// <summary>The largest Gram matrix that is factored without being asked for: it takes half a gigabyte.</summary>
    private const int LargestFactor = 8192;

    // Costs, in multiply-adds of a dense product: of an entry in a pass, and of a sparse update of the Gram matrix.
    private const double PassCost = 10;
    private const double ScatterCost = 30;

    // Conjugate gradients are not tried on a smaller allowance of iterations.
    private const int FewestIterations = 50;

    // A sketch beats QR of the whole matrix once the long side is this many times the short, and
    // the short is this long.
    private const int SketchedAspect = 16;
    private const int SketchedSide = 64;

    // Squared column lengths that differ by more than this slow conjugate gradients even on a wide matrix.
    private const double UnevenColumns = 1e6;

    /// <summary>Factors, unless conjugate gradients converge in half the time that factoring would take.</summary>
    public static Solution Auto(RidgeProblem problem, RidgeOptions options, Job job)
    {
        if (problem.ShortSide > LargestFactor)
        {
            return Iterate(problem, options, job);
        }

        // Without a penalty only a factorization tells a small singular value from none.
        int allowance = Allowance(problem, options);
        if (problem.Lambda > 0 && allowance >= Math.Min(FewestIterations, options.MaxIterations))
        {
            Solution attempt = Iterate(problem, options with { MaxIterations = allowance }, job);
            return attempt.Converged ? attempt : Cholesky(problem, options, job).AfterReading(attempt.EntriesRead);
        }

        return Cholesky(problem, options, job);
    }

    /// <summary>How many iterations take half the time of factoring, and are within the caller's limit.</summary>
    public static int Allowance(RidgeProblem problem, RidgeOptions options) => problem.ShortSide > LargestFactor
        ? options.MaxIterations
        : (int)Math.Min(
            FactorCost(problem) / (2 * PassCost * (problem.A.Stored.Stored + problem.LongSide + 1)),
            options.MaxIterations);

    public static Solution Cholesky(RidgeProblem problem, RidgeOptions options, Job job)
    {
        if (Preconditioner.OfGram(problem.Tall(job), problem.Lambda, job) is { } factor)
        {
            return Refinement.Run(problem.Equations(job), factor, options, job) with { Method = RidgeMethod.Cholesky };
        }

        return problem.ShortSide >= SketchedSide && problem.LongSide / SketchedAspect >= problem.ShortSide
            ? SketchedRidge.Precondition(problem, options, job)
            : Exact(problem, options, job);
    }

    public static Solution Exact(RidgeProblem problem, RidgeOptions options, Job job)
    {
        Design tall = problem.Tall(job);
        var factor = Preconditioner.OfTriangle(tall.Triangle(problem.Lambda, job), tall, problem.Lambda, job);
        return Refinement.Run(problem.Equations(job), factor, options, job) with { Method = RidgeMethod.Exact };
    }

    /// <summary>Conjugate gradients on the primal equations, whose products take one pass whatever the shape.</summary>
    public static Solution Iterate(RidgeProblem problem, RidgeOptions options, Job job)
    {
        (double[] squares, double[] centred) = Diagonals(problem.A, problem.Lambda, job);

        // Scaling the columns changes which answer is shortest, and hides the low rank that makes a wide matrix easy.
        bool scale = problem.Lambda > 0 && centred.Length > 0
            && (!problem.IsWide || centred.Max() > UnevenColumns * centred.Min());
        Preconditioner diagonal = scale
            ? Jacobi(squares, centred)
            : Preconditioner.Uniform(problem.A.Stored, squares.Sum(), problem.Lambda);
        PrimalEquations equations = new(problem.A.Operator, problem.B, problem.Lambda, job);
        return Refinement.Run(equations, diagonal, options, job) with { Method = RidgeMethod.ConjugateGradients };
    }

    /// <summary>The squared lengths of the stored columns, and the diagonal of A' A + lambda I.</summary>
    public static (double[] Squares, double[] Centred) Diagonals(Design a, double lambda, Job job)
    {
        double[] squares = a.Stored.SquaredColumns();
        return (squares, Array.ConvertAll(a.Shifted(squares, job), square => square + lambda));
    }

    public static Preconditioner Jacobi(double[] squares, double[] centred) =>
        Preconditioner.Diagonal(centred, Math.Sqrt(squares.Zip(centred, (square, divisor) => square / divisor).Sum()));

    private static double FactorCost(RidgeProblem problem)
    {
        Matrix stored = problem.A.Stored;
        double length = (double)stored.Stored / Math.Max(1, problem.LongSide);
        return (stored.Stored * length / 2 * (stored is DenseMatrix ? 1 : ScatterCost))
            + Math.Pow(problem.ShortSide, 3);
    }
}
