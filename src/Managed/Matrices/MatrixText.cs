using System.Globalization;

namespace Sublinear.Matrices;

/// <summary>Describes a matrix for people, at a cost that does not grow with its number of rows.</summary>
internal static class MatrixText
{
    private const int MostShown = 6;
    private const string More = "...";

    /// <summary>Such as "CsrMatrix 1,000 x 20, 350 stored entries".</summary>
    public static string Heading(Matrix a) => string.Create(
        CultureInfo.InvariantCulture,
        $"{a.GetType().Name} {a.Rows:N0} x {a.Columns:N0}{(a is DenseMatrix ? "" : Entries(a.Stored))}");

    /// <summary>The first rows and columns, aligned, a row a line.</summary>
    public static IEnumerable<string> Corner(Matrix a)
    {
        (int rows, int columns) = (a.Rows, a.Columns);
        int height = columns == 0 ? 0 : Math.Min(rows, MostShown), width = Math.Min(columns, MostShown);
        string[][] cells = [.. Enumerable.Range(0, height).Select(Cells)];
        IEnumerable<string> lines =
            cells.Select(line => string.Concat(line.Select(Pad)) + (columns > width ? $"  {More}" : ""));
        return height > 0 && rows > height ? lines.Append($"  {More}") : lines;

        string[] Cells(int row) =>
            [.. Enumerable.Range(0, width).Select(column => FormattableString.Invariant($"{a[row, column]:G6}"))];

        string Pad(string cell, int column) => cell.PadLeft(2 + cells.Max(line => line[column].Length));
    }

    private static string Entries(long count) =>
        string.Create(CultureInfo.InvariantCulture, $", {count:N0} stored {(count == 1 ? "entry" : "entries")}");
}
