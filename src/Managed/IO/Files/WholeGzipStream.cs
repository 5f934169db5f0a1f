using System.IO.Compression;

namespace Sublinear.IO;

/// <summary>Decompresses gzip, and throws if it was cut short.</summary>
/// <remarks>
/// <see cref="GZipStream"/> takes a cut for the end, which would pass off half a table as a whole one. So one more gzip
/// member is fed to it after the file: its content comes out only if the file's last member was complete.
/// </remarks>
internal sealed class WholeGzipStream : ForwardStream
{
    private static readonly byte[] LastMember = CompressSentinel();

    private readonly GZipStream _gzip;
    private readonly ByteSource _output;

    public WholeGzipStream(Stream compressed)
    {
        _gzip = new(new Joined(compressed, new MemoryStream(LastMember)), CompressionMode.Decompress);
        _output = new(_gzip);
    }

    public static ReadOnlySpan<byte> Magic => [0x1f, 0x8b];

    private static ReadOnlySpan<byte> Sentinel => "\0end of the gzip\0"u8;

    public override int Read(Span<byte> buffer)
    {
        ReadOnlySpan<byte> ahead;
        try
        {
            ahead = _output.Peek(Math.Min(buffer.Length, 1 << 16) + Sentinel.Length).Span;
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        int count = ahead.Length - Sentinel.Length;
        if (count <= 0)
        {
            return buffer.IsEmpty || ahead.SequenceEqual(Sentinel) ? 0 : throw Damaged();
        }

        return _output.Read(buffer[..count]);
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        _output.Dispose();
        base.Dispose(disposing);
    }

    private static InvalidDataException Damaged() => new("The gzip file is cut short or damaged.");

    private static byte[] CompressSentinel()
    {
        MemoryStream member = new();
        using (GZipStream gzip = new(member, CompressionLevel.Fastest))
        {
            gzip.Write(Sentinel);
        }

        return member.ToArray();
    }

    private sealed class Joined(Stream first, Stream second) : ForwardStream
    {
        public override int Read(Span<byte> buffer) =>
            first.Read(buffer) is > 0 and int count ? count : second.Read(buffer);
    }
}
