using System.Runtime.InteropServices;
using Sublinear.Interop;

namespace Sublinear.IO;

/// <summary>The element type of a snapshot's section. The numbers are stored.</summary>
internal enum SectionType : uint
{
    Byte = 1,
    Utf16 = 2,
    Int32 = 3,
    Int64 = 4,
    Float64 = 5,
}

/// <summary>One array of a snapshot, whatever its element type.</summary>
internal abstract class Section
{
    public abstract SectionType Type { get; }

    public abstract int Length { get; }

    /// <summary>The bytes of one element, or 0 for an unknown type.</summary>
    public static int SizeOf(SectionType type) => type switch
    {
        SectionType.Byte => 1,
        SectionType.Utf16 => 2,
        SectionType.Int32 => 4,
        SectionType.Int64 or SectionType.Float64 => 8,
        _ => 0,
    };

    /// <summary>An uninitialized section.</summary>
    public static Section Allocate(SectionType type, long length) => type switch
    {
        SectionType.Byte => new Section<byte>(new byte[Checked<byte>(length)]),
        SectionType.Utf16 => new Section<char>(new char[Checked<char>(length)]),
        SectionType.Int32 => new Section<int>(Buffers.Allocate<int>(length)),
        SectionType.Int64 => new Section<long>(Buffers.Allocate<long>(length)),
        _ => new Section<double>(Buffers.Allocate<double>(length)),
    };

    /// <summary>A range of the section's bytes, which may number more than a span can hold.</summary>
    public abstract Span<byte> Bytes(long start, int count);

    private static long Checked<T>(long length)
    {
        Buffers.RequireArray<T>(length);
        return length;
    }
}

/// <summary>A section that wraps an array without copying it.</summary>
internal sealed class Section<T>(ReadOnlyMemory<T> values) : Section
    where T : unmanaged
{
    public ReadOnlyMemory<T> Values => values;

    public override SectionType Type { get; } = default(T) switch
    {
        byte => SectionType.Byte,
        char => SectionType.Utf16,
        int => SectionType.Int32,
        long => SectionType.Int64,
        double => SectionType.Float64,
        _ => throw new NotSupportedException($"A snapshot cannot hold {typeof(T).Name}."),
    };

    public override int Length => values.Length;

    public override Span<byte> Bytes(long start, int count) =>
        MemoryMarshal.AsBytes(
            MemoryMarshal.AsMemory(values).Span.Slice((int)(start / SizeOf(Type)), count / SizeOf(Type)));
}
