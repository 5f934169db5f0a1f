namespace Sublinear.Matrices;

/// <summary>A - B, never formed.</summary>
internal sealed class DifferenceOperator(ILinearOperator a, ILinearOperator b) : ILinearOperator
{
    public int Rows => a.Rows;

    public int Columns => a.Columns;

    public void Apply(DenseMatrix x, DenseMatrix result, Job job)
    {
        a.Apply(x, result, job);
        result.Add(b.Times(x, job), -1);
    }

    public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job)
    {
        a.ApplyTransposed(y, result, job);
        result.Add(b.TransposeTimes(y, job), -1);
    }

    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job) =>
        ApplyTransposed(this.Times(x, job), result, job);
}
