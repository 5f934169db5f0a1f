using System.Numerics.Tensors;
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
            return OfScaled(matrix, targets, options.Intercept ? Centering.Ones(matrix.Rows) : null, lambda, job);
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

/// <summary>The right-hand sides, weighted, centred, and in units that let them be squared.</summary>
/// <param name="B">The targets in that form.</param>
/// <param name="Means">What centring took from each.</param>
/// <param name="Unit">The power of two by which they were divided.</param>
internal sealed record Targets(DenseMatrix B, double[] Means, double Unit)
{
    public static Targets Of(DenseMatrix scaled, double[]? scales, Job job)
    {
        DenseMatrix b = scaled.Copy();
        double largest = b.Stored == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(b.Values));
        Require.That(double.IsFinite(largest), "The weighted targets overflow; rescale them.");
        double unit = largest == 0 ? 1 : Math.ScaleB(1, Math.Max(Math.ILogB(largest), -1000));
        b.Scale(1 / unit);
        if (scales is null)
        {
            return new(b, new double[b.Columns], unit);
        }

        double[] means = b.MeansAlong(scales, job);
        return new(new RankOne(scales, means).SubtractFrom(b, job), means, unit);
    }

    /// <summary>Returns to the caller's units, and recovers the intercepts.</summary>
    public RidgeResult ToResult(Solution solution, double tolerance, double[]? columnMeans, ColumnSupport support)
    {
        DenseMatrix intercepts = DenseMatrix.OfRow(Means).Copy();
        if (columnMeans is not null)
        {
            intercepts.Add(DenseMatrix.OfRow(columnMeans).Times(solution.X, Job.Serial), -1);
        }

        DenseMatrix x = solution.X.Copy().Scale(Unit);
        Require.That(
            TensorPrimitives.IsFiniteAll<double>(intercepts.Scale(Unit).Values)
                && (x.Stored == 0 || TensorPrimitives.IsFiniteAll<double>(x.Values)),
            "The coefficients overflow; rescale the matrix or the targets.");
        return new(support, x, intercepts.ToArray())
        {
            Method = solution.Method,
            ResidualNorm = new(Unit * solution.ResidualNorm, 0),
            Rank = solution.Preconditioner.Rank,
            Iterations = solution.Iterations,
            Quality = new(solution.Error, tolerance, solution.Converged, solution.EntriesRead),
        };
    }
}
