namespace Sublinear.Matrices;

/// <summary>diag(RowScales) A diag(ColumnScales), never formed. Empty scales are all 1.</summary>
internal sealed record ScaledOperator(
    Matrix Matrix, ReadOnlyMemory<double> RowScales, ReadOnlyMemory<double> ColumnScales) : ILinearOperator
{
    public int Rows => Matrix.Rows;

    public int Columns => Matrix.Columns;

    public long? Entries => Matrix.Stored;

    public ScaledOperator Transposed(Job job) => new(Matrix.Transposed(job), ColumnScales, RowScales);

    public void Apply(DenseMatrix x, DenseMatrix result, Job job)
    {
        using Scratch scratch = new();
        Products.Multiply(Matrix, ScaledCopy(x, ColumnScales, scratch), result, job);
        Scale(result, RowScales);
    }

    public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job)
    {
        using Scratch scratch = new();
        Products.MultiplyTransposed(Matrix, ScaledCopy(y, RowScales, scratch), result, job);
        Scale(result, ColumnScales);
    }

    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job) => this.ApplyInTurn(x, result, job);

    private static DenseMatrix ScaledCopy(DenseMatrix block, ReadOnlyMemory<double> scales, Scratch scratch)
    {
        if (scales.IsEmpty)
        {
            return block;
        }

        DenseMatrix copy = scratch.Rent(block.Rows, block.Columns);
        block.CopyTo(copy);
        return Scale(copy, scales);
    }

    private static DenseMatrix Scale(DenseMatrix block, ReadOnlyMemory<double> scales) =>
        scales.IsEmpty ? block : block.ScaleRows(scales.Span);
}
