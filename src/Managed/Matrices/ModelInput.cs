using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>Checks the rows that a fitted model is applied to.</summary>
internal static class ModelInput
{
    /// <summary>Sparse rows may end early, since what they lack is zero. Dense ones may not.</summary>
    public static void RequireWidth(Matrix rows, int columns, string name) => Require.That(
        rows is not DenseMatrix || rows.Columns >= columns,
        $"The rows have {rows.Columns} columns, and the model has {columns}.", name);

    public static void RequireSparseRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        RequireRange.Length(values.Length, columns.Length, "column");
        for (int p = 0; p < columns.Length; p++)
        {
            RequireEntry(columns[p], values[p]);
        }
    }

    public static void RequireEntry(int column, double value)
    {
        if (column < 0 || !double.IsFinite(value))
        {
            throw BadEntry(column, value);
        }
    }

    /// <summary>Returns a product of the rows if it is finite, and otherwise names their entry at fault.</summary>
    public static DenseMatrix Finite(DenseMatrix product, Matrix rows)
    {
        if (product.Stored > 0 && !TensorPrimitives.IsFiniteAll<double>(product.Values))
        {
            Norms.RequireWorkable(rows, double.NaN);
        }

        return product;
    }

    private static ArgumentException BadEntry(int column, double value) => new(FormattableString.Invariant(
        $"Column {column} has the value {value}; columns start at 0, and values are finite."));
}
