using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Sublinear.Interop;

namespace Sublinear.IO;

/// <summary>
/// Reads and checks a snapshot. It allocates in proportion to the bytes that are there, not to those claimed.
/// </summary>
internal static class SnapshotReader
{
    /// <summary>
    /// Reads one snapshot, and leaves the stream after it. A null <paramref name="kind"/> accepts any.
    /// </summary>
    public static Snapshot Read(Stream stream, string? kind, Job job)
    {
        try
        {
            var header = SnapshotHeader.Read(stream);
            if (kind is not null && header.Kind != kind)
            {
                throw new InvalidDataException(
                    $"This is a snapshot of the kind '{header.Kind}', and the kind '{kind}' is needed.");
            }

            long present = stream.CanSeek ? stream.Length - stream.Position + header.Bytes : header.FileBytes;
            if (present < header.FileBytes)
            {
                throw new InvalidDataException(
                    $"The snapshot is truncated: it has {present} of its {header.FileBytes} bytes.");
            }

            Buffers.RequireMemory(stream.CanSeek ? header.FileBytes : 0, "The snapshot");
            return ReadSections(stream, header, job);
        }
        catch (EndOfStreamException end)
        {
            throw new InvalidDataException("The snapshot is truncated.", end);
        }
    }

    private static Snapshot ReadSections(Stream stream, SnapshotHeader header, Job job)
    {
        Snapshot snapshot = new(header.Kind);
        long start = header.Bytes;
        foreach (SectionEntry entry in header.Entries)
        {
            Snapshot.Require(!snapshot.Has(entry.Name), $"the section '{entry.Name}' repeats");
            ulong[] found = new ulong[entry.Blocks];

            // A class derived from FileStream may transform what it reads, so its handle is not used.
            Section section = entry.Blocks > 1 && stream.CanSeek && stream.GetType() == typeof(FileStream)
                ? ReadInParallel((FileStream)stream, entry, start, found, job)
                : ReadInOrder(stream, entry, start, found, job);

            ulong[] stored = new ulong[entry.Blocks];
            stream.ReadExactly(MemoryMarshal.AsBytes(stored.AsSpan()));
            Snapshot.Require(
                stored.AsSpan().SequenceEqual(found), $"the section '{entry.Name}' does not match its checksum");
            snapshot.Add(entry.Name, section);
            start += entry.StoredBytes;
        }

        return snapshot;
    }

    private static Section ReadInParallel(FileStream file, SectionEntry entry, long start, ulong[] checksums, Job job)
    {
        var section = Section.Allocate(entry.Type, entry.Length);
        SafeFileHandle handle = file.SafeFileHandle;
        long position = file.Position;
        job.For(entry.Blocks, block =>
        {
            long offset = position + ((long)block * SectionEntry.BlockBytes);
            for (Span<byte> rest = entry.Block(section, block); !rest.IsEmpty;)
            {
                int read = RandomAccess.Read(handle, rest, offset);
                rest = read > 0 ? rest[read..] : throw new EndOfStreamException();
                offset += read;
            }

            checksums[block] = entry.Checksum(section, block, start);
        });
        file.Position = position + entry.Bytes;
        return section;
    }

    private static Section ReadInOrder(Stream stream, SectionEntry entry, long start, ulong[] checksums, Job job)
    {
        // The length of a pipe is unknown, so the array grows only as its content arrives.
        int perBlock = SectionEntry.BlockBytes / Section.SizeOf(entry.Type);
        var section = Section.Allocate(entry.Type, stream.CanSeek ? entry.Length : Math.Min(entry.Length, perBlock));
        for (int block = 0; block < entry.Blocks; block++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if ((long)block * perBlock == section.Length)
            {
                var larger = Section.Allocate(entry.Type, Math.Min(entry.Length, 4L * section.Length));
                for (int earlier = 0; earlier < block; earlier++)
                {
                    entry.Block(section, earlier).CopyTo(entry.Block(larger, earlier));
                }

                section = larger;
            }

            stream.ReadExactly(entry.Block(section, block));
            checksums[block] = entry.Checksum(section, block, start);
        }

        return section;
    }
}
