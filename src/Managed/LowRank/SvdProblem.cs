using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>The matrix to factor, centred or not, as samples and as a whole.</summary>
internal sealed class SvdProblem(IRowSource source, Centering? centering = null) : IDisposable
{
    private const int EnergyDraws = 1024;

    public IRowSource Source => source;

    public double[]? Mean => centering?.Mean;

    public static SvdProblem Of(Matrix matrix, bool center, Job job) =>
        center && Centering.Of(matrix, job) is { } centered
            ? new(RowSource.Weighted(centered.Stored, centered.SquaredRows), centered)
            : new(RowSource.Of(matrix, job));

    public Operand Whole(Job job)
    {
        using IDisposable? hold = source.Hold();
        return new(centering?.ToOperator() ?? source.Freeze(job), source.TotalWeight);
    }

    /// <summary>Sampled rows, centred if the problem is.</summary>
    public Operand OperandOf(RowSample sample, Job job) => centering is null
        ? Operand.Of(sample.Rows, job)
        : Operand.Shifted(sample.Rows, sample.Scales, centering.Shift, job);

    /// <summary>
    /// Estimates ‖A V‖² / ‖A‖²: for a row drawn by squared norm, the share of it that V captures has that mean.
    /// </summary>
    public Estimate EstimateEnergy(DenseMatrix v, Job job)
    {
        Operand draws = OperandOf(RowSample.Independent(source, EnergyDraws, job), job);
        if (draws.SquaredNorm == 0)
        {
            return new(1, 0);
        }

        double[] shares = Norms.SquaredRows(draws.Operator.Times(v.WithRows(draws.Operator.Columns), job), job);
        TensorPrimitives.Divide(shares, draws.SquaredNorm / EnergyDraws, shares);
        TensorPrimitives.Min(shares, 1, shares);
        return Estimate.OfMean(shares);
    }

    public void Dispose() => source.Dispose();
}
