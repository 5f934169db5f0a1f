using System.Runtime.InteropServices;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>
/// Owns uninitialized <see cref="Panels"/>. They are not on the managed heap, so those that are never written take no
/// memory, and the rest give theirs back at once.
/// </summary>
internal sealed unsafe class PanelStore : IDisposable
{
    private Panels _all;

    public PanelStore(int rows, int columns)
    {
        long bytes = (long)rows * Panels.Whole(columns) * sizeof(float);
        Buffers.RequireNative(bytes, "The iteration");
        var values = (float*)NativeMemory.AlignedAlloc(checked((nuint)bytes), Panels.Width * sizeof(float));
        Native.AdviseHugePages(values, bytes);
        _all = new(new() { Values = values, Rows = rows, Count = Panels.Whole(columns) / Panels.Width });
    }

    public Panels this[Range columns]
    {
        get
        {
            (int first, int count) = columns.GetOffsetAndLength(_all.Columns);
            return From(first, count);
        }
    }

    /// <inheritdoc cref="Panels.From"/>
    public Panels From(int first, int columns) => _all.From(first, columns);

    public void Dispose()
    {
        NativeMemory.AlignedFree(_all.View.Values);
        _all = default;
    }
}
