using System.Diagnostics.CodeAnalysis;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>Draws indices in proportion to the squared entries of A x, by rejection and without forming it.</summary>
/// <remarks>For A with k orthonormal columns, a draw takes k trials on average. Threads may share a sampler.</remarks>
[SuppressMessage(
    "Design", "CA1001", Justification = "Immutable results own samplers, so the handle's finalizer frees the tree.")]
internal sealed class ProductSampler
{
    private readonly DenseMatrix _a;
    private readonly TreeHandle _norms;

    public ProductSampler(DenseMatrix a, Job job)
    {
        _a = a;
        Native.TreeCreate(Norms.SquaredRows(a, job), a.Rows, out _norms).Check();
    }

    /// <summary>Fills <paramref name="indices"/> until the trials run out, and returns how many it drew.</summary>
    public unsafe int Draw(ReadOnlySpan<double> x, RandomSource random, long trials, Span<int> indices)
    {
        RequireRange.Length(x.Length, _a.Columns, "column of the matrix");
        long drawn = 0;
        fixed (double* values = _a.Values)
        {
            NativeBlock block = new() { Values = values, Stride = _a.Columns, Rows = _a.Rows, Columns = _a.Columns };
            Native.TreeDrawProduct(
                _norms, block, x, random.Reserve(trials), trials, indices.Length, indices, new(ref drawn)).Check();
        }

        return (int)drawn;
    }
}
