using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>The columns at which a model reads a row that is too long to read whole.</summary>
internal sealed record ColumnProbe(long[] Columns, long Width)
{
    public static ColumnProbe Of(TrainingSample sample, ISampleQueryMatrix data) => sample.Columns is { } drawn
        ? new(drawn.Indices, data.Columns)
        : new([.. Enumerable.Range(0, sample.Entries.Columns).Select(column => (long)column)], sample.Entries.Columns);

    /// <exception cref="ArgumentException">The row has another length, or an entry is not finite.</exception>
    public double[] Apply(AffineMap map, ISampleQueryVector row)
    {
        ArgumentNullException.ThrowIfNull(row);
        Access.RequireSame(row.Length, Width, "The model's number of columns and the row's length");
        double[] entries = row.Entries(Columns, weigh: false, Job.Serial).Values;
        return map.Apply(DenseMatrix.OfRow(entries), Job.Serial).ToArray();
    }
}
