using System.Text;

namespace Sublinear.IO;

/// <summary>Words the errors about a file's content. Lines and columns count from 1, as an editor shows them.</summary>
internal static class Faults
{
    public const string MissingAdvice = "To read on past such cells, pass --missing drop|mean|zero.";

    private const int LongestQuote = 60;

    public static InvalidDataException Of(Message message) => new(message.Finish());

    public static InvalidDataException At(long line, Message message) =>
        Of($"Line {line}: {message.Finish()}");

    public static InvalidDataException At(long line, int column, Message message) =>
        Of($"Line {line}, column {column}: {message.Finish()}");

    /// <summary>Text from a file, cut short and with no control codes, so that it is safe to show.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        StringBuilder quoted = new("'");
        foreach (char c in text[..Math.Min(text.Length, LongestQuote)])
        {
            _ = char.IsControl(c) ? quoted.Append(FormattableString.Invariant($"\\x{(int)c:x2}")) : quoted.Append(c);
        }

        return quoted.Append(text.Length > LongestQuote ? "...'" : "'").ToString();
    }

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * LongestQuote)]));

    /// <summary>The first few of some names, quoted.</summary>
    public static string QuoteAll(IEnumerable<string> names, int most = 20) =>
        string.Join(", ", names.Take(most + 1).Select((name, i) => i < most ? Quote(name) : "..."));
}
