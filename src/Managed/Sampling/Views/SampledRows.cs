using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>
/// Scaled rows R of a matrix, which are never copied. As a vector it has the weights of R's columns, and so it bounds
/// every combination of them: (R' x)[j]² ≤ ‖x‖² weight[j].
/// </summary>
internal sealed class SampledRows(ISampleQueryMatrix matrix, OuterProductSample sample) : ISampleQueryVector
{
    // Columns are read in blocks of about this many entries, which stay in the cache.
    private const int BlockEntries = 1 << 15;
    private const long WorkPerEntry = 16;

    public OuterProductSample Sample => sample;

    public long Length => matrix.Columns;

    public double TotalWeight => RowNorms.TotalWeight;

    // Made on first use, because the rows of a transpose can be read even when they cannot be sampled.
    private StoredVector RowNorms =>
        field ??= new([.. sample.Indices.Zip(sample.Scales, (row, scale) => scale * Math.Sqrt(matrix.RowWeight(row)))]);

    public double this[long index] => this.ReadOne(index);

    public void Propose(RandomSource random, Span<long> indices) =>
        RowNorms.ProposeMixture(random, indices, (t, part) => matrix.ProposeInRow(sample.Indices[t], random, part));

    public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom(indices.Length, values, weights);
        Combine(indices, DenseMatrix.Zeros(sample.Count, 0), DenseMatrix.Zeros(indices.Length, 0), values);
        values[..weights.Length].CopyTo(weights);
        TensorPrimitives.Sqrt(values, values);
    }

    /// <summary>The given columns of R.</summary>
    public DenseMatrix Columns(long[] columns, Job job) =>
        matrix.Submatrix(sample.Indices, columns, job).ScaleRows(sample.Scales);

    /// <summary>The given rows of R' X.</summary>
    public DenseMatrix Combine(long[] columns, DenseMatrix x, Job job)
    {
        var result = DenseMatrix.Uninitialized(columns.Length, x.Columns);
        job.ForRanges(columns.Length, WorkPerEntry * sample.Count * columns.Length, (begin, end) =>
            Combine(columns.AsSpan(begin..end), x, result.Slice(begin..end, ..), default));
        return result;
    }

    /// <summary>
    /// Writes the given rows of R' X and, unless the span is empty, the weights of those columns of R.
    /// </summary>
    public void Combine(ReadOnlySpan<long> columns, DenseMatrix x, DenseMatrix result, Span<double> weights)
    {
        RequireRange.Indices(columns, Length, "index");
        weights.Clear();
        if (sample.Count == 0)
        {
            result.Clear();
            return;
        }

        DenseMatrix scaled = x.Copy().ScaleRows(sample.Scales);
        int width = Math.Max(64, BlockEntries / sample.Count);
        for (int begin = 0; begin < columns.Length; begin += width)
        {
            Range part = begin..Math.Min(begin + width, columns.Length);
            using Scratch scratch = new();
            DenseMatrix block = scratch.Rent(sample.Count, columns[part].Length);
            DenseMatrix blockWeights = scratch.Rent(weights.IsEmpty ? 0 : block.Rows, block.Columns);
            matrix.ReadFinite(sample.Indices, columns[part], block.Values, blockWeights.Values);
            if (x.Columns > 0)
            {
                Products.MultiplyTransposed(block, scaled, result.Slice(part, ..), Job.Serial);
            }

            for (int t = 0; t < blockWeights.Rows; t++)
            {
                TensorPrimitives.MultiplyAdd(
                    blockWeights.Row(t), sample.Scales[t] * sample.Scales[t], weights[part], weights[part]);
            }
        }
    }
}

/// <summary>The vector R' x, for sampled rows R.</summary>
internal sealed class RowCombination(SampledRows rows, DenseMatrix x) : ISampleQueryVector
{
    private readonly double _squaredNorm = TensorPrimitives.SumOfSquares<double>(x.Values);

    public long Length => rows.Length;

    public double TotalWeight => _squaredNorm == 0 ? 0 : _squaredNorm * rows.TotalWeight;

    public double this[long index] => this.ReadOne(index);

    public void Propose(RandomSource random, Span<long> indices) => rows.Propose(random, indices);

    public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom(indices.Length, values, weights);
        var result = DenseMatrix.Uninitialized(indices.Length, 1);
        rows.Combine(indices, x, result, weights);
        result.Values.CopyTo(values);
        TensorPrimitives.Multiply(weights, _squaredNorm, weights);
    }
}
