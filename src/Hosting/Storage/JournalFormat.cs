using System.Buffers.Binary;
using System.IO.Hashing;

namespace Sublinear.Hosting.Storage;

/// <summary>
/// The bytes of a journal segment: a header, then a frame for each commit. docs/hosting.md has the layout.
/// </summary>
/// <remarks>A frame's checksums are seeded with its offset, so that it is valid only where it was written.</remarks>
internal static class JournalFormat
{
    public const int HeaderBytes = 24;
    public const int FrameStartBytes = 8;
    public const int MostFrameBytes = 1 << 30;

    private const int FrameEndBytes = 8;
    private const uint Version = 2;

    private static readonly byte[] Signature = [0x89, .. "SUBJNL\n"u8];

    /// <summary>The header of the segment that starts with the commit of this number.</summary>
    public static byte[] Header(long first, ulong version = Version)
    {
        byte[] header = [.. Signature, .. new byte[HeaderBytes - Signature.Length]];
        BinaryPrimitives.WriteUInt64LittleEndian(header.AsSpan(8), version);
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(16), first);
        return header;
    }

    /// <summary>What is wrong with a segment's first bytes, if anything.</summary>
    public static string? HeaderFault(ReadOnlySpan<byte> header, long first)
    {
        if (header.Length < HeaderBytes || !header.StartsWith(Signature))
        {
            return "it is not a Sublinear journal";
        }

        ulong version = BinaryPrimitives.ReadUInt64LittleEndian(header[8..]);
        return version > Version ? $"it has format version {version}, and this Sublinear reads up to version {Version}"
            : version > 0 && header.SequenceEqual(Header(first, version)) ? null
            : "its header does not match its name";
    }

    /// <summary>Whether a valid header is of version 1, whose records are all ratings.</summary>
    public static bool IsOlder(ReadOnlySpan<byte> header) =>
        BinaryPrimitives.ReadUInt64LittleEndian(header[8..]) < Version;

    public static int FrameBytes(int recordBytes) => FrameStartBytes + recordBytes + FrameEndBytes;

    public static void WriteFrame(ReadOnlySpan<byte> records, long offset, Span<byte> frame)
    {
        BinaryPrimitives.WriteInt32LittleEndian(frame[4..], records.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame, LengthChecksum(frame, offset));
        records.CopyTo(frame[FrameStartBytes..]);
        BinaryPrimitives.WriteUInt64LittleEndian(frame[^FrameEndBytes..], XxHash3.HashToUInt64(records, offset));
    }

    /// <summary>The size of the frame that starts with these bytes, or null if none does.</summary>
    public static int? ReadFrameBytes(ReadOnlySpan<byte> start, long offset) =>
        start.Length >= FrameStartBytes
        && BinaryPrimitives.ReadInt32LittleEndian(start[4..]) is > 0 and < MostFrameBytes and int length
        && BinaryPrimitives.ReadUInt32LittleEndian(start) == LengthChecksum(start, offset)
            ? FrameBytes(length)
            : null;

    /// <summary>The records of a frame, or nothing if they do not match their checksum.</summary>
    public static ReadOnlySpan<byte> ReadRecords(ReadOnlySpan<byte> frame, long offset)
    {
        ReadOnlySpan<byte> records = frame[FrameStartBytes..^FrameEndBytes];
        ulong checksum = BinaryPrimitives.ReadUInt64LittleEndian(frame[^FrameEndBytes..]);
        return checksum == XxHash3.HashToUInt64(records, offset) ? records : [];
    }

    private static uint LengthChecksum(ReadOnlySpan<byte> start, long offset) =>
        (uint)XxHash3.HashToUInt64(start[4..FrameStartBytes], offset);
}
