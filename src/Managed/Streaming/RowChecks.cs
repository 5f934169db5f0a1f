namespace Sublinear.Streaming;

/// <summary>Checks a row of a stream before anything is changed.</summary>
internal static class RowChecks
{
    // Any number of squares of this size has a finite sum.
    private const double LargestEntry = 1e140;

    public static void RequireEntries(long row, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, int width)
    {
        if (columns.Length != values.Length)
        {
            throw new ArgumentException($"Row {row} has {columns.Length} columns and {values.Length} values.");
        }

        bool ascending = true;
        for (int p = 0; p < columns.Length; p++)
        {
            if ((uint)columns[p] >= (uint)width)
            {
                throw new ArgumentException($"Row {row} has the column {columns[p]}, which is outside [0, {width}).");
            }

            if (!(Math.Abs(values[p]) <= LargestEntry))
            {
                throw BadValue(row, columns[p], values[p]);
            }

            ascending &= p == 0 || columns[p - 1] < columns[p];
        }

        if (!ascending)
        {
            RequireDistinct(row, columns);
        }
    }

    private static ArgumentException BadValue(long row, int column, double value)
    {
        string advice =
            double.IsFinite(value) ? "it cannot be squared safely, so rescale the rows" : "entries must be finite";
        return new(FormattableString.Invariant($"Entry ({row}, {column}) is {value:G3}; {advice}."));
    }

    private static void RequireDistinct(long row, ReadOnlySpan<int> columns)
    {
        Span<int> sorted = columns.Length <= 256 ? stackalloc int[columns.Length] : new int[columns.Length];
        columns.CopyTo(sorted);
        sorted.Sort();
        for (int p = 1; p < sorted.Length; p++)
        {
            if (sorted[p - 1] == sorted[p])
            {
                throw new ArgumentException($"Row {row} has the column {sorted[p]} twice.");
            }
        }
    }
}
