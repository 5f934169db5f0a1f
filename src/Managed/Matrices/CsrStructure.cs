namespace Sublinear.Matrices;

/// <summary>Checks CSR arrays that come from outside.</summary>
internal static class CsrStructure
{
    public static void Validate(
        int rows, int columns, ReadOnlySpan<long> offsets, ReadOnlySpan<int> indices, int valueCount)
    {
        if (offsets.Length != rows + 1L)
        {
            throw new ArgumentException(
                $"{rows} rows need {rows + 1L} offsets, not {offsets.Length}.", nameof(offsets));
        }

        if (indices.Length != valueCount)
        {
            throw new ArgumentException(
                $"There are {indices.Length} indices and {valueCount} values; each entry needs one of each.",
                nameof(indices));
        }

        if (offsets[0] != 0 || offsets[rows] != valueCount)
        {
            throw new ArgumentException(
                $"The offsets run from {offsets[0]} to {offsets[rows]}; they must run from 0 to {valueCount}.",
                nameof(offsets));
        }

        int[] sorted = [];
        int[]? marks = null;
        for (int row = 0; row < rows; row++)
        {
            if (offsets[row + 1] < offsets[row] || offsets[row + 1] > valueCount)
            {
                throw new ArgumentException(
                    $"Row {row} runs from offset {offsets[row]} to {offsets[row + 1]}; offsets must not fall, or "
                    + $"exceed {valueCount}.",
                    nameof(offsets));
            }

            ReadOnlySpan<int> line = indices[(int)offsets[row]..(int)offsets[row + 1]];
            if (FirstOutOfOrder(line, columns) is null)
            {
                continue;
            }

            // Marking is several times faster than sorting, and is used where the marks take less
            // room than the entries.
            if (columns <= valueCount && MarkDistinct(line, marks ??= new int[columns], row + 1))
            {
                continue;
            }

            sorted = sorted.Length < line.Length ? new int[line.Length] : sorted;
            line.CopyTo(sorted);
            Array.Sort(sorted, 0, line.Length);
            if (FirstOutOfOrder(sorted.AsSpan(0, line.Length), columns) is int column)
            {
                string fault = (uint)column < (uint)columns
                    ? "twice; CsrMatrix.FromTriplets adds up repeats"
                    : $"which is outside [0, {columns})";
                throw new ArgumentException($"Row {row} has the column {column}, {fault}.", nameof(indices));
            }
        }
    }

    private static bool MarkDistinct(ReadOnlySpan<int> line, int[] marks, int mark)
    {
        foreach (int column in line)
        {
            if ((uint)column >= (uint)marks.Length || marks[column] == mark)
            {
                return false;
            }

            marks[column] = mark;
        }

        return true;
    }

    private static int? FirstOutOfOrder(ReadOnlySpan<int> line, int columns)
    {
        int previous = -1;
        foreach (int column in line)
        {
            if (column <= previous || column >= columns)
            {
                return column;
            }

            previous = column;
        }

        return null;
    }
}
