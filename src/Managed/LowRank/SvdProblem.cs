using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>The matrix to factor, centred or not, as samples and as a whole. It counts the entries read.</summary>
/// <param name="source">The rows.</param>
/// <param name="entries">How many entries a pass reads.</param>
/// <param name="centering">The means to subtract, if any.</param>
internal sealed class SvdProblem(IRowSource source, long entries, Centering? centering = null) : IDisposable
{
    // For the norms, the means, and the norms again.
    private const int PassesToCenter = 4;

    public IRowSource Source => source;

    public double[]? Mean => centering?.Means.Right;

    public long EntriesRead { get; private set; }

    public static SvdProblem Of(Matrix matrix, bool center, Job job)
    {
        SvdProblem problem = center && Centering.Of(matrix, job) is { } centered
            ? new(RowSource.Weighted(centered.Stored, centered.SquaredRows(job)), centered.Stored.Stored, centered)
            : new(RowSource.Of(matrix, job), matrix.Stored);
        problem.CountPasses(center ? PassesToCenter : RowSource.Passes(matrix));
        return problem;
    }

    public void CountPasses(int passes) => EntriesRead += passes * entries;

    public Operand Whole(Job job)
    {
        using IDisposable? hold = source.Hold();
        return new(centering?.ToOperator() ?? source.Freeze(job), source.TotalWeight);
    }

    /// <summary>Sampled rows, centred if the problem is.</summary>
    public Operand OperandOf(RowSample sample, Job job)
    {
        EntriesRead += sample.Rows.Stored;
        return centering is null
            ? Operand.Of(sample.Rows, job)
            : Operand.Shifted(sample.Rows, centering.Shift with { Left = sample.Scales }, job);
    }

    /// <summary>
    /// The quality of vectors that capture one share of ‖A‖², where the best would capture another more.
    /// </summary>
    public Quality Judge(double captured, Estimate missing, double tolerance)
    {
        double best = Math.Max(captured + missing.Value, double.Epsilon);
        return Quality.Judge(new(missing.Value / best, missing.StandardError / best), tolerance, EntriesRead);
    }

    public void Dispose() => source.Dispose();
}
