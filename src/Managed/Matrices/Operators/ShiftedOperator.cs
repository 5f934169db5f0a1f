using System.Numerics.Tensors;

namespace Sublinear.Matrices;

/// <summary>
/// A - left right', never formed. With ones on the left and column means on the right, it is A centred.
/// </summary>
internal sealed class ShiftedOperator(ILinearOperator a, RankOne shift) : ILinearOperator
{
    private readonly DenseMatrix _left = DenseMatrix.OfColumn(shift.Left);
    private readonly DenseMatrix _right = DenseMatrix.OfColumn(shift.Right);
    private DenseMatrix? _pulledBack;

    public int Rows => a.Rows;

    public int Columns => a.Columns;

    public long? Entries => a.Entries;

    /// <summary>
    /// Whether the shift may dwarf what is left. A fused product would then lose twice the digits that two in turn do.
    /// </summary>
    public bool MayCancel { get; init; }

    public ILinearOperator Unshifted => a;

    public RankOne Shift => shift;

    public void Apply(DenseMatrix x, DenseMatrix result, Job job)
    {
        a.Apply(x, result, job);
        result.AddProduct(_left, _right.TransposeTimes(x, job).Scale(-1), job);
    }

    public void ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job)
    {
        a.ApplyTransposed(y, result, job);
        result.AddProduct(_right, _left.TransposeTimes(y, job).Scale(-1), job);
    }

    // With w = A' left, the product is A'A x - w (right' x) - right (w' x - |left|² right' x).
    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job)
    {
        if (MayCancel)
        {
            this.ApplyInTurn(x, result, job);
            return;
        }

        DenseMatrix w = _pulledBack ??= a.TransposeTimes(_left, job);
        DenseMatrix along = _right.TransposeTimes(x, job).Scale(-1);
        a.ApplyGram(x, result, job);
        result.AddProduct(w, along, job);
        double length = TensorPrimitives.SumOfSquares<double>(shift.Left);
        result.AddProduct(_right, w.TransposeTimes(x, job).Add(along, length).Scale(-1), job);
    }
}
