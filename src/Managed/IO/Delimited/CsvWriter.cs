using System.Buffers;
using System.Globalization;
using Sublinear.IO.Text;
using Sublinear.Matrices;

namespace Sublinear.IO.Delimited;

/// <summary>Writes tables and ratings as CSV that starts no formula in a spreadsheet.</summary>
internal static class CsvWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;|:#\t\r\n ");

    /// <summary>Row ids go in a first column with no name, as pandas writes them, and labels in a last one.</summary>
    public static void WriteTable(TextOutput output, MatrixData data, char separator, Job job)
    {
        Matrix matrix = data.Matrix;
        bool labelled = !data.Labels.IsEmpty;
        if (data.ColumnIds is not null || data.RowIds is not null || labelled)
        {
            IEnumerable<string> names =
                data.ColumnIds?.Take(matrix.Columns)
                    ?? Enumerable.Range(1, matrix.Columns).Select(column => $"x{column}");
            names = data.RowIds is null ? names : names.Prepend("");
            output.Write(string.Join(separator, (labelled ? names.Append("label") : names).Select(Cell)) + "\n");
        }

        DenseRows rows = new(matrix, job);
        for (int row = 0; row < matrix.Rows; row++)
        {
            output.Write(data.RowIds is null ? "" : Cell(data.RowIds[row]) + separator);
            ReadOnlySpan<double> values = rows[row];
            for (int column = 0; column < values.Length; column++)
            {
                output.Write(values[column], labelled || column + 1 < values.Length ? separator : '\n');
            }

            if (labelled)
            {
                double label = data.Labels.Span[row];
                output.Write((data.Classes is null
                    ? label.ToString(CultureInfo.InvariantCulture)
                    : Cell(data.Classes[(int)label])) + "\n");
            }
        }
    }

    /// <summary>Writes a line for each stored entry. Without ids, rows and columns are numbered from 1.</summary>
    public static void WriteRatings(TextOutput output, MatrixData data, char separator, Job job)
    {
        CsrMatrix matrix = data.Matrix.ToCsr();
        string[]? items = data.ColumnIds?.Select(id => Cell(id) + separator).ToArray();
        output.Write($"user{separator}item{separator}rating\n");
        for (int row = 0; row < matrix.Rows; row++)
        {
            DenseRows.ReportRow(job, row, matrix);
            string user = (data.RowIds is null ? $"{row + 1}" : Cell(data.RowIds[row])) + separator;
            ReadOnlySpan<int> indices = matrix.RowIndices(row);
            ReadOnlySpan<double> values = matrix.RowValues(row);
            for (int p = 0; p < indices.Length; p++)
            {
                output.Write(user);
                output.Write(items?[indices[p]] ?? $"{indices[p] + 1}{separator}");
                output.Write(values[p], '\n');
            }
        }
    }

    /// <summary>Text as a cell. Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public static string Cell(string text)
    {
        text = IsFormula(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    public static bool IsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !Numbers.TryParse(text, out _);
}
