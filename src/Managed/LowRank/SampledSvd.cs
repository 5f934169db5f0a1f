using Sublinear.Interop;
using Sublinear.LowRank.Checks;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>The SVD of a weighted sample of distinct rows, as an estimate of the whole matrix's.</summary>
internal static class SampledSvd
{
    public const int FirstRowsPerRank = 25;
    private const double DefaultTolerance = 0.02;

    // Of each squared value. Sampling error dwarfs it.
    private const double FactorTolerance = 0.03;

    // Samples that grow, and may then give way to the whole matrix, must cost less than the looser tolerance saves on
    // it. So the first is at most this share of the rows, and the last is not expected to pass the other.
    private const double FirstShare = 1.0 / 128;
    private const double LastShare = 1.0 / 16;

    public static SvdResult Solve(SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        double tolerance = options.Tolerance ?? DefaultTolerance;
        int all = problem.Source.Rows, most = Math.Min(options.Rows ?? all, all);
        int first = options is { Rows: not null, Tolerance: null }
            ? most
            : (int)Math.Min((long)FirstRowsPerRank * rank, most);
        SampleFit FitOf(int rows)
        {
            // The sampled rows go back to the pool: only their factors and their number are used after this.
            using BufferPool pool = new();
            Job step = job.Borrowing(pool);
            return SampleFit.Of(problem, rows, sample => Factor(sample, rank, options.Columns, tolerance, step), step);
        }

        bool mayReadAll = options.Columns is null && most == all;
        SampleFit? fit = !mayReadAll ? SampleFit.Grow(first, most, tolerance, FitOf)
            : first <= FirstShare * all ? SampleFit.Grow(first, most, tolerance, FitOf, LastShare * all)
            : null;
        return fit?.ToResult(problem, tolerance) ?? WholeSvd.AsSample(
            problem, rank, tolerance, options.Rows is null ? WholeSvd.LoosestTolerance : FactorTolerance, job);
    }

    public static Operand Draw(SvdProblem problem, int rows, Job job)
    {
        job.Report("Sampling", 0);
        return problem.OperandOf(RowSample.Distinct(problem.Source, rows, job), job);
    }

    private static SvdSolution Factor(Operand sample, int rank, int? columns, double tolerance, Job job)
    {
        double ofEach = Math.Min(FactorTolerance, 2 * tolerance);
        if (columns is not int count)
        {
            return SvdSolution.Iterate(sample, rank, null, ofEach, job);
        }

        SvdSolution fit = ColumnSample.Factor(sample, rank, count, ofEach, job).Solution;
        return fit with { Missing = KrylovCheck.Of(sample, fit.Spectrum.Vectors, tolerance, job).Missing };
    }
}
