using System.Runtime.InteropServices;
using System.Text;
using Sublinear.IO.Text;

namespace Sublinear.IO;

/// <summary>A file's content, out of its gzip wrapping and text encoding. It leaves the stream open.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly WholeGzipStream? _gzip;
    private readonly Stream? _seekable;
    private Stream? _transcoder;

    public InputFile(Stream stream, Job job)
    {
        _seekable = stream.CanSeek && stream.Position == 0 ? stream : null;
        Bytes = new(stream, stream.CanSeek && stream.Length > 0 ? stream.Length - stream.Position : null, job);
        if (Bytes.StartsWith(WholeGzipStream.Magic))
        {
            (_gzip, _seekable) = (new(Bytes), null);
            Bytes = new(_gzip, null, job);
        }
    }

    public ByteSource Bytes { get; }

    public static FileStream Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Directory.Exists(path)
            ? throw new IOException($"'{path}' is a folder, not a file.")
            : new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0,
                FileOptions.SequentialScan);
    }

    /// <summary>The content as lines of UTF-8, or of a code page that agrees with it on ASCII.</summary>
    public LineReader OpenText()
    {
        ByteSource text = Bytes;
        if (WideEncoding(Bytes.Peek(256).Span) is { } encoding)
        {
            _transcoder = Encoding.CreateTranscodingStream(Bytes, encoding, Encoding.UTF8, leaveOpen: true);
            text = new(_transcoder);
        }

        if (Foreign(text.Peek(1024).Span) is { } kind)
        {
            throw Faults.Of($"The file is {kind}.");
        }

        return new(text);
    }

    /// <summary>
    /// The content as a stream that can seek, which takes a copy in memory unless it is a plain file.
    /// </summary>
    public Stream OpenSeekable(ReadContext context)
    {
        if (_seekable is not null)
        {
            return _seekable;
        }

        GrowingArray<byte> copy = new(context);
        while (Bytes.Peek(1 << 16) is { IsEmpty: false } block)
        {
            block.CopyTo(copy.Append(block.Length));
            Bytes.Skip(block.Length);
        }

        MemoryMarshal.TryGetArray<byte>(copy.Items, out ArraySegment<byte> bytes);
        return new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
    }

    public void Dispose()
    {
        _transcoder?.Dispose();
        _gzip?.Dispose();
        Bytes.Dispose();
    }

    // Without a byte-order mark, UTF-16 shows in the zero half of each digit and separator.
    private static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = [0, 0];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return start switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xff, 0xfe, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
            _ when zeros[1] > start.Length / 4 && zeros[0] <= zeros[1] / 16 => Encoding.Unicode,
            _ when zeros[0] > start.Length / 4 && zeros[1] <= zeros[0] / 16 => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static string? Foreign(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', ..] => "compressed with bzip2; unpack it first",
        [0xfd, (byte)'7', (byte)'z', ..] => "compressed with xz; unpack it first",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "compressed with Zstandard; unpack it first",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Excel workbook; save the sheet as CSV",
        _ when start.Length > 262 && start[257..].StartsWith("ustar"u8) => "a tar archive; unpack it first",
        _ when start.StartsWith("version https://git-lfs"u8) =>
            "a Git LFS pointer; fetch its content with 'git lfs pull'",
        _ when start.StartsWith("<!DOCTYPE"u8) || start.StartsWith("<html"u8) || start.StartsWith("<?xml"u8) =>
            "a web page or XML, not a matrix",
        _ when start.Contains((byte)0) => "not text (it has zero bytes), and not .npy, .npz or a snapshot",
        _ => null,
    };
}
