namespace Sublinear.Hosting.Storage;

/// <summary>Reads the commits of one segment, and tells a write that was cut short from damage.</summary>
internal sealed class SegmentReader(Segment segment) : IDisposable
{
    private const int SectorBytes = 512;

    private readonly FileStream _file = new(segment.Path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16);
    private byte[] _buffer = [];
    private long _lastStart = JournalFormat.HeaderBytes;

    /// <summary>Where the last whole commit ends.</summary>
    public long End { get; private set; } = JournalFormat.HeaderBytes;

    /// <summary>How many bytes follow the last whole commit.</summary>
    public long TailBytes => _file.Length - End;

    public bool IsOlder => JournalFormat.IsOlder(Read(0, JournalFormat.HeaderBytes));

    /// <summary>Passes on each whole commit's records, and returns how many commits there were.</summary>
    /// <exception cref="InvalidDataException">The segment is damaged or newer.</exception>
    public long Replay(Action<ReadOnlySpan<byte>> apply, bool isLast, CancellationToken cancellation)
    {
        if (JournalFormat.HeaderFault(Read(0, JournalFormat.HeaderBytes), segment.First) is { } fault)
        {
            throw new InvalidDataException($"{segment.Path} cannot be read: {fault}.");
        }

        long commits = 0;
        for (; NextRecords() is { IsEmpty: false } records; commits++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                apply(records);
            }
            catch (ArgumentException failure)
            {
                throw new InvalidDataException($"{segment.Path} has a malformed record after byte {End}.", failure);
            }

            (_lastStart, End) = (End, End + JournalFormat.FrameBytes(records.Length));
        }

        return TailBytes == 0 || (isLast && IsTailTorn())
            ? commits
            : throw new InvalidDataException(
                $"{segment.Path} is damaged at byte {End}, and acknowledged updates may lie at or after it.");
    }

    /// <summary>The bytes of the last whole commit.</summary>
    public byte[] CopyLastFrame() => Read(_lastStart, (int)(End - _lastStart)).ToArray();

    public void Dispose() => _file.Dispose();

    private int? NextFrameBytes() => JournalFormat.ReadFrameBytes(Read(End, JournalFormat.FrameStartBytes), End);

    private ReadOnlySpan<byte> NextRecords() =>
        NextFrameBytes() is int size && size <= TailBytes ? JournalFormat.ReadRecords(Read(End, size), End) : [];

    /// <summary>
    /// Only the last frame can have been unfinished. A kill leaves it short; a power cut may also leave it at full
    /// length with sectors that were never written. Anything else, such as a changed bit in it, is damage.
    /// </summary>
    private bool IsTailTorn()
    {
        int? size = NextFrameBytes();
        if (TailBytes < JournalFormat.FrameStartBytes || size > TailBytes)
        {
            return true;
        }

        if (size < TailBytes || TailBytes > JournalFormat.MostFrameBytes)
        {
            return false;
        }

        ReadOnlySpan<byte> tail = Read(End, (int)TailBytes);
        return HasBlankSector(tail) && !HasLaterFrame(tail);
    }

    private bool HasBlankSector(ReadOnlySpan<byte> tail)
    {
        for (int size = SectorBytes - (int)(End % SectorBytes); !tail.IsEmpty; size = SectorBytes)
        {
            size = Math.Min(size, tail.Length);
            if (!tail[..size].ContainsAnyExcept((byte)0))
            {
                return true;
            }

            tail = tail[size..];
        }

        return false;
    }

    private bool HasLaterFrame(ReadOnlySpan<byte> tail)
    {
        for (int at = 1; at < tail.Length; at++)
        {
            if (JournalFormat.ReadFrameBytes(tail[at..], End + at) is not null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>As many of these bytes as the file has. They last until the next read.</summary>
    private ReadOnlySpan<byte> Read(long offset, int count)
    {
        _buffer = _buffer.Length < count ? new byte[count] : _buffer;
        _file.Position = offset;
        return _buffer.AsSpan(0, _file.ReadAtLeast(_buffer.AsSpan(0, count), count, throwOnEndOfStream: false));
    }
}
