using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>The SVD of a weighted sample of distinct rows, as an estimate of the whole matrix's.</summary>
internal static class SampledSvd
{
    private const double DefaultTolerance = 0.02;
    private const int FirstRowsPerRank = 25;

    // Of each squared value. Sampling error dwarfs the first, and is about as large as the second.
    private const double FactorTolerance = 0.03;
    private const double LoosestTolerance = 0.1;

    // Samples that grow, and may then give way to the whole matrix, must cost less than the looser tolerance saves on
    // it. So the first two are at most this share of the rows, and the last is not expected to pass the other.
    private const double FirstShare = 1.0 / 64;
    private const double LastShare = 1.0 / 16;

    // A squared value counts for at most this many times all that come after it.
    private const double MostDominance = 4;

    public static SvdResult Solve(SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        double tolerance = options.Tolerance ?? DefaultTolerance;
        bool mayReadAll = options.Columns is null && !(options.Rows < problem.Source.Rows);
        (SvdSolution Fit, int Rows)? sampled = options is { Rows: int budget, Tolerance: null }
            ? mayReadAll ? null : WithBudget(problem, rank, budget, options.Columns, job)
            : WithTolerance(problem, rank, options, mayReadAll, job);
        if (sampled is not (SvdSolution fit, int rows))
        {
            return WholeSvd.AsSample(
                problem, rank, Math.Min(options.Rows is null ? LoosestTolerance : FactorTolerance, 5 * tolerance), job);
        }

        return new(fit.Spectrum, problem.Mean)
        {
            Method = SvdMethod.Sample,
            CapturedEnergy = problem.EstimateEnergy(fit.Spectrum.Vectors, job),
            SampledRows = rows,
            Iterations = fit.Passes,
            Quality = SvdResult.Unmeasured(fit.Converged),
        };
    }

    private static (SvdSolution Fit, int Rows) WithBudget(
        SvdProblem problem, int rank, int rows, int? columns, Job job)
    {
        using BufferPool pool = new();
        job = job.Borrowing(pool);
        Operand sample = Draw(problem, rows, job);
        return (Factor(sample, rank, columns, FactorTolerance, job), sample.Operator.Rows);
    }

    /// <summary>
    /// Doubles the sample until the model of the one before does nearly as well on it as its own. That gap is the old
    /// model's shortfall plus the new one's overfit, which is about three times the new one's shortfall. Null if
    /// reading everything is allowed, and cheaper.
    /// </summary>
    private static (SvdSolution Fit, int Rows)? WithTolerance(
        SvdProblem problem, int rank, SvdOptions options, bool mayReadAll, Job job)
    {
        double tolerance = options.Tolerance ?? DefaultTolerance;
        int budget = options.Rows ?? int.MaxValue, all = problem.Source.Rows;
        long wanted = (long)FirstRowsPerRank * rank;
        bool pays = 2 * wanted <= FirstShare * all;
        for (DenseMatrix? earlier = null; pays || !mayReadAll; wanted *= 2)
        {
            int rows = (int)Math.Min(wanted, budget);
            using BufferPool pool = new();
            Job step = job.Borrowing(pool);
            Operand sample = Draw(problem, rows, step);
            SvdSolution fit = Factor(sample, rank, options.Columns, Math.Min(FactorTolerance, 5 * tolerance), step);
            double? gap = earlier is null ? null : Gap(sample.Operator, earlier, fit.Spectrum.Values, job);
            bool met = gap <= 2 * tolerance || sample.Operator.Rows < rows || rows >= all;
            if (met || rows == budget)
            {
                return (fit with { Converged = met && fit.Converged }, sample.Operator.Rows);
            }

            // The gap falls in proportion to the sample, at best.
            pays = rows * Math.Max(2, (gap ?? 0) / (2 * tolerance)) <= LastShare * all;
            earlier = fit.Spectrum.Vectors;
        }

        return null;
    }

    public static Operand Draw(SvdProblem problem, int rows, Job job)
    {
        job.Report("Sampling", 0);
        return problem.OperandOf(RowSample.Distinct(problem.Source, rows, job), job);
    }

    /// <summary>
    /// The share of a sample's best energy that other vectors miss. A value that dwarfs the rest, as that of one heavy
    /// row does, is found at once; counted in full, it would hide that the others are not.
    /// </summary>
    private static double Gap(ILinearOperator sample, DenseMatrix v, double[] values, Job job)
    {
        double best = TensorPrimitives.SumOfSquares<double>(values);
        double captured = TensorPrimitives.SumOfSquares<double>(sample.Times(v.WithRows(sample.Columns), job).Values);
        double atStake = values.Select(value => value * value).Reverse()
            .Aggregate((after, square) => after > 0 ? after + Math.Min(square, MostDominance * after) : square);
        return (best - captured) / Math.Max(atStake, 1e-12 * best);
    }

    private static SvdSolution Factor(Operand sample, int rank, int? columns, double tolerance, Job job) =>
        columns is int count
            ? FactorColumns(sample, rank, count, tolerance, job)
            : SvdSolution.Iterate(sample, rank, null, tolerance, job);

    /// <summary>
    /// The two-sided form: left vectors come from a sample of the sample's columns, and one product gives V.
    /// </summary>
    private static SvdSolution FactorColumns(Operand sample, int rank, int count, double tolerance, Job job)
    {
        Operand columns = ColumnSample.Draw(sample.Operator, count, job);
        var form = TallForm.OfLeftVectors(sample.Operator);
        return form.Solve(
            sample.SquaredNorm, rank, job, wanted => SvdSolution.Iterate(columns, wanted, null, tolerance, job));
    }
}
