using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>
/// Sums over the columns of a matrix, and work on each by itself. One column, the usual case, runs at
/// the speed of a vector.
/// </summary>
internal static class ColumnArithmetic
{
    /// <summary>The sum of the products of the entries of two packed matrices.</summary>
    public static double Dot(this DenseMatrix a, DenseMatrix b) => TensorPrimitives.Dot<double>(a.Values, b.Values);

    /// <summary>The Frobenius norm of a packed matrix whose entries can be squared.</summary>
    public static double Length(this DenseMatrix a) => Math.Sqrt(a.Dot(a));

    public static double[] ColumnDots(this DenseMatrix a, DenseMatrix b)
    {
        if (a is { Columns: 1, IsPacked: true } && b.IsPacked)
        {
            return [TensorPrimitives.Dot<double>(a.Values, b.Values)];
        }

        double[] dots = new double[a.Columns];
        for (int i = 0; i < a.Rows; i++)
        {
            TensorPrimitives.MultiplyAdd(a.Row(i), b.Row(i), dots, dots);
        }

        return dots;
    }

    public static double[] SquaredColumns(this Matrix a)
    {
        if (a is DenseMatrix dense)
        {
            return dense.ColumnDots(dense);
        }

        CsrMatrix sparse = a.ToCsr();
        ReadOnlySpan<int> columns = sparse.Indices.Span;
        ReadOnlySpan<double> values = sparse.Values.Span;
        double[] squares = new double[a.Columns];
        for (int p = 0; p < values.Length; p++)
        {
            squares[columns[p]] += values[p] * values[p];
        }

        return squares;
    }

    public static double[] ColumnNorms(this DenseMatrix a) => Array.ConvertAll(a.SquaredColumns(), Math.Sqrt);

    /// <summary>a += b diag(factors).</summary>
    public static DenseMatrix AddColumns(this DenseMatrix a, DenseMatrix b, double[] factors)
    {
        if (factors.Length == 1)
        {
            return a.Add(b, factors[0]);
        }

        for (int i = 0; i < a.Rows; i++)
        {
            TensorPrimitives.MultiplyAdd(b.Row(i), factors, a.Row(i), a.WritableRow(i));
        }

        return a;
    }
}
