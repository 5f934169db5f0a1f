using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>Carries out <see cref="ReadOptions.Missing"/> on a matrix in which bad cells are not finite.</summary>
internal static class MissingCells
{
    public static MatrixData Repair(MatrixData data, ReadContext context)
    {
        var matrix = (DenseMatrix)data.Matrix;
        ReadOnlyMemory<double> labels = data.Labels;
        bool dropAll = context.Options.Missing == MissingValues.Drop;

        // A made-up label would be learned as a fact, so a row without one is left out whatever the choice.
        int[] kept = [.. Enumerable.Range(0, matrix.Rows).Where(row =>
            (labels.IsEmpty || double.IsFinite(labels.Span[row])) && (!dropAll || AreFinite(matrix.Row(row))))];
        if (kept.Length == 0)
        {
            throw Faults.Of($"Every row has an empty or bad cell, so none is left.");
        }

        if (kept.Length < matrix.Rows)
        {
            context.Warn(
                $"Rows left out for an empty or bad {(dropAll ? "cell" : "target")}: {matrix.Rows - kept.Length:N0} " +
                $"of {matrix.Rows:N0}.");
        }

        data = data.Keep(kept, context.Job);
        Fill((DenseMatrix)data.Matrix, context);
        return data;
    }

    /// <summary>Puts zero or the column's mean in each bad cell.</summary>
    public static void Fill(DenseMatrix matrix, ReadContext context)
    {
        Span<double> values = matrix.Values;
        if (AreFinite(values))
        {
            return;
        }

        bool mean = context.Options.Missing == MissingValues.Mean;
        double[] fills = mean ? Means(values, matrix.Columns) : new double[matrix.Columns];
        int filled = 0;
        for (int at = 0; at < values.Length; at++)
        {
            if (!double.IsFinite(values[at]))
            {
                values[at] = fills[at % fills.Length];
                filled++;
            }
        }

        context.Warn($"Empty or bad cells filled with {(mean ? "their column's mean" : "zero")}: {filled:N0}.");
    }

    /// <summary>The place of the first value that is not finite, or -1.</summary>
    public static int FirstBad(ReadOnlySpan<double> values)
    {
        for (int at = AreFinite(values) ? values.Length : 0; at < values.Length; at++)
        {
            if (!double.IsFinite(values[at]))
            {
                return at;
            }
        }

        return -1;
    }

    private static bool AreFinite(ReadOnlySpan<double> values) =>
        values.IsEmpty || TensorPrimitives.IsFiniteAll(values);

    // Each term is divided before it is added, so that large entries cannot overflow.
    private static double[] Means(ReadOnlySpan<double> values, int columns)
    {
        double[] means = new double[columns];
        int[] counts = new int[columns];
        for (int at = 0; at < values.Length; at++)
        {
            if (double.IsFinite(values[at]))
            {
                int column = at % columns, count = ++counts[column];
                means[column] += (values[at] / count) - (means[column] / count);
            }
        }

        return Array.IndexOf(counts, 0) is >= 0 and int empty
            ? throw Faults.Of($"Column {empty + 1} has no number to take a mean of.")
            : means;
    }
}
