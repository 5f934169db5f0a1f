namespace Sublinear.Matrices;

/// <summary>A', never formed.</summary>
internal sealed class TransposedOperator(ILinearOperator a) : ILinearOperator
{
    public int Rows => a.Columns;

    public int Columns => a.Rows;

    public long? Entries => a.Entries;

    public void Apply(DenseMatrix x, DenseMatrix result, Job job) => a.ApplyTransposed(x, result, job);

    public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job) => a.Apply(y, result, job);

    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job) => this.ApplyInTurn(x, result, job);
}
