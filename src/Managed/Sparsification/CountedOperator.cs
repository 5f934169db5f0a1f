using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>A matrix that counts the passes made over it.</summary>
internal sealed class CountedOperator(Matrix a) : ILinearOperator
{
    public int Rows => a.Rows;

    public int Columns => a.Columns;

    public long EntriesRead { get; private set; }

    public void CountPass() => EntriesRead += a.Stored;

    public void Apply(DenseMatrix x, DenseMatrix result, Job job) => Products.Multiply(Counted(), x, result, job);

    public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job) =>
        Products.MultiplyTransposed(Counted(), y, result, job);

    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job) =>
        Products.MultiplyGram(Counted(), x, result, job);

    private Matrix Counted()
    {
        CountPass();
        return a;
    }
}
