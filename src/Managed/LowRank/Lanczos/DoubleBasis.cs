using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>A basis in double precision.</summary>
internal sealed class DoubleBasis(Operand a, int capacity, Job job) : IBasis
{
    private readonly Scratch _memory = new();

    public int Rows => a.Operator.Columns;

    public double Epsilon => 1.2e-16;

    private DenseMatrix All => field ??= _memory.Rent(Rows, capacity);

    public void FillWithNoise(Range columns)
    {
        DenseMatrix target = All.Slice(.., columns);
        DenseMatrix.Noise(Rows, target.Columns, job.Random).CopyTo(target);
    }

    public void Write(DenseMatrix block, int first) => block.CopyTo(All.Slice(.., first..(first + block.Columns)));

    public DenseMatrix Read(Range columns) => All.Slice(.., columns).Copy();

    public void ApplyGram(Range columns, double root, double unit, int first)
    {
        using Scratch scratch = new();
        DenseMatrix source = All.Slice(.., columns);
        DenseMatrix x = scratch.Rent(Rows, source.Columns), product = scratch.Rent(Rows, source.Columns);
        source.CopyTo(x);
        a.ApplyGram(x, product, job, root, unit);
        Write(product, first);
    }

    public DenseMatrix Inner(Range left, Range right) => All.Slice(.., left).TransposeTimes(All.Slice(.., right), job);

    public void Combine(Range source, DenseMatrix coefficients, int first) =>
        All.Slice(.., source).MultiplyTo(coefficients, All.Slice(.., first..(first + coefficients.Columns)), job);

    public void Dispose() => _memory.Dispose();
}
