using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>The matrix left right', such as centring subtracts.</summary>
internal sealed record RankOne(double[] Left, double[] Right)
{
    /// <summary>The part of each column that lies along a vector. With ones for the vector, it is the mean.</summary>
    public static RankOne Means(ILinearOperator a, double[] along, Job job)
    {
        double length = TensorPrimitives.SumOfSquares<double>(along);
        return new(along, a.TransposeTimes(DenseMatrix.OfColumn(along), job).Scale(1 / length).ToArray());
    }

    public RankOne Transposed() => new(Right, Left);

    /// <summary>Some of the rows, each multiplied by its scale.</summary>
    public RankOne TakeRows(int[] rows, double[] scales) =>
        new([.. rows.Zip(scales, (row, scale) => scale * Left[row])], Right);

    public double[] SquaredColumns()
    {
        double length = TensorPrimitives.SumOfSquares<double>(Left);
        return Array.ConvertAll(Right, entry => length * entry * entry);
    }

    /// <summary>The squared row norms of A - left right': |a|² - 2 left (a . right) + left² |right|².</summary>
    public double[] SquaredRowsOfRest(Matrix a, Job job)
    {
        double[] norms = Norms.SquaredRows(a, job), left = Left;
        Span<double> along = a.Times(DenseMatrix.OfColumn(Right), job).Values;
        double length = TensorPrimitives.SumOfSquares<double>(Right);
        for (int i = 0; i < norms.Length; i++)
        {
            norms[i] = Math.Max(0, norms[i] + (left[i] * ((left[i] * length) - (2 * along[i]))));
        }

        return norms;
    }

    /// <summary>a -= left right'.</summary>
    public DenseMatrix SubtractFrom(DenseMatrix a, Job job) =>
        a.AddProduct(DenseMatrix.OfColumn(Left), DenseMatrix.OfRow(Right).Copy().Scale(-1), job);
}
