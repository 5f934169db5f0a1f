using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>The first rows of a held source. It costs time in proportion to the rows that it leaves out.</summary>
internal sealed class FirstRows : IRowSource
{
    private readonly IRowSource _source;

    // Only if the later rows have most of the weight. Otherwise a draw of one of them is just made again.
    private readonly SamplingTree? _tree;

    public FirstRows(IRowSource source, int rows)
    {
        (_source, Rows) = (source, rows);
        double later = TensorPrimitives.Sum<double>(source.Weights([.. Enumerable.Range(rows, source.Rows - rows)]));
        _tree = later > source.TotalWeight / 2 ? new(AllWeights()) : null;
        TotalWeight = _tree?.Total ?? source.TotalWeight - later;
    }

    public int Rows { get; }

    public int Columns => _source.Columns;

    public double TotalWeight { get; }

    public IDisposable? Hold() => null;

    public void Draw(RandomSource random, Span<int> rows)
    {
        _tree?.Draw(random, rows);
        while (_tree is null && !rows.IsEmpty)
        {
            _source.Draw(random, rows);
            int kept = 0;
            foreach (int row in rows)
            {
                rows[kept] = row;
                kept += row < Rows ? 1 : 0;
            }

            rows = rows[kept..];
        }
    }

    public double[] Weights(int[] rows) => _source.Weights(rows);

    public double[] AllWeights() => _source.AllWeights()[..Rows];

    public Matrix Take(int[] rows, double[]? scales, Job job) => _source.Take(rows, scales, job);

    public ILinearOperator Freeze(Job job) => Take([.. Enumerable.Range(0, Rows)], null, job);

    public void Dispose() => _tree?.Dispose();
}
