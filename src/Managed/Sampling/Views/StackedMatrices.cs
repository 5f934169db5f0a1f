using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>Matrices of one shape, one below the other, each scaled to a total weight of 1 unless it is zero.</summary>
internal sealed class StackedMatrices : ISampleQueryMatrix
{
    private readonly ISampleQueryMatrix[] _parts;
    private readonly double[] _scales;
    private readonly StoredVector _present;
    private readonly long _height;

    public StackedMatrices(ISampleQueryMatrix[] parts)
    {
        _parts = parts;
        _height = parts[0].Rows;
        _scales = Array.ConvertAll(parts, part =>
            Access.Workable(part.TotalWeight) is > 0 and double total ? 1 / Math.Sqrt(total) : 0);
        _present = new(Array.ConvertAll(_scales, scale => (double)Math.Sign(scale)));
        Rows = _height <= long.MaxValue / parts.Length
            ? _height * parts.Length
            : throw new ArgumentException("The dimension times the number of matrices must be below 2^63.");
    }

    public long Rows { get; }

    public long Columns => _parts[0].Columns;

    public double TotalWeight => _present.TotalWeight;

    public double this[long row, long column] => this.ReadOne(row, column);

    public double RowWeight(long row) =>
        Math.Pow(_scales[row / _height], 2) * _parts[row / _height].RowWeight(row % _height);

    public void ProposeRows(RandomSource random, Span<long> rows) => _present.ProposeMixture(random, rows, (part, drawn) =>
    {
        _parts[part].ProposeRows(random, drawn);
        TensorPrimitives.Add(drawn, part * _height, drawn);
    });

    public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
        _parts[row / _height].ProposeInRow(row % _height, random, columns);

    // Neighbouring rows of one part are read together.
    public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
    {
        for (int begin = 0, end = 0; begin < rows.Length; begin = end)
        {
            long part = rows[begin] / _height;
            while (end < rows.Length && rows[end] / _height == part)
            {
                end++;
            }

            Range run = (begin * columns.Length)..(end * columns.Length);
            Span<double> runWeights = weights.IsEmpty ? default : weights[run];
            _parts[part].ReadFinite(
                Array.ConvertAll(rows[begin..end].ToArray(), row => row % _height), columns, values[run], runWeights);
            TensorPrimitives.Multiply(values[run], _scales[part], values[run]);
            TensorPrimitives.Multiply(runWeights, _scales[part] * _scales[part], runWeights);
        }
    }
}
