using Sublinear.Matrices;

namespace Sublinear.IO.Delimited;

/// <summary>Reads a table into a dense matrix, with its target column and the names of its rows and columns.</summary>
internal static class TableReader
{
    public static MatrixData Read(Layout layout, ReadContext context)
    {
        TableColumns columns = new(layout, context);
        GrowingArray<double> values = new(context), labels = new(context);
        IdCollector? classes = columns.TargetHoldsText ? new(context) : null;
        IdCollector? rowNames = columns.HasRowNames ? new(context) : null;
        int rows = 0;

        CellReader cells = layout.Cells;
        for (; layout.MoveNext(); rows++)
        {
            ReadContext.RequireShape(rows + 1, layout.Width);
            Span<double> row = values.Append(columns.Candidates.Length).Span;
            for (int c = 0; c < row.Length; c++)
            {
                row[c] = columns.Parse(cells, columns.Candidates[c]);
            }

            if (columns.Target is int target)
            {
                labels.Add(classes is null || cells[target].IsEmpty
                    ? columns.Parse(cells, target)
                    : classes.GetOrAdd(cells[target]));
            }

            if (columns.HasRowNames && IsTotal(cells[0]))
            {
                context.Warn(
                    $"{cells.Place} starts with {Faults.Quote(cells[0])} and was read as a row like any other. " +
                    $"If it sums the others, remove it.");
            }

            rowNames = rowNames?.GetOrAdd(cells[0]) == rows ? rowNames : null;
        }

        int[] kept = rows > 0 ? columns.Settle() : throw Faults.Of($"The file holds a header and no data.");
        MatrixData data = new(Compact(values.Items, rows, columns.Candidates, kept))
        {
            RowIds = rowNames?.ToIdMap(),
            ColumnIds = columns.NamesOf(kept),
            Labels = labels.Items,
            Classes = classes?.ToIdMap(),
        };
        return context.Options.Missing == MissingValues.Error ? data : MissingCells.Repair(data, context);
    }

    private static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell.Equals("total", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("sum", StringComparison.OrdinalIgnoreCase);

    /// <summary>Closes up, in place, the gaps that left-out columns make.</summary>
    private static DenseMatrix Compact(Memory<double> values, int rows, int[] stored, int[] kept)
    {
        int[] places = Array.ConvertAll(kept, column => Array.BinarySearch(stored, column));
        Span<double> cells = values.Span;
        for (int row = 0, next = 0; row < rows && kept.Length < stored.Length; row++)
        {
            foreach (int place in places)
            {
                cells[next++] = cells[(row * stored.Length) + place];
            }
        }

        return new(rows, kept.Length, values[..(rows * kept.Length)]);
    }
}
