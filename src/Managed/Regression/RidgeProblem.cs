using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>A regression without its weights and intercept: minimize ‖A X - B‖² + Lambda ‖X‖².</summary>
internal sealed class RidgeProblem(Design a, Targets targets, double lambda, ColumnSupport support)
{
    // From this share of nonzeros on, a dense copy is at most a few times larger, and its products are much faster.
    private const double DenseShare = 0.25;

    private Design? _tall;

    public Design A => a;

    public DenseMatrix B => targets.B;

    public double Lambda => lambda;

    public ColumnSupport Support => support;

    /// <summary>What the targets were divided by.</summary>
    public double Unit => targets.Unit;

    public bool IsWide => a.Rows < a.Columns;

    /// <summary>The order of the smaller Gram matrix.</summary>
    public int ShortSide => Math.Min(a.Rows, a.Columns);

    public int LongSide => Math.Max(a.Rows, a.Columns);

    public static bool IsNearlyDense(Matrix matrix) => matrix.Stored >= DenseShare * matrix.Rows * matrix.Columns;

    /// <summary>Checks the input, which must not change, and brings it into this form.</summary>
    public static RidgeProblem Of(Matrix matrix, DenseMatrix targets, double lambda, RidgeOptions options, Job job)
    {
        Observations.RequireTargets(targets, matrix.Rows);
        Observations.RequireWeights(options.Weights.Span, matrix.Rows);
        Norms.CheckedSquaredRows(matrix, job);
        if (options.Weights.IsEmpty)
        {
            return OfScaled(matrix, targets, options.Intercept ? Vectors.Ones(matrix.Rows) : null, lambda, job);
        }

        int[] rows = [.. Enumerable.Range(0, matrix.Rows).Where(row => options.Weights.Span[row] > 0)];
        double[] scales = Array.ConvertAll(rows, row => Math.Sqrt(options.Weights.Span[row]));
        Matrix scaled = matrix.TakeRows(rows, scales, job);
        Norms.CheckedSquaredRows(scaled, job);
        return OfScaled(scaled, targets.TakeRows(rows, scales, job), options.Intercept ? scales : null, lambda, job);
    }

    /// <summary>
    /// Takes rows that are multiplied by the roots of their weights, and those roots if there is an intercept.
    /// </summary>
    public static RidgeProblem OfScaled(Matrix matrix, DenseMatrix targets, double[]? scales, double lambda, Job job)
    {
        var support = ColumnSupport.Of(matrix);
        Matrix kept = support.Select(matrix, job);
        kept = IsNearlyDense(kept) ? kept.ToDense() : kept;
        Design design = scales is null ? new(kept) : Design.Centered(kept, scales, job);
        return new(design, Targets.Of(targets, scales, job), lambda, support);
    }

    /// <summary>
    /// A, or a transposed copy if it is wide: the matrix whose Gram matrix the normal equations have.
    /// </summary>
    public Design Tall(Job job) => _tall ??= IsWide ? a.Transposed(job) : a;

    /// <summary>The smaller of the two systems that give X.</summary>
    public NormalEquations Equations(Job job) => IsWide
        ? new DualEquations(Tall(job).Operator, B, lambda)
        : new PrimalEquations(a.Operator, B, lambda, job);

    /// <summary>Counts the passes that checked and centred the matrix, too.</summary>
    public RidgeResult ToResult(Solution solution, double tolerance) => targets.ToResult(
        solution.AfterReading((a.Means is null ? 1 : 2) * a.Stored.Stored), tolerance, a.Means?.Right, support);
}
