using System.Text;
using System.Text.Unicode;

namespace Sublinear.IO.Text;

/// <summary>Decodes a file's text as UTF-8 or, where it is not that, as Windows-1252.</summary>
internal sealed class TextDecoder(ReadContext context)
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private char[] _decoded = [];
    private bool _warned;

    /// <summary>The text, which stays in place until the next call.</summary>
    public ReadOnlySpan<char> Decode(ReadOnlySpan<byte> text, long line)
    {
        if (_decoded.Length < text.Length)
        {
            _decoded = new char[2 * text.Length];
        }

        if (text.Contains((byte)0))
        {
            throw Faults.At(line, $"there is a zero byte, so the file is damaged or is not text.");
        }

        bool valid = Utf8.IsValid(text);
        if (!valid && !_warned)
        {
            context.Warn($"Line {line} is not UTF-8; it and any others like it were read as Windows-1252.");
            _warned = true;
        }

        return _decoded.AsSpan(0, (valid ? Encoding.UTF8 : Windows1252).GetChars(text, _decoded));
    }
}
