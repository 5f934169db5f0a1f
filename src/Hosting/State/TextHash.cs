using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Sublinear.Hosting.State;

/// <summary>A hash that is the same in every process and release.</summary>
internal static class TextHash
{
    public static long Of(ReadOnlySpan<char> text, long seed) =>
        (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text), seed);
}
