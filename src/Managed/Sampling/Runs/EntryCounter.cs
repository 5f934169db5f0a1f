using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>Counts the entries that a job reads, on any thread. Draws and row weights are not entries.</summary>
internal sealed class EntryCounter
{
    private long _total;

    public long Total => Interlocked.Read(ref _total);

    public void Add(long entries) => Interlocked.Add(ref _total, entries);

    /// <summary>The same matrix, whose reads count here, as do those of its transpose.</summary>
    public ISampleQueryMatrix Watch(ISampleQueryMatrix matrix) => new WatchedMatrix(matrix, this);

    /// <summary>The same vector, whose reads count here.</summary>
    public ISampleQueryVector Watch(ISampleQueryVector vector) => new WatchedVector(vector, this);

    private sealed class WatchedMatrix(ISampleQueryMatrix matrix, EntryCounter counter) : ISampleQueryMatrix
    {
        public long Rows => matrix.Rows;

        public long Columns => matrix.Columns;

        public double TotalWeight => matrix.TotalWeight;

        public ISampleQueryMatrix? Transpose => matrix.Transpose is { } turned ? counter.Watch(turned) : null;

        public double this[long row, long column] => this.ReadOne(row, column);

        public double RowWeight(long row) => matrix.RowWeight(row);

        public void ProposeRows(RandomSource random, Span<long> rows) => matrix.ProposeRows(random, rows);

        public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
            matrix.ProposeInRow(row, random, columns);

        public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
        {
            matrix.Read(rows, columns, values, weights);
            counter.Add(values.Length);
        }
    }

    private sealed class WatchedVector(ISampleQueryVector vector, EntryCounter counter) : ISampleQueryVector
    {
        public long Length => vector.Length;

        public double TotalWeight => vector.TotalWeight;

        public double this[long index] => this.ReadOne(index);

        public void Propose(RandomSource random, Span<long> indices) => vector.Propose(random, indices);

        public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
        {
            vector.Read(indices, values, weights);
            counter.Add(values.Length);
        }
    }
}
