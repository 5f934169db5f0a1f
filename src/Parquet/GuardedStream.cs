using System.Runtime.CompilerServices;

namespace Sublinear.IO;

/// <summary>A file as the library reads it, through which a damaged one cannot hang or end the process.</summary>
/// <remarks>
/// The library skips the unknown fields of a page's header with no limit on their depth or length. It reads a byte at
/// each step, so this is where it can be stopped.
/// </remarks>
internal sealed class GuardedStream(Stream file, CancellationToken cancellation) : ForwardStream
{
    public override bool CanSeek => true;

    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        cancellation.ThrowIfCancellationRequested();
        int count = file.Read(buffer);
        return count > 0 || buffer.IsEmpty ? count : throw new EndOfStreamException();
    }

    public override int ReadByte()
    {
        Span<byte> one = [0];
        ReadExactly(one);
        return one[0];
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);
}
