using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Sublinear.Recommendation.Filtering;

/// <summary>
/// A query reads short rows from all over a model that no cache holds, and would wait for each in turn.
/// </summary>
internal static class Prefetch
{
    private const int LineBytes = 64;

    /// <summary>
    /// Starts to load memory that will be read once, so that it displaces nothing that is read often.
    /// </summary>
    public static unsafe void Once<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        fixed (byte* start = MemoryMarshal.AsBytes(values))
        {
            for (int at = 0; Sse.IsSupported && at < values.Length * sizeof(T); at += LineBytes)
            {
                Sse.PrefetchNonTemporal(start + at);
            }
        }
    }
}
