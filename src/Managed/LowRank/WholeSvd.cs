using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>The methods that read the whole matrix.</summary>
internal static class WholeSvd
{
    public const double DefaultTolerance = 1e-3;

    /// <summary>Of each squared value, where passes stand in for a sample or a sketch.</summary>
    public const double LoosestTolerance = 0.1;

    private const double StartTolerance = 0.03;

    public static SvdResult Exact(SvdProblem problem, int rank, double? tolerance, Job job)
    {
        Operand whole = problem.Whole(job);
        job.Report("Factoring", 0);
        return Result(problem, whole, SvdSolution.Direct(whole, rank, job), SvdMethod.Exact, tolerance);
    }

    /// <summary>Iterates from an earlier model, the model of a sample, both or neither.</summary>
    public static SvdResult Refined(SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        using BufferPool pool = new();
        job = job.Borrowing(pool);
        int sampled = 0;
        DenseMatrix? Start()
        {
            if (options.Rows is not int rows || rows > problem.Source.Rows / 2)
            {
                return options.Start?.V;
            }

            Operand sample = SampledSvd.Draw(problem, rows, job);
            sampled = sample.Operator.Rows;
            return SvdSolution.Iterate(sample, rank, options.Start?.V, StartTolerance, job).Spectrum.Vectors;
        }

        Operand whole = problem.Whole(job);
        var fit = SvdSolution.IterateFrom(Start, whole, rank, options.Tolerance ?? DefaultTolerance, job);
        return Result(problem, whole, fit, SvdMethod.Auto, options.Tolerance, sampled);
    }

    /// <summary>The sample of all the rows that are not zero, which needs no draws and no copy.</summary>
    public static SvdResult AsSample(SvdProblem problem, int rank, double tolerance, double loosest, Job job)
    {
        using BufferPool pool = new();
        job = job.Borrowing(pool);
        int rows = problem.Source.AllWeights().Count(weight => weight > 0);
        Operand whole = problem.Whole(job);
        var fit = SvdSolution.Iterate(whole, rank, null, ForEachValue(tolerance, loosest), job);
        return Result(problem, whole, fit, SvdMethod.Sample, tolerance, rows);
    }

    /// <summary>Goes on from a sketch's vectors, which fell short.</summary>
    public static SvdResult AfterSketch(
        SvdProblem problem, Operand whole, SvdSolution sketched, double tolerance, Job job)
    {
        using BufferPool pool = new();
        DenseMatrix start = sketched.Spectrum.Vectors;
        var fit = SvdSolution.Iterate(
            whole, start.Columns, start, ForEachValue(tolerance, LoosestTolerance), job.Borrowing(pool));
        return Result(problem, whole, fit with { Passes = sketched.Passes + fit.Passes }, SvdMethod.Sketch, tolerance);
    }

    /// <summary>
    /// The sum of the values gets a tenth of the tolerance of each, so this leaves it half of its own.
    /// </summary>
    private static double ForEachValue(double ofSum, double loosest) => Math.Min(loosest, 5 * ofSum);

    private static SvdResult Result(
        SvdProblem problem, Operand whole, SvdSolution fit, SvdMethod method, double? tolerance, int sampledRows = 0)
    {
        double energy = TensorPrimitives.SumOfSquares<double>(fit.Spectrum.Values);
        double captured = energy > 0 ? Math.Min(1, energy / whole.SquaredNorm) : 1;
        problem.CountPasses(Math.Max(1, fit.Passes));
        return new(fit.Spectrum, problem.Mean)
        {
            Method = method,
            CapturedEnergy = new(captured, fit.Missing.Upper),
            SampledRows = sampledRows,
            Iterations = fit.Passes,
            Quality = fit.Judge(captured, tolerance ?? DefaultTolerance, problem.EntriesRead),
        };
    }
}
