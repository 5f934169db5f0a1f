using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>The methods that read the whole matrix.</summary>
internal static class WholeSvd
{
    public const double DefaultTolerance = 1e-3;
    private const double StartTolerance = 0.03;

    public static SvdResult Exact(SvdProblem problem, int rank, Job job)
    {
        Operand whole = problem.Whole(job);
        job.Report("Factoring", 0);
        return Result(problem, whole, SvdSolution.Direct(whole, rank, job), SvdMethod.Exact, 0);
    }

    public static SvdResult Refined(SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        using BufferPool pool = new();
        job = job.Borrowing(pool);
        (DenseMatrix? start, int sampled) = Start(problem, rank, options, job);
        Operand whole = problem.Whole(job);
        var fit = SvdSolution.Iterate(whole, rank, start, options.Tolerance ?? DefaultTolerance, job);
        return Result(problem, whole, fit, SvdMethod.Auto, sampled);
    }

    /// <summary>The sample of all the rows that are not zero, which needs no draws and no copy.</summary>
    public static SvdResult AsSample(SvdProblem problem, int rank, double tolerance, Job job)
    {
        using BufferPool pool = new();
        job = job.Borrowing(pool);
        int rows = problem.Source.AllWeights().Count(weight => weight > 0);
        Operand whole = problem.Whole(job);
        return Result(problem, whole, SvdSolution.Iterate(whole, rank, null, tolerance, job), SvdMethod.Sample, rows);
    }

    /// <summary>
    /// What the caller asked to start from: an earlier model, the model of a sample, both or neither.
    /// </summary>
    private static (DenseMatrix? Start, int SampledRows) Start(
        SvdProblem problem, int rank, SvdOptions options, Job job)
    {
        if (options.Rows is not int rows || rows > problem.Source.Rows / 2)
        {
            return (options.Start?.V, 0);
        }

        Operand sample = SampledSvd.Draw(problem, rows, job);
        SvdSolution fit = SvdSolution.Iterate(sample, rank, options.Start?.V, StartTolerance, job);
        return (fit.Spectrum.Vectors, sample.Operator.Rows);
    }

    private static SvdResult Result(
        SvdProblem problem, Operand whole, SvdSolution fit, SvdMethod method, int sampledRows)
    {
        double captured = TensorPrimitives.SumOfSquares<double>(fit.Spectrum.Values);
        return new(fit.Spectrum, problem.Mean)
        {
            Method = method,
            CapturedEnergy = new(captured > 0 ? Math.Min(1, captured / whole.SquaredNorm) : 1, fit.MissingShare),
            SampledRows = sampledRows,
            Iterations = fit.Passes,
            Quality = SvdResult.Unmeasured(fit.Converged),
        };
    }
}
