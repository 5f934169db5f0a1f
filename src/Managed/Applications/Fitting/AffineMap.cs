using System.Numerics.Tensors;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>The map from a row x to x Weights + Offsets.</summary>
internal sealed record AffineMap(DenseMatrix Weights, double[] Offsets)
{
    /// <summary>The map to (x - mean) weights + offsets.</summary>
    public static AffineMap Around(double[] mean, DenseMatrix weights, ReadOnlySpan<double> offsets, Job job) =>
        new(weights, DenseMatrix.OfRow(mean).Times(weights, job).Scale(-1).AddToRows(offsets, 1).ToArray());

    public static AffineMap Read(Snapshot snapshot, string name)
    {
        DenseMatrix weights = snapshot.GetDense($"{name}-weights");
        return new(weights, snapshot.GetNumbers($"{name}-offsets", weights.Columns).ToArray());
    }

    public Snapshot Write(Snapshot snapshot, string name) =>
        snapshot.AddMatrix($"{name}-weights", Weights).AddNumbers($"{name}-offsets", Offsets);

    /// <summary>Maps each row. Sparse rows may have any width: a column that the model lacks counts as zero.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or dense rows have another width.</exception>
    public DenseMatrix Apply(Matrix rows, Job job)
    {
        ArgumentNullException.ThrowIfNull(rows);
        using MatrixHold hold = rows.Hold();
        if (rows is DenseMatrix && rows.Columns != Weights.Rows)
        {
            throw new ArgumentException(
                $"The rows have {rows.Columns} columns, and the model has {Weights.Rows}.", nameof(rows));
        }

        DenseMatrix mapped = rows.Times(Weights.WithRows(rows.Columns), job);
        if (mapped.Stored > 0 && !TensorPrimitives.IsFiniteAll<double>(mapped.Values))
        {
            Norms.RequireWorkable(rows, double.NaN);
        }

        return mapped.AddToRows(Offsets, 1);
    }

    /// <summary>One output for one dense row.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or the row has another length.</exception>
    public double Apply(ReadOnlySpan<double> row, int output)
    {
        Access.RequireSame(row.Length, Weights.Rows, "The model's number of columns and the row's length");
        ReadOnlySpan<double> weights = Weights.Values;
        double sum = Offsets[output];
        for (int j = 0; j < row.Length; j++)
        {
            sum += row[j] * weights[(j * Offsets.Length) + output];
        }

        return double.IsFinite(sum)
            ? sum
            : throw new ArgumentException("An entry of the row is not finite, or is too large.", nameof(row));
    }
}
