using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>The matrix (L' X) (R' Y)', for sampled rows L and R. Each is read only when an entry is.</summary>
/// <remarks>
/// An entry is l' (X Y') r for a column of each, so its square is at most ‖l‖² ‖r‖² ‖X Y'‖². That is its weight, and so
/// rows and columns are proposed independently.
/// </remarks>
/// <param name="left">L.</param>
/// <param name="right">R.</param>
/// <param name="middle">X and Y, or null for the product L' R.</param>
internal sealed class FactoredMatrix(
    SampledRows left, SampledRows right, (DenseMatrix X, DenseMatrix Y)? middle) : ISampleQueryMatrix
{
    private readonly double _gain = middle is var (x, y) ? SquaredNormOfProduct(x, y) : 1;

    public long Rows => left.Length;

    public long Columns => right.Length;

    public double TotalWeight => _gain == 0 ? 0 : _gain * left.TotalWeight * right.TotalWeight;

    public ISampleQueryMatrix Transpose => new FactoredMatrix(right, left, middle is var (x, y) ? (y, x) : null);

    public double this[long row, long column] => this.ReadOne(row, column);

    public double RowWeight(long row) => _gain * Math.Pow(left[row], 2) * right.TotalWeight;

    public void ProposeRows(RandomSource random, Span<long> rows) => left.Propose(random, rows);

    public void ProposeInRow(long row, RandomSource random, Span<long> columns) => right.Propose(random, columns);

    public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom((long)rows.Length * columns.Length, values, weights);
        (DenseMatrix down, double[] rowWeights) = Side(left, middle?.X, rows.ToArray(), !weights.IsEmpty);
        (DenseMatrix across, double[] columnWeights) = Side(right, middle?.Y, columns.ToArray(), !weights.IsEmpty);
        down.TransposeTimes(across, Job.Serial).Values.CopyTo(values);
        for (int t = 0; t < rowWeights.Length; t++)
        {
            TensorPrimitives.Multiply(
                columnWeights, _gain * rowWeights[t], weights.Slice(t * columns.Length, columns.Length));
        }
    }

    /// <summary>The given columns of X' L, with the weights of those of L if they are wanted.</summary>
    private static (DenseMatrix Factor, double[] Weights) Side(
        SampledRows rows, DenseMatrix? x, long[] indices, bool weigh)
    {
        RequireRange.Indices(indices, rows.Length, "index");
        if (x is null)
        {
            return (rows.Columns(indices, Job.Serial), weigh ? rows.Entries(indices, weigh, Job.Serial).Weights : []);
        }

        var factor = DenseMatrix.Uninitialized(indices.Length, x.Columns);
        double[] weights = new double[weigh ? indices.Length : 0];
        rows.Combine(indices, x, factor, weights);
        return (factor.Transposed(Job.Serial), weights);
    }

    private static double SquaredNormOfProduct(DenseMatrix x, DenseMatrix y)
    {
        (DenseMatrix xGram, DenseMatrix yGram) = (x.TransposeTimes(x, Job.Serial), y.TransposeTimes(y, Job.Serial));
        return Math.Max(0, TensorPrimitives.Dot<double>(xGram.Values, yGram.Values));
    }
}
