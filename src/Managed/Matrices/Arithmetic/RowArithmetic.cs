using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>Work on the stored entries of a dense or CSR matrix's rows.</summary>
internal static class RowArithmetic
{
    /// <summary>sum += factor times a row.</summary>
    public static void AddRowTo(this Matrix a, int row, double factor, Span<double> sum)
    {
        if (a is DenseMatrix dense)
        {
            TensorPrimitives.MultiplyAdd(dense.Row(row), factor, sum, sum);
            return;
        }

        var sparse = (CsrMatrix)a;
        ReadOnlySpan<int> columns = sparse.RowIndices(row);
        ReadOnlySpan<double> values = sparse.RowValues(row);
        for (int p = 0; p < columns.Length; p++)
        {
            sum[columns[p]] += factor * values[p];
        }
    }

    /// <summary>A copy of diag(rowScales) a diag(columnScales).</summary>
    public static Matrix Scaled(this Matrix a, double[] rowScales, double[] columnScales, Job job)
    {
        Matrix copy = a.TakeRows([.. Enumerable.Range(0, a.Rows)], rowScales, job);
        if (copy is not CsrMatrix sparse)
        {
            return copy.ToDense().ScaleColumns(columnScales);
        }

        ReadOnlySpan<int> columns = sparse.Indices.Span;
        double[] values = sparse.Values.ToArray();
        for (int p = 0; p < values.Length; p++)
        {
            values[p] *= columnScales[columns[p]];
        }

        return CsrMatrix.Trusted(a.Columns, sparse.Offsets, sparse.Indices, values);
    }
}
