using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank.Checks;

/// <summary>Rows drawn after a fit, and how much of each the fit's vectors V capture.</summary>
/// <param name="Weights">Each row's squared norm.</param>
/// <param name="Masses">The share of ‖A‖² that each row stands for.</param>
/// <param name="Energies">Each row's mass, times the share of the row that lies along each vector.</param>
/// <param name="Shares">The share of each row that all the vectors capture.</param>
internal sealed record FreshRows(double[] Weights, double[] Masses, DenseMatrix Energies, double[] Shares)
{
    public const int Count = 1024;

    /// <summary>‖A V‖² / ‖A‖², if the rows were drawn independently.</summary>
    public Estimate MeanShare => Shares.Length == 0 ? new(1, 0) : Estimate.OfMean(Shares);

    public static FreshRows Draw(SvdProblem problem, DenseMatrix v, Job job) =>
        Of(problem, RowSample.Independent(problem.Source, Count, job), v, job);

    public static FreshRows Of(SvdProblem problem, RowSample sample, DenseMatrix v, Job job)
    {
        double[] masses = [.. sample.Weights.Zip(sample.Scales, (weight, scale) => weight * scale * scale)];
        double total = TensorPrimitives.Sum<double>(masses);
        ILinearOperator rows = problem.OperandOf(sample, job).Operator;
        DenseMatrix energies = rows.Times(v.WithRows(rows.Columns), job).Scale(1 / Math.Sqrt(total));
        double[] shares = Norms.SquaredRows(energies, job);
        TensorPrimitives.Multiply(energies.Values, energies.Values, energies.Values);
        TensorPrimitives.Divide(masses, total, masses);
        TensorPrimitives.Divide(shares, masses, shares);
        TensorPrimitives.MinNumber(shares, 1, shares);
        return new(sample.Weights, masses, energies, shares);
    }
}
