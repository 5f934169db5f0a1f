using Sublinear.LowRank.Checks;
using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.LowRank;

/// <summary>Low-rank approximation from sketches: Algorithms 1 and 2 of Li and others (2023).</summary>
internal static class SketchedSvd
{
    private const double DefaultTolerance = 0.1;

    // An eigenvalue of a Gram matrix below this share of the largest has lost half its digits.
    private const double SafeForGram = 1e-8;

    public static SvdResult Solve(SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        Operand whole = problem.Whole(job);
        (int rows, int columns) = (whole.Operator.Rows, whole.Operator.Columns);
        double tolerance = options.Tolerance ?? DefaultTolerance;
        double enough = Math.Min(rows, rank + 1 + Math.Ceiling(rank / tolerance));
        Sketch left = options.Sketch ?? Sketch.Oblivious(options.Rows ?? (int)enough, rows, job.Random);
        Sketch? right = options.Columns is int count
            ? Sketch.Oblivious(count, columns, job.Random)
            : options.RightSketch;
        right?.RequireLength(columns, "columns");

        var form = TallForm.OfUsedColumns(whole.Operator);
        Spectrum found = form.Solve(whole.SquaredNorm, rank, job, wanted => new(right is null
            ? OneSided(whole with { Operator = form.Tall }, left, wanted, job)
            : TwoSided(form, left, right, wanted, job))).Spectrum;
        int passes = right is null ? 2 : 3;
        var check = KrylovCheck.Of(whole, found.Vectors, tolerance, job);
        problem.CountPasses(check.Passes);
        if (options is { Rows: null, Sketch: null } && right is null
            && !problem.Judge(check.Captured, check.Missing, tolerance).Converged)
        {
            return WholeSvd.AfterSketch(problem, whole, new(found, passes), tolerance, job);
        }

        problem.CountPasses(passes);
        return new(found, problem.Mean)
        {
            Method = SvdMethod.Sketch,
            CapturedEnergy = new(check.Captured, 0),
            Iterations = passes,
            Quality = problem.Judge(check.Captured, check.Missing, tolerance),
        };
    }

    /// <summary>Orthonormal columns whose span holds that of a. They are as many as a has, or fill the space.</summary>
    public static DenseMatrix Basis(DenseMatrix a, Job job) =>
        a.Columns >= a.Rows ? DenseMatrix.Identity(a.Rows, a.Rows) : a.Orthonormalize(job).Q;

    /// <summary>
    /// [A Q]ₖ Q', where Q spans the rows of S A. The long A Q is formed only if its Gram matrix will not do.
    /// </summary>
    private static Spectrum OneSided(Operand a, Sketch sketch, int rank, Job job)
    {
        job.Report("Sketching", 0);
        DenseMatrix q = Basis(a.Operator.SketchRows(sketch, job).Transposed(job), job);
        job.Report("Projecting", 0);
        Spectrum squares = q.TransposeTimes(a.Operator.GramTimes(q, job), job).Eigen(job).Take(rank);
        Spectrum within = squares.Values[^1] > SafeForGram * squares.Values[0]
            ? squares with { Values = Array.ConvertAll(squares.Values, Math.Sqrt) }
            : SvdSolution.Direct(Operand.Of(a.Operator.Times(q, job), job), rank, job).Spectrum;
        return within with { Vectors = q.Times(within.Vectors, job) };
    }

    private static Spectrum TwoSided(TallForm form, Sketch left, Sketch right, int rank, Job job)
    {
        DenseSvd x = TwoSidedSketch.Factor(
            form.Tall, left, form.Kept is null ? right : right.SelectColumns(form.Kept), rank, job);
        return new(x.Values, x.V);
    }
}
