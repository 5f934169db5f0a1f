using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Sublinear.IO.Delimited;
using Sublinear.IO.Events;
using Sublinear.IO.Text;

namespace Sublinear.IO.Records;

/// <summary>
/// JSON objects, one on each line or all in one array. The keys of the first objects are the columns. A nested
/// object's keys are joined to its own with a dot, and arrays within an object are skipped.
/// </summary>
internal sealed partial class JsonRecords(LineReader lines, ReadContext context) : NamedRecords(context)
{
    public const int MaxDepth = 64;
    public const int MaxKeys = 10_000;

    private const int LongestKey = 1000;

    private readonly TextDecoder _decoder = new(context);
    private readonly Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly char[] _path = new char[LongestKey];
    private bool _started;
    private bool _inArray;

    /// <summary>Whether an object starts the text, or follows a title.</summary>
    public static bool Recognizes(LineReader lines)
    {
        for (int line = 0; line <= Heading.MostTitleLines; line++)
        {
            if (Start().IsMatch(Encoding.Latin1.GetString(LineReader.Bare(lines.Peek(256)))))
            {
                return true;
            }

            // A line with a quote may open a cell of CSV that holds JSON.
            if (!lines.TryReadContent("#"u8, out ReadOnlySpan<byte> title) || title.Contains((byte)'"'))
            {
                break;
            }
        }

        return false;
    }

    protected override bool Fetch()
    {
        if (!MoveToObject())
        {
            return _inArray
                ? throw Faults.Of($"The file ends before its array is closed, so it was cut short.")
                : false;
        }

        (Line, _started) = (lines.Line + 1, true);
        for (int size = 1024; ; size = Math.Min(4 * size, LineReader.MaxLineBytes))
        {
            ReadOnlySpan<byte> text = lines.Peek(size);
            if (TryParse(text, text.Length < size) is int length)
            {
                lines.Skip(length, LineReader.CountLineEnds(text[..length]));
                return true;
            }

            if (size == LineReader.MaxLineBytes)
            {
                throw Faults.At(Line, $"the object is longer than the limit of {LineReader.MaxLineBytes:N0} bytes.");
            }
        }
    }

    [GeneratedRegex("""^\s*(\[\s*)?\{\s*(["'].*?["']\s*:|\})""")]
    private static partial Regex Start();

    [GeneratedRegex("""("(?>[^"\\]+|\\.)*"?)|-?Infinity|NaN""")]
    private static partial Regex StringOrNonFinite();

    private bool MoveToObject()
    {
        while (lines.Peek(3) is { IsEmpty: false } next)
        {
            if (next[0] == '{')
            {
                return true;
            }

            if (" \t\r\n,[]\x1a"u8.Contains(next[0]) || next.SequenceEqual(Encoding.UTF8.Preamble))
            {
                _inArray = next[0] == '[' || (_inArray && next[0] != ']');
                bool endsLine = next[0] == '\n' || (next[0] == '\r' && !next.StartsWith("\r\n"u8));
                lines.Skip(next[0] < 0x80 ? 1 : next.Length, endsLine ? 1 : 0);
            }
            else if (lines.TryRead(out ReadOnlySpan<byte> line) && !line.StartsWith((byte)'#'))
            {
                if (_started)
                {
                    throw Faults.At(lines.Line, $"{Faults.Quote(line)} is not a JSON object.");
                }

                Context.Warn($"Line {lines.Line} was skipped as a title: {Faults.Quote(line)}.");
            }
        }

        return false;
    }

    /// <summary>Reads the object that starts the text. Returns its length, or null if more text is needed.</summary>
    private int? TryParse(ReadOnlySpan<byte> text, bool whole)
    {
        try
        {
            return Parse(text, whole);
        }
        catch (JsonException) when (text.IndexOf("NaN"u8) >= 0 || text.IndexOf("Infinity"u8) >= 0)
        {
            // Python writes these, though JSON has no such words. Empty strings of their length take their place.
            string mended = StringOrNonFinite().Replace(
                Encoding.Latin1.GetString(text),
                match => match.Groups[1].Success ? match.Value : "\"\"".PadRight(match.Length));
            try
            {
                return Parse(Encoding.Latin1.GetBytes(mended), whole);
            }
            catch (JsonException fault)
            {
                throw Explain(fault);
            }
        }
        catch (JsonException fault)
        {
            throw Explain(fault);
        }
    }

    // The parser's own position counts from the object's start, and from 0.
    private InvalidDataException Explain(JsonException fault) => Faults.At(
        Line, $"the object is not valid JSON: {fault.Message.Split(" LineNumber:")[0]}");

    private int? Parse(ReadOnlySpan<byte> text, bool whole)
    {
        Clear();
        Utf8JsonReader json = new(text, whole, new(new() { MaxDepth = MaxDepth, AllowTrailingCommas = true }));
        return json.Read() && ReadMembers(ref json, 0) ? (int)json.BytesConsumed : null;
    }

    /// <param name="json">A reader at the start of an object.</param>
    /// <param name="prefix">The length of the object's own path.</param>
    /// <returns>False if the text ends first.</returns>
    private bool ReadMembers(ref Utf8JsonReader json, int prefix)
    {
        while (json.Read())
        {
            if (json.TokenType == JsonTokenType.EndObject)
            {
                return true;
            }

            ReadOnlySpan<char> key = TextOf(ref json);
            int length = prefix + key.Length;
            bool fits = length < LongestKey && key.TryCopyTo(_path.AsSpan(prefix));
            if (!json.Read() || ((!fits || json.TokenType == JsonTokenType.StartArray) && !json.TrySkip()))
            {
                return false;
            }

            if (json.TokenType == JsonTokenType.StartObject)
            {
                _path[length] = '.';
                if (!ReadMembers(ref json, length + 1))
                {
                    return false;
                }
            }
            else if (fits && json.TokenType is not (JsonTokenType.EndArray or JsonTokenType.Null)
                && ColumnOf(_path.AsSpan(0, length)) is >= 0 and int column && IsUsed(column))
            {
                Set(column, TextOf(ref json));
            }
        }

        return false;
    }

    private ReadOnlySpan<char> TextOf(ref Utf8JsonReader json)
    {
        try
        {
            return json.TokenType is JsonTokenType.True or JsonTokenType.False ? json.GetBoolean() ? "1" : "0"
                : json.ValueIsEscaped ? json.GetString()
                : _decoder.Decode(json.ValueSpan, Line);
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair, as is left where a text was cut. It keeps its escapes.
            return _decoder.Decode(json.ValueSpan, Line);
        }
    }

    /// <summary>A key's column, or -1 if it came too late to have one.</summary>
    private int ColumnOf(ReadOnlySpan<char> key)
    {
        if (_columns.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out int column))
        {
            return column;
        }

        if (_columns.Count == MaxKeys)
        {
            return IsNarrowed ? -1 : throw Faults.At(Line, $"the objects have more than {MaxKeys:N0} different keys.");
        }

        string name = key.ToString();
        if (IsSampling)
        {
            Names.Add(name);
        }
        else if (!IsNarrowed || ColumnName.Parse(name).Meaning is Meaning.Value or Meaning.Time)
        {
            Context.Warn(
                $"Line {Line} has the key {Faults.Quote(name)}, which the first objects lack. It was not read.");
        }

        return _columns[name] = IsSampling ? Names.Count - 1 : -1;
    }
}
