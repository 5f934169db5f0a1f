using Microsoft.Data.Analysis;
using Microsoft.ML;
using Sublinear.Matrices;

namespace Sublinear.ML;

/// <summary>Reads ML.NET's data as matrices.</summary>
public static class DataViewMatrices
{
    /// <summary>Copies columns of an <see cref="IDataView"/> or a <see cref="DataFrame"/>, in one pass.</summary>
    /// <param name="data">The data. Each of its rows becomes a row of the matrix.</param>
    /// <param name="columns">
    /// The columns to put side by side: numbers, Booleans (as 0 and 1) and fixed-size vectors of either. With no
    /// names, all such columns are taken, a label among them.
    /// </param>
    /// <returns>A <see cref="CsrMatrix"/> if any vector is sparse, and otherwise a <see cref="DenseMatrix"/>.</returns>
    /// <exception cref="ArgumentException">
    /// A column is unknown or of another type, a vector has the wrong length, or a value is missing or not finite.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The matrix would not fit in memory.</exception>
    public static Matrix ToMatrix(this IDataView data, params string[] columns)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(columns);
        NumericColumn[] chosen = Choose(data.Schema, columns);
        if (data is DataFrame frame)
        {
            Array.ForEach(chosen, column => RequireNoNull(frame.Columns[column.Source.Index], nameof(data)));
        }

        RowCollector rows = new(chosen.Sum(column => (long)column.Width), nameof(data));
        using DataViewRowCursor cursor = data.GetRowCursor(chosen.Select(column => column.Source));
        Action[] readers = Array.ConvertAll(chosen, column => column.Reader(cursor, rows));
        while (cursor.MoveNext())
        {
            Array.ForEach(readers, read => read());
            rows.EndRow();
        }

        return rows.ToMatrix();
    }

    private static NumericColumn[] Choose(DataViewSchema schema, string[] columns)
    {
        NumericColumn[] usable =
            [.. schema.Where(column => !column.IsHidden).Select(NumericColumn.Of).OfType<NumericColumn>()];
        return columns.Length > 0 ? Array.ConvertAll(columns, Named)
            : usable.Length > 0 ? usable
            : throw Refusal("There is nothing to read");

        NumericColumn Named(string name) =>
            Array.Find(usable, column => column.Source.Name == name) ?? throw Refusal(
                schema.GetColumnOrNull(name ?? "") is { } column
                    ? $"The column '{name}' is of the type {column.Type}"
                    : $"There is no column '{name}'");

        ArgumentException Refusal(string fault) => new(
            $"{fault}. A matrix takes numbers, Booleans and vectors of a fixed size ([VectorType(size)]), and the data "
            + $"has {string.Join(", ", usable.Select(each => $"'{each.Source.Name}'").DefaultIfEmpty("none"))}.",
            nameof(columns));
    }

    // A frame's cursor would give a null as 0.
    private static void RequireNoNull(DataFrameColumn column, string argument)
    {
        for (long row = 0; column.NullCount > 0 && row < column.Length; row++)
        {
            if (column[row] is null)
            {
                throw new ArgumentException(
                    $"Row {row} of the column '{column.Name}' is null; call FillNulls or DropNulls.", argument);
            }
        }
    }
}
