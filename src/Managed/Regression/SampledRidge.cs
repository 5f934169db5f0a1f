using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Regression;

/// <summary>The regression of a weighted sample of distinct rows, as an estimate of the whole matrix's.</summary>
internal static class SampledRidge
{
    /// <summary>The largest order of a sample's Gram matrix that is worth factoring as a preconditioner.</summary>
    public const int LargestFactor = 4096;

    private const int RowsPerColumn = 50;
    private const int FewestRows = 2000;
    private const int MostRows = 20_000;
    private const int CheckRows = 512;

    // Sampling error dwarfs this, except when the sample is the whole matrix.
    private const double SampleTolerance = 1e-10;

    /// <summary>Fits the first <paramref name="rows"/> rows of a source.</summary>
    public static RidgeResult Fit(
        IRowSource source, int rows, DenseMatrix targets, double lambda, RidgeOptions options, Job job)
    {
        job.Report("Sampling", 0);
        RowSample sample;
        int[] checks = new int[CheckRows];
        Matrix checkRows;
        using (source.Hold())
        {
            Observations.RequireTargets(targets, rows);
            Observations.RequireWeights(options.Weights.Span, rows);
            using FirstRows? first = rows < source.Rows ? new(source, rows) : null;
            sample = Draw(first ?? source, options, job);
            RegressionRows.DrawUniformly(rows, job.Random, checks);
            checkRows = source.Take(checks, null, job);
        }

        sample = Weigh(sample, options.Weights, job);
        DenseMatrix sampledTargets = targets.TakeRows(sample.Indices, sample.Scales, job);
        var problem = RidgeProblem.OfScaled(
            sample.Rows, sampledTargets, options.Intercept ? sample.Scales : null, lambda, job);
        RidgeResult model = problem.ToResult(Solve(problem, options, job));
        Estimate residualNorm = sample.Indices.Length == targets.Rows
            ? model.ResidualNorm
            : EstimateResidual(
                model.Predict(checkRows, options, job.Cancellation), checks, targets, options.Weights, job);
        return model.AsSampled(sample.Indices.Length, residualNorm);
    }

    /// <summary>Draws the rows of a held source, scaled for their chances and not yet for their weights.</summary>
    public static RowSample Draw(IRowSource source, RidgeOptions options, Job job)
    {
        int count = options.Rows ?? (int)Math.Clamp((long)RowsPerColumn * source.Columns, FewestRows, MostRows);
        using RegressionRows rows = new(source, options);
        return RowSample.Distinct(rows, count, job);
    }

    private static RowSample Weigh(RowSample sample, ReadOnlyMemory<double> weights, Job job)
    {
        if (weights.IsEmpty)
        {
            return sample;
        }

        double[] roots = Array.ConvertAll(sample.Indices, row => Math.Sqrt(weights.Span[row]));
        Matrix rows = sample.Rows.TakeRows([.. Enumerable.Range(0, roots.Length)], roots, job);
        return new(sample.Indices, [.. sample.Scales.Zip(roots, (scale, root) => scale * root)], rows);
    }

    /// <summary>
    /// With sampled columns C of the sampled rows S, the paper's answer is S' (C C' + lambda I)⁻¹ B. That is the first
    /// step here. Two or three more, preconditioned in the same way, remove most of the error of sampling the columns.
    /// </summary>
    private static Solution Solve(RidgeProblem problem, RidgeOptions options, Job job)
    {
        if (options.Columns is not int columns || columns >= problem.A.Columns || !problem.IsWide
            || problem.ShortSide > LargestFactor)
        {
            return WholeRidge.Auto(
                problem, options with { Rows = null, Tolerance = options.Tolerance ?? SampleTolerance }, job);
        }

        Preconditioner factor =
            Preconditioner.Of(problem.Tall(job).Sampled(columns, job), problem.Lambda, job) with { Defect = 1 };
        RidgeOptions rough = options with { Tolerance = options.Tolerance ?? SketchedRidge.RoughTolerance };
        return Refinement.Run(problem.Equations(job), factor, rough, job);
    }

    /// <summary>From uniform draws, whose mean weighted squared error is that of all rows.</summary>
    private static Estimate EstimateResidual(
        DenseMatrix predictions, int[] rows, DenseMatrix targets, ReadOnlyMemory<double> weights, Job job)
    {
        DenseMatrix errors = predictions.Add(targets.TakeRows(rows, null, job), -1);
        errors.ScaleRows(Array.ConvertAll(rows, row => weights.IsEmpty ? 1 : Math.Sqrt(weights.Span[row])));
        double norm = errors.FrobeniusNorm;
        if (norm == 0)
        {
            return default;
        }

        Estimate share = Estimate.OfMean(Norms.SquaredRows(errors.Scale(1 / norm), job));
        double value = norm * Math.Sqrt(share.Value * targets.Rows);
        return new(value, value * share.StandardError / (2 * share.Value));
    }
}
