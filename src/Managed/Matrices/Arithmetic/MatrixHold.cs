using System.Buffers;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>A matrix held still for native calls.</summary>
/// <remarks>
/// Take and dispose it on one thread. Workers use its view and must not take a hold of their own on a dynamic matrix:
/// that would wait behind a writer who is waiting for this one.
/// </remarks>
internal sealed class MatrixHold(NativeRows view, params IDisposable[] owned) : IDisposable
{
    public NativeRows View => view;

    /// <summary>A dense matrix as a block, which a kernel may write.</summary>
    public unsafe NativeBlock Block =>
        new() { Values = view.Values, Stride = view.Extent, Rows = view.Rows, Columns = view.Columns };

    public static unsafe MatrixHold Csr(
        int columns, ReadOnlyMemory<long> offsets, ReadOnlyMemory<int> indices, ReadOnlyMemory<double> values)
    {
        MemoryHandle pinnedOffsets = offsets.Pin();
        MemoryHandle pinnedIndices = indices.Pin();
        MemoryHandle pinnedValues = values.Pin();
        NativeRows view = new()
        {
            Layout = NativeLayout.Csr,
            Rows = offsets.Length - 1,
            Columns = columns,
            Extent = values.Length,
            Offsets = (long*)pinnedOffsets.Pointer,
            Indices = (int*)pinnedIndices.Pointer,
            Values = (double*)pinnedValues.Pointer,
        };
        return new(view, pinnedOffsets, pinnedIndices, pinnedValues);
    }

    public static unsafe MatrixHold Dense(int rows, int columns, int stride, ReadOnlyMemory<double> values)
    {
        MemoryHandle pinned = values.Pin();
        NativeRows view = new()
        {
            Layout = NativeLayout.Dense,
            Rows = rows,
            Columns = columns,
            Extent = stride,
            Values = (double*)pinned.Pointer,
        };
        return new(view, pinned);
    }

    public void Dispose()
    {
        foreach (IDisposable part in owned)
        {
            part.Dispose();
        }
    }
}
