using System.Buffers;
using Sublinear.IO;

namespace Sublinear.Hosting.Storage;

/// <summary>The numbered commits since a checkpoint, on the disk. One thread uses it at a time.</summary>
internal sealed class Journal : IDisposable
{
    private readonly Disk _disk;
    private Segment _segment;
    private FileStream? _file;
    private long _end = JournalFormat.HeaderBytes;

    // The last frame that was replayed. If its flush failed in an earlier process, it is only in the system's cache,
    // marked as clean. So it is written again before anything is put after it.
    private byte[] _unconfirmed = [];

    // Whether the current segment is of an older version. Nothing is added to it, so an older release can tell.
    private bool _isOlder;

    /// <summary>A journal whose next commit has the number <paramref name="first"/>.</summary>
    public Journal(string folder, long first, Disk disk) =>
        (_segment, NextCommit, _disk) = (new(folder, first), first, disk);

    public long NextCommit { get; private set; }

    /// <summary>How many bytes have been replayed or appended since the last rotation.</summary>
    public long Growth { get; private set; }

    /// <summary>Passes on the records of every stored commit, and returns the length of a torn tail.</summary>
    /// <exception cref="InvalidDataException">A segment is damaged, newer or missing.</exception>
    public long Replay(Action<ReadOnlySpan<byte>> apply, CancellationToken cancellation)
    {
        Segment[] segments = [.. Segment.FindAll(_segment.Folder).Where(segment => segment.First >= NextCommit)];
        long torn = segments.Length > 0 ? 0 : throw Gap();
        foreach (Segment segment in segments)
        {
            _segment = segment.First == NextCommit ? segment : throw Gap();
            using SegmentReader reader = new(segment);
            NextCommit += reader.Replay(apply, isLast: segment == segments[^1], cancellation);
            Growth += reader.End - JournalFormat.HeaderBytes;
            (_end, torn, _unconfirmed) = (reader.End, reader.TailBytes, reader.CopyLastFrame());
            _isOlder = reader.IsOlder;
        }

        return torn;
    }

    /// <summary>Puts a commit on the disk.</summary>
    /// <exception cref="FlushException">The journal must not be used again.</exception>
    /// <exception cref="IOException">The commit cannot be written. The journal is as it was.</exception>
    public void Append(ReadOnlySpan<byte> records)
    {
        int size = JournalFormat.FrameBytes(records.Length);
        byte[] frame = ArrayPool<byte>.Shared.Rent(size);
        try
        {
            FileStream file = _isOlder ? StartSegment() : Ready();
            JournalFormat.WriteFrame(records, _end, frame.AsSpan(0, size));
            file.Write(frame, 0, size);
            _disk.Flush(file);
        }
        catch (FlushException)
        {
            TakeBack();
            throw;
        }
        catch (Exception failure) when (IsRepairable(failure))
        {
            TakeBack();
            throw new IOException($"The journal cannot be written: {failure.Message}", failure);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(frame);
        }

        (_end, Growth, NextCommit) = (_end + size, Growth + size, NextCommit + 1);
    }

    /// <summary>
    /// Makes sure that a segment starts with the next commit, so that a checkpoint can replace the others.
    /// </summary>
    public void Rotate()
    {
        Growth = 0;
        StartSegment();
    }

    public void Dispose() => Close();

    private static bool IsRepairable(Exception failure) => failure is not FlushException && Disk.IsFailure(failure);

    private FileStream StartSegment()
    {
        if (_segment.First != NextCommit)
        {
            // Only the last segment may have a torn tail.
            Ready();
            Close();
            (_segment, _end, _isOlder) = (_segment with { First = NextCommit }, JournalFormat.HeaderBytes, false);
        }

        return Ready();
    }

    /// <summary>The current segment, open at the end of its last commit and with nothing after that.</summary>
    private FileStream Ready()
    {
        if (_file is not null)
        {
            return _file;
        }

        if (_segment.First == NextCommit && (_isOlder || !File.Exists(_segment.Path)))
        {
            AtomicFile.Write(_segment.Path, stream => stream.Write(JournalFormat.Header(_segment.First)), _disk);
            _isOlder = false;
        }

        FileStream file = _disk.OpenForWriting(_segment.Path, FileMode.Open, FileShare.Read, bufferBytes: 0);
        try
        {
            file.SetLength(_end);
            file.Position = _end - _unconfirmed.Length;
            file.Write(_unconfirmed);
            _disk.Flush(file);
            _unconfirmed = [];
            return _file = file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private void Close()
    {
        using FileStream? file = _file;
        _file = null;
    }

    /// <summary>
    /// Cuts off what a failed write left, so that a refused commit does not come back at the next start.
    /// </summary>
    private void TakeBack()
    {
        try
        {
            Close();
            Ready();
        }
        catch (Exception failure) when (IsRepairable(failure))
        {
            // The next use tries again, and the caller hears of the first failure.
        }
    }

    private InvalidDataException Gap() =>
        new(
            $"The journal in {_segment.Folder} does not go on from commit {NextCommit}: "
            + "a segment is missing or cut short.");
}
