namespace Sublinear.IO;

/// <summary>Reads a stream that need not seek, with a look ahead. It leaves the stream open.</summary>
/// <param name="stream">The bytes.</param>
/// <param name="length">How many there are, if that is known.</param>
/// <param name="job">The job to tell of progress, and whose cancellation stops the reading.</param>
internal sealed class ByteSource(Stream stream, long? length = null, Job? job = null) : ForwardStream
{
    private const int ReportEvery = 4 << 20;

    private byte[] _buffer = [];
    private int _start;
    private int _end;
    private long _fetched;
    private bool _ended;

    /// <summary>How many bytes are left, if that is known.</summary>
    public long? Remaining => length - _fetched + (_end - _start);

    /// <summary>The bytes that can be seen without reading more.</summary>
    public ReadOnlySpan<byte> Buffered => _buffer.AsSpan(_start.._end);

    /// <summary>The next bytes, fewer only at the end. They stay in place until the next peek or read.</summary>
    public ReadOnlyMemory<byte> Peek(int count)
    {
        while (_end - _start < count && !_ended)
        {
            if (_end == _buffer.Length)
            {
                MakeRoom();
            }

            _end += Fetch(_buffer.AsSpan(_end));
        }

        return _buffer.AsMemory(_start, Math.Min(count, _end - _start));
    }

    public bool StartsWith(ReadOnlySpan<byte> prefix) => Peek(prefix.Length).Span.SequenceEqual(prefix);

    /// <summary>Moves past bytes that were peeked at.</summary>
    public void Skip(int count) => _start += count;

    public override int Read(Span<byte> buffer)
    {
        if (_start == _end)
        {
            return _ended || buffer.IsEmpty ? 0 : Fetch(buffer);
        }

        int count = Math.Min(buffer.Length, _end - _start);
        Buffered[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }

    // At least half of the buffer is free afterwards, so a byte is moved a bounded number of times.
    private void MakeRoom()
    {
        int held = _end - _start;
        int size = Math.Max(2 * held, _buffer.Length < 1 << 16 ? Math.Max(4096, 2 * _buffer.Length) : 0);
        byte[] target = size > _buffer.Length ? GC.AllocateUninitializedArray<byte>(size) : _buffer;
        Buffered.CopyTo(target);
        (_buffer, _start, _end) = (target, 0, held);
    }

    private int Fetch(Span<byte> buffer)
    {
        job?.Cancellation.ThrowIfCancellationRequested();
        int count = stream.Read(buffer);
        _ended = count == 0;
        _fetched += count;
        if (length > 0 && (_ended || _fetched / ReportEvery != (_fetched - count) / ReportEvery))
        {
            job?.Report("Reading", (double)_fetched / length.Value);
        }

        return count;
    }
}
