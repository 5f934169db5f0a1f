using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Regression.Constrained;

/// <summary>Anderson acceleration: the combination of recent iterates whose move would be the shortest.</summary>
/// <remarks>Once a projection has settled on a face of the set the iteration is affine, and this is GMRES.</remarks>
internal sealed class Anderson(int length)
{
    private const int Memory = 20;

    // The changes of the move have unit length and are often dependent. This keeps their Gram matrix definite.
    private const double Damping = 1e-12;

    private readonly DenseMatrix _moveChanges = DenseMatrix.Zeros(Memory, length);
    private readonly DenseMatrix _imageChanges = DenseMatrix.Zeros(Memory, length);
    private (DenseMatrix Image, DenseMatrix Move)? _last;
    private int _count;

    public void Forget() => (_last, _count) = (null, 0);

    /// <summary>
    /// Takes in an iterate whose plain successor is state + move, and returns a better guess if it has one.
    /// </summary>
    public DenseMatrix? Extrapolate(DenseMatrix state, DenseMatrix move)
    {
        DenseMatrix image = state.Copy().Add(move);
        if (_last is var (lastImage, lastMove)
            && TensorPrimitives.Distance<double>(move.Values, lastMove.Values) is > 0 and double change)
        {
            int slot = _count++ % Memory;
            move.Copy().Add(lastMove, -1).Scale(1 / change).Values.CopyTo(_moveChanges.WritableRow(slot));
            image.Copy().Add(lastImage, -1).Scale(1 / change).Values.CopyTo(_imageChanges.WritableRow(slot));
        }

        _last = (image, move);
        int known = Math.Min(_count, Memory);
        DenseMatrix changes = _moveChanges.Slice(..known, ..);
        if (known == 0
            || changes.Transposed(Job.Serial).Gram(Job.Serial).AddToDiagonal(Damping)
                .Cholesky(Job.Serial) is not { } r)
        {
            return null;
        }

        DenseMatrix weights = changes.Times(DenseMatrix.OfColumn(move.Packed), Job.Serial);
        Substitute(r, weights.Values);
        DenseMatrix correction = _imageChanges.Slice(..known, ..).TransposeTimes(weights, Job.Serial);
        return image.Copy().Add(new DenseMatrix(state.Rows, state.Columns, correction.Packed), -1);
    }

    /// <summary>
    /// y = (R' R)⁻¹ y. For one short vector, the products behind SolveUpper would cost more than the whole iteration.
    /// </summary>
    private static void Substitute(DenseMatrix r, Span<double> y)
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] /= r[i, i];
            TensorPrimitives.MultiplyAdd(r.Row(i)[(i + 1)..], -y[i], y[(i + 1)..], y[(i + 1)..]);
        }

        for (int i = y.Length - 1; i >= 0; i--)
        {
            y[i] = (y[i] - TensorPrimitives.Dot(r.Row(i)[(i + 1)..], y[(i + 1)..])) / r[i, i];
        }
    }
}
