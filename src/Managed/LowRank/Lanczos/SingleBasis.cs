using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>A basis in single precision: half the bytes of a double one, and twice the numbers in a register.</summary>
internal sealed class SingleBasis(Operand a, int capacity, Job job) : IBasis
{
    private readonly PanelStore _store = new(a.Operator.Columns, capacity);
    private readonly PanelGram? _sparse = PanelGram.Of(a.Operator, job);

    public int Rows => a.Operator.Columns;

    public double Epsilon => 6e-8;

    public void FillWithNoise(Range columns) => _store[columns].FillWithNoise(job);

    public void Write(DenseMatrix block, int first) => _store.From(first, block.Columns).Write(block, job);

    public DenseMatrix Read(Range columns) =>
        _store[columns].Read(job.Temporary(Rows, columns.GetOffsetAndLength(capacity).Length), job);

    public void ApplyGram(Range columns, double root, double unit, int first)
    {
        Panels x = _store[columns], result = _store.From(first, x.Columns);
        if (_sparse is not null)
        {
            _sparse.Apply(1 / Math.Sqrt(a.SquaredNorm * unit), x, -root / unit, result);
            return;
        }

        using Scratch scratch = new();
        DenseMatrix product = scratch.Rent(Rows, x.Columns);
        a.ApplyGram(x.Read(scratch.Rent(Rows, x.Columns), job), product, job, root, unit);
        result.Write(product, job);
    }

    public DenseMatrix Inner(Range left, Range right) => _store[left].TransposeTimes(_store[right], job);

    public void Combine(Range source, DenseMatrix coefficients, int first) =>
        _store[source].Multiply(coefficients, _store.From(first, coefficients.Columns), job);

    public void Dispose()
    {
        _store.Dispose();
        _sparse?.Dispose();
    }
}
