namespace Sublinear.Matrices;

/// <summary>A (I - V V') for orthonormal V, never formed.</summary>
internal sealed class DeflatedOperator(ILinearOperator a, DenseMatrix v) : ILinearOperator
{
    public int Rows => a.Rows;

    public int Columns => a.Columns;

    public void Apply(DenseMatrix x, DenseMatrix result, Job job) => a.Apply(Project(x.Copy(), job), result, job);

    public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job)
    {
        a.ApplyTransposed(y, result, job);
        Project(result, job);
    }

    // A's own fused product may expand into terms of the size of what V takes out, and keep their rounding errors.
    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job) => this.ApplyInTurn(x, result, job);

    private DenseMatrix Project(DenseMatrix x, Job job) => x.AddProduct(v, v.TransposeTimes(x, job).Scale(-1), job);
}
