using Sublinear.LowRank.Checks;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>The SVD of a sample of rows, checked on fresh ones.</summary>
/// <param name="Sample">The rows.</param>
/// <param name="Operand">The same as an operator, centred if the problem is.</param>
/// <param name="Solution">Their factors.</param>
/// <param name="Captured">The share of ‖A‖² that the factors capture.</param>
/// <param name="Loss">What they would gain from having every row.</param>
internal sealed record SampleFit(
    RowSample Sample, Operand Operand, SvdSolution Solution, Estimate Captured, SamplingLoss Loss)
{
    private const double MostDominance = 4;

    // A sample grows by the factor that its error calls for, with a margin and within limits.
    private const double Margin = 1.25;
    private const double LeastGrowth = 1.5;
    private const double MostGrowth = 8;

    /// <summary>Draws so many distinct rows, factors them, and checks the factors.</summary>
    public static SampleFit Of(SvdProblem problem, int rows, Func<Operand, SvdSolution> factor, Job job)
    {
        job.Report("Sampling", 0);
        var sample = RowSample.Distinct(problem.Source, rows, job);
        Operand operand = problem.OperandOf(sample, job);
        SvdSolution fit = factor(operand);
        var fresh = FreshRows.Draw(problem, fit.Spectrum.Vectors, job);
        return new(
            sample, operand, fit, fresh.MeanShare,
            SamplingLoss.Of(problem, sample, operand.SquaredNorm, fit, fresh, job));
    }

    /// <summary>
    /// Fits larger and larger samples until one meets the tolerance, more rows would not help, or it has
    /// <paramref name="most"/> rows. Null as soon as it is expected to need more than <paramref name="worthwhile"/>.
    /// </summary>
    public static SampleFit? Grow(
        int rows, int most, double tolerance, Func<int, SampleFit> fitOf, double worthwhile = double.PositiveInfinity)
    {
        for (rows = Math.Min(rows, most); ;)
        {
            SampleFit fit = fitOf(rows);
            double excess = fit.Excess(tolerance);
            if (!(excess > 1) || rows == most)
            {
                return fit;
            }

            // The loss falls in proportion to the sample, more or less.
            if (rows * Math.Max(LeastGrowth, excess) > worthwhile)
            {
                return null;
            }

            rows = (int)Math.Min(most, Math.Ceiling(rows * Math.Clamp(Margin * excess, LeastGrowth, MostGrowth)));
        }
    }

    public SvdResult ToResult(SvdProblem problem, double tolerance, CurFactors? cur = null)
    {
        (Estimate rows, Estimate within) = (Loss.Energy, Solution.Missing);
        Estimate missing = new(rows.Value + within.Value, double.Hypot(rows.StandardError, within.StandardError));
        return new(Solution.Spectrum, problem.Mean)
        {
            Method = cur is null ? SvdMethod.Sample : SvdMethod.Cur,
            Cur = cur,
            CapturedEnergy = Captured,
            SampledRows = Sample.Indices.Length,
            Iterations = Solution.Passes,
            Quality = problem.Judge(Captured.Value, missing, tolerance),
        };
    }

    /// <summary>The loss, or the noise in the values, as a multiple of what the tolerance leaves for it.</summary>
    private double Excess(double tolerance)
    {
        double allowed = tolerance * (Captured.Value + Loss.Energy.Value);
        double room = Math.Max(allowed - Solution.Missing.Upper, allowed / 4);
        return Math.Max(
            Loss.Energy.Upper / Math.Min(room, tolerance * AtStake(MostDominance)),
            Loss.ValueNoise / (tolerance * AtStake(1)));
    }

    /// <summary>
    /// The share that the values hold, if each counts for at most so many times all that come after it. A value that
    /// dwarfs the rest, as that of one heavy row does, is found at once; in full, it would hide that they are not.
    /// </summary>
    private double AtStake(double dominance) => Math.Max(
        1e-12,
        Solution.Spectrum.Values.Select(value => value * value / Operand.SquaredNorm).Reverse()
            .Aggregate((after, square) => after > 0 ? after + Math.Min(square, dominance * after) : square));
}
