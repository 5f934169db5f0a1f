using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>Two products in one pass: the second finds the rows of the first in the cache.</summary>
internal static class FusedProducts
{
    // How much to take at a time: for one vector what fits the first-level cache, and for a block the kernels' tile.
    private const int VectorEntries = 2048;
    private const int BlockRows = 192;

    /// <summary>A' A x. For one vector and a sparse matrix, two plain products are faster than the fused one.</summary>
    public static DenseMatrix NormalTimes(this ILinearOperator a, DenseMatrix x, Job job) =>
        x.Columns == 1 && a.Entries < (long)a.Rows * a.Columns
            ? a.TransposeTimes(a.Times(x, job), job)
            : a.GramTimes(x, job);

    /// <summary>Adds A x to y, and returns A' y.</summary>
    public static DenseMatrix AddAndPullBack(this ILinearOperator a, DenseMatrix x, DenseMatrix y, Job job)
    {
        if (a is ShiftedOperator shifted)
        {
            (DenseMatrix left, DenseMatrix right) =
                (DenseMatrix.OfColumn(shifted.Shift.Left), DenseMatrix.OfColumn(shifted.Shift.Right));
            y.AddProduct(left, right.TransposeTimes(x, job).Scale(-1), job);
            return shifted.Unshifted.AddAndPullBack(x, y, job)
                .AddProduct(right, left.TransposeTimes(y, job).Scale(-1), job);
        }

        if (a is not Matrix { Stored: > 0 } matrix)
        {
            return a.TransposeTimes(y.Add(a.Times(x, job)), job);
        }

        using MatrixHold rows = matrix.Hold(), input = x.Hold(), middle = y.Hold();
        int step = x.Columns > 1
            ? BlockRows
            : (int)Math.Clamp(VectorEntries * (long)a.Rows / matrix.Stored, 1, VectorEntries);
        var result = DenseMatrix.Uninitialized(a.Columns, x.Columns);
        Products.SumOverRows(matrix, 2 * matrix.Stored * x.Columns, result, job, (begin, end, sum) =>
        {
            (NativeRows view, NativeBlock xs, NativeBlock ys) = (rows.View, input.Block, middle.Block);
            for (int first = begin, last; first < end; first = last)
            {
                last = first + Math.Min(step, end - first);
                Native.Multiply(view, first, last, xs, ys, 1).Check();
                Native.MultiplyTransposed(view, first, last, ys, sum).Check();
            }

            return NativeStatus.Ok;
        });
        return result;
    }
}
