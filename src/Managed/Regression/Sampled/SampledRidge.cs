using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Regression;

/// <summary>The regression of a weighted sample of distinct rows, as an estimate of the whole matrix's.</summary>
/// <param name="source">The rows. Those beyond the last target are left out.</param>
/// <param name="local">The matrix itself, if it is in this process.</param>
/// <param name="targets">A row for each row that is fitted.</param>
/// <param name="lambda">The penalty.</param>
/// <param name="options">Validated options.</param>
/// <param name="job">The job.</param>
internal sealed class SampledRidge(
    IRowSource source, Matrix? local, DenseMatrix targets, double lambda, RidgeOptions options, Job job)
{
    /// <summary>The largest order of a sample's Gram matrix that is worth factoring as a preconditioner.</summary>
    public const int LargestFactor = 4096;

    private const int RowsPerColumn = 50;
    private const int FewestRows = 2000;
    private const int MostRows = 20_000;

    // Drawing and copying rows costs several times as much as passing over them.
    private const double LargestShare = 0.25;

    // A larger sample aims at this share of the tolerance, which leaves room for the doubt about its error.
    private const double Aim = 0.5;

    // Sampling error dwarfs this, except when the sample is the whole matrix.
    private const double SampleTolerance = 1e-10;

    private readonly int _rows = local?.RowsFor(targets.Rows) ?? source.Rows;
    private readonly ColumnLengths _columns = new(local);

    // A dynamic matrix knows its row norms, and any other has been read once for them.
    private long _entriesRead = local is null or DynamicMatrix ? 0 : local.Stored;

    /// <summary>Draws the rows of a held source, scaled for their chances and not yet for their weights.</summary>
    public static RowSample Draw(IRowSource source, int count, RidgeOptions options, Job job)
    {
        using RegressionRows rows = new(source, options);
        return RowSample.Distinct(rows, count, job);
    }

    public static int FirstCount(IRowSource source, RidgeOptions options) =>
        options.Rows ?? (int)Math.Clamp((long)RowsPerColumn * source.Columns, FewestRows, MostRows);

    /// <summary>
    /// Fits the caller's budget, or else grows the sample for as long as that beats reading everything.
    /// </summary>
    /// <param name="fitWhole">Fits the matrix by passes over it. Without it, the sample may grow to all rows.</param>
    public RidgeResult Fit(Func<RidgeResult>? fitWhole)
    {
        double count = FirstCount(source, options);
        if (options.HasBudget || count >= _rows)
        {
            return Fit((int)count);
        }

        while (count <= LargestShare * _rows)
        {
            RidgeResult model = Fit((int)count);
            if (model.Converged)
            {
                return model;
            }

            count *= Math.Max(2, Math.Pow(model.Quality.Error / (Aim * options.Goal), 2));
        }

        RidgeResult whole = fitWhole?.Invoke() ?? Fit(_rows);
        long read = whole.Quality.EntriesRead + (fitWhole is null ? 0 : _entriesRead + _columns.EntriesRead);
        return whole.With(new(whole.Quality.Error, options.Goal, whole.Converged, read));
    }

    private RidgeResult Fit(int count)
    {
        job.Report("Sampling", 0);
        (RowSample drawn, FreshRows fresh) = DrawWithCheck(count);
        RowSample sample = Weigh(drawn);
        DenseMatrix sampledTargets = targets.TakeRows(sample.Indices, sample.Scales, job);
        var problem = RidgeProblem.OfScaled(
            sample.Rows, sampledTargets, options.Intercept ? sample.Scales : null, lambda, job);
        Solution solution = Solve(problem);
        RidgeResult model = problem.ToResult(solution, options.Goal);

        (Estimate residualNorm, Estimate error) = (model.ResidualNorm, new(solution.Error, 0));
        if (drawn.Indices.Length < _rows)
        {
            job.Report("Checking", 0);
            (residualNorm, double unseenError) = fresh.Score(model, sample.Indices, targets, options, job);
            error = new SamplingError(problem, solution, drawn.Scales, sample.Scales, unseenError / problem.Unit)
                .Estimate(_columns, _rows, job.WithoutProgress());
        }

        _entriesRead += drawn.Rows.Stored + fresh.Rows.Stored;
        var quality = Quality.Judge(error, options.Goal, _entriesRead + _columns.EntriesRead);
        return model.AsSampled(
            sample.Indices.Length, residualNorm,
            new(quality.Error, options.Goal, quality.Converged && solution.Converged, quality.EntriesRead));
    }

    private (RowSample, FreshRows) DrawWithCheck(int count)
    {
        using IDisposable? hold = source.Hold();
        Observations.RequireTargets(targets, _rows);
        Observations.RequireWeights(options.Weights.Span, _rows);
        using FirstRows? first = _rows < source.Rows ? new(source, _rows) : null;
        return (Draw(first ?? source, count, options, job), FreshRows.Draw(source, _rows, job));
    }

    private RowSample Weigh(RowSample sample)
    {
        if (options.Weights.IsEmpty)
        {
            return sample;
        }

        double[] roots = Array.ConvertAll(sample.Indices, row => Math.Sqrt(options.Weights.Span[row]));
        Matrix rows = sample.Rows.TakeRows([.. Enumerable.Range(0, roots.Length)], roots, job);
        return new(sample.Indices, [.. sample.Scales.Zip(roots, (scale, root) => scale * root)], rows);
    }

    /// <summary>
    /// With sampled columns C of the sampled rows S, the paper's answer is S' (C C' + lambda I)⁻¹ B. That is the first
    /// step here. Two or three more, preconditioned in the same way, remove most of the error of sampling the columns.
    /// </summary>
    private Solution Solve(RidgeProblem problem)
    {
        if (options.Columns is not int columns || columns >= problem.A.Columns || !problem.IsWide
            || problem.ShortSide > LargestFactor)
        {
            return WholeRidge.Auto(problem, options with { Rows = null, Tolerance = SampleTolerance }, job);
        }

        Preconditioner factor =
            Preconditioner.Of(problem.Tall(job).Sampled(columns, job), problem.Lambda, job) with { Defect = 1 };
        return RoughRefinement.Run(problem.Equations(job), factor, options, job);
    }
}
