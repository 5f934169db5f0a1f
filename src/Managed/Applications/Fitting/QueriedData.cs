using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>
/// A matrix on sample-and-query access, of which a sample is a submatrix: rows, and columns drawn by their weight in
/// those rows. The scaled submatrix has about the rows' inner products, and a linear model needs nothing else of them.
/// </summary>
internal sealed class QueriedData : TrainingData
{
    // Of a submatrix that no budget asked for, and its side if it is square.
    private const int MostEntries = 1 << 24;
    private const int MostSide = 1 << 12;

    private readonly ISampleQueryMatrix _data;
    private readonly Matrix? _stored;

    public QueriedData(ISampleQueryMatrix data)
    {
        RequireEntries(data.Rows, data.Columns, nameof(data));
        (_data, _stored) = (data, data as Matrix ?? (data as StoredMatrix)?.Matrix);
    }

    public override int FirstSize => 256;

    public override long MostSize => Math.Max(MostSide, MostEntries / Math.Min(_data.Rows, _data.Columns));

    public override double? WholeCost => _stored is null && Entries > MostEntries ? null : PassesPerFit * Entries;

    private double Entries => _stored?.Stored ?? ((double)_data.Rows * _data.Columns);

    public override double Cost(int size) =>
        (double)PassesPerFit * FitsPerCheck * Math.Min(size, _data.Rows) * Math.Min(size, _data.Columns);

    public override TrainingSample Draw(int size, SampleQueryRun run)
    {
        if (_stored is not null && size >= Math.Max(_data.Rows, _data.Columns))
        {
            return new StoredData(_stored, null).Draw(size, run);
        }

        (ISampleQueryMatrix data, Job job) = (run.Counter.Watch(_data), run.Job);
        OuterProductSample rows = StandingFor(data.Rows, DrawRows(data.Rows, [new RowNormsView(data)], size, job));
        OuterProductSample? columns = size >= data.Columns ? null : DrawColumns(new(data, rows), size, job);
        long[] across = columns?.Indices ?? Access.Upto(data.Columns);
        long[] check = DrawCheckRows(data.Rows, job);
        return new(rows, columns, data.Submatrix(rows.Indices, across, job), job)
        {
            Check = (check, data.Submatrix(check, across, job)),
            IsWide = IsWide(data.Columns, Entries),
        };
    }

    /// <summary>
    /// Rescales a sample so that it stands for exactly so many rows. The count that it estimates has an error that all
    /// its rows share, and that no check within it would show.
    /// </summary>
    private static OuterProductSample StandingFor(long height, OuterProductSample rows)
    {
        double[] others = Array.ConvertAll(rows.Scales, scale => Math.Max(0, (scale * scale) - 1));
        double factor = (height - rows.Count) / others.Sum();
        return double.IsFinite(factor)
            ? rows with { Scales = Array.ConvertAll(others, count => Math.Sqrt(1 + (factor * count))) }
            : rows;
    }

    /// <summary>If the rows are zero, any one column says so.</summary>
    private static OuterProductSample DrawColumns(SampledRows rows, int size, Job job) =>
        OuterProductSample.Distinct(rows, size, job) is { Count: > 0 } columns ? columns : OuterProductSample.All(1);
}
