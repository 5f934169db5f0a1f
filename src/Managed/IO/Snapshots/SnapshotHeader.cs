using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Sublinear.IO;

/// <summary>A section's line in the header.</summary>
internal readonly record struct SectionEntry(string Name, SectionType Type, long Length)
{
    /// <summary>
    /// How many bytes one checksum covers. Blocks are checked while in cache, and by several threads.
    /// </summary>
    public const int BlockBytes = 1 << 20;

    public long Bytes => Length * Section.SizeOf(Type);

    public int Blocks => (int)((Bytes + BlockBytes - 1) / BlockBytes);

    /// <summary>The bytes that the section takes in a file: its elements, then a checksum for each block.</summary>
    public long StoredBytes => Bytes + ((long)Blocks * sizeof(ulong));

    public Span<byte> Block(Section section, int block) =>
        section.Bytes((long)block * BlockBytes, (int)Math.Min(BlockBytes, Bytes - ((long)block * BlockBytes)));

    /// <summary>A block's checksum. Its position is the seed, so blocks cannot change places unnoticed.</summary>
    public ulong Checksum(Section section, int block, long sectionStart) =>
        XxHash3.HashToUInt64(Block(section, block), sectionStart + ((long)block * BlockBytes));
}

/// <summary>
/// The start of a snapshot file: what it holds, and how long each part is. docs/snapshots.md has the layout.
/// </summary>
internal sealed record SnapshotHeader(string Kind, IReadOnlyList<SectionEntry> Entries)
{
    private const uint Version = 1;
    private const int MostSections = 1 << 16;
    private const int LineBytes = 64;
    private const int NameBytes = 48;
    private const int NameStart = LineBytes - NameBytes;

    /// <summary>The first bytes of every snapshot. A transfer as text would change the first or the last.</summary>
    public static ReadOnlySpan<byte> Signature =>
        [0x89, (byte)'S', (byte)'U', (byte)'B', (byte)'L', (byte)'I', (byte)'N', (byte)'\n'];

    public int Bytes => ((Entries.Count + 1) * LineBytes) + sizeof(ulong);

    public long FileBytes => Bytes + Entries.Sum(entry => entry.StoredBytes);

    public static SnapshotHeader Read(Stream stream)
    {
        byte[] bytes = new byte[LineBytes];
        int got = stream.ReadAtLeast(bytes, LineBytes, throwOnEndOfStream: false);
        if (got == 0 || !Signature.StartsWith(bytes.AsSpan(0, Math.Min(got, Signature.Length))))
        {
            throw new InvalidDataException(
                got == 0 ? "The file is empty, and not a snapshot." : "This is not a Sublinear snapshot.");
        }

        stream.ReadExactly(bytes.AsSpan(got));
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8));
        if (version > Version)
        {
            throw new InvalidDataException(
                $"The snapshot has format version {version}, and this Sublinear reads up to version {Version}. "
                + "Use a newer one.");
        }

        uint count = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(12));
        Snapshot.Require(version > 0 && count <= MostSections, "its header is not valid");
        int end = ((int)count + 1) * LineBytes;
        Array.Resize(ref bytes, end + sizeof(ulong));
        stream.ReadExactly(bytes.AsSpan(LineBytes));
        Snapshot.Require(
            XxHash3.HashToUInt64(bytes.AsSpan(0, end)) == BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(end)),
            "its header does not match its checksum");

        var entries = new SectionEntry[count];
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = ReadEntry(bytes.AsSpan((i + 1) * LineBytes, LineBytes));
        }

        return new(ReadName(bytes), entries);
    }

    public void Write(Stream stream)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Entries.Count, MostSections);
        Span<byte> bytes = new byte[Bytes];
        Signature.CopyTo(bytes);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[8..], Version);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[12..], Entries.Count);
        WriteName(bytes, Kind);
        for (int i = 0; i < Entries.Count; i++)
        {
            Span<byte> line = bytes[((i + 1) * LineBytes)..];
            BinaryPrimitives.WriteInt64LittleEndian(line, Entries[i].Length);
            BinaryPrimitives.WriteUInt32LittleEndian(line[8..], (uint)Entries[i].Type);
            WriteName(line, Entries[i].Name);
        }

        BinaryPrimitives.WriteUInt64LittleEndian(
            bytes[^sizeof(ulong)..], XxHash3.HashToUInt64(bytes[..^sizeof(ulong)]));
        stream.Write(bytes);
    }

    private static SectionEntry ReadEntry(ReadOnlySpan<byte> line)
    {
        var type = (SectionType)BinaryPrimitives.ReadUInt32LittleEndian(line[8..]);
        SectionEntry entry = new(ReadName(line), type, BinaryPrimitives.ReadInt64LittleEndian(line));
        Snapshot.Require(Section.SizeOf(type) > 0, $"the section '{entry.Name}' has the unknown type {type}");
        Snapshot.Require(
            entry.Length is >= 0 and <= int.MaxValue, $"the section '{entry.Name}' claims {entry.Length} elements");
        return entry;
    }

    private static string ReadName(ReadOnlySpan<byte> line)
    {
        string name = Encoding.Latin1.GetString(line.Slice(NameStart, NameBytes)).TrimEnd('\0');
        Snapshot.Require(IsName(name), "a name in its header is not valid");
        return name;
    }

    private static void WriteName(Span<byte> line, string name) => Encoding.Latin1.GetBytes(
        IsName(name)
            ? name
            : throw new ArgumentException($"'{name}' is not 1 to {NameBytes} printable ASCII characters."),
        line[NameStart..]);

    private static bool IsName(string name) =>
        name.Length is > 0 and <= NameBytes && name.All(letter => letter is >= ' ' and <= '~');
}
