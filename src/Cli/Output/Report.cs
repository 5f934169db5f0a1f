using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Sublinear.Cli.Output;

/// <summary>
/// A command's answer in two forms: JSON members, and text for people. Only the form that is printed is formatted.
/// </summary>
/// <remarks>
/// Text is never read as markup, and control codes in it are shown as escapes, so ids and names go in as they are.
/// </remarks>
internal sealed class Report
{
    private readonly List<(string Key, Action<Utf8JsonWriter> Write)> _members = [];
    private readonly List<Action<Page>> _blocks = [];
    private List<string[]>? _lastFacts;

    /// <summary>Adds a JSON member of any shape.</summary>
    public Report Add(string key, Action<Utf8JsonWriter> write)
    {
        _members.Add((key, write));
        return this;
    }

    public Report Add(string key, string? value) => Add(key, json => json.WriteStringValue(value));

    public Report Add(string key, bool value) => Add(key, json => json.WriteBooleanValue(value));

    public Report Add(string key, long value) => Add(key, json => json.WriteNumberValue(value));

    /// <summary>JSON has no NaN or infinity, so they are null.</summary>
    public Report Add(string key, double value) => Add(key, json => WriteNumber(json, value));

    /// <summary>Adds the value, and its standard error under the key with "StandardError" appended.</summary>
    public Report Add(string key, Estimate value) =>
        Add(key, value.Value).Add($"{key}StandardError", value.StandardError);

    public Report Add(string key, ReadOnlyMemory<double> values) => AddArray(key, values.ToArray(), WriteNumber);

    public Report Add(string key, IEnumerable<string> values) =>
        AddArray(key, values, (json, value) => json.WriteStringValue(value));

    public Report AddArray<T>(string key, IEnumerable<T> values, Action<Utf8JsonWriter, T> write) => Add(key, json =>
    {
        json.WriteStartArray();
        foreach (T value in values)
        {
            write(json, value);
        }

        json.WriteEndArray();
    });

    /// <summary>Adds a line of text.</summary>
    public Report Line(string text = "") => Show(page => page.Line(text));

    /// <summary>Adds labelled values, one a line, aligned with any that come just before.</summary>
    public Report Facts(params (string Label, string Value)[] facts)
    {
        if (_lastFacts is null)
        {
            List<string[]> lines = [];
            Table(["", ""], lines);
            _lastFacts = lines;
        }

        _lastFacts.AddRange(facts.Select(fact => new[] { fact.Label, fact.Value }));
        return this;
    }

    /// <summary>Adds a table. A header that starts with '>' aligns its column to the right.</summary>
    public Report Table(string[] headers, IEnumerable<string[]> rows) => Show(page => page.Table(headers, rows));

    /// <summary>Adds a numbered bar for each of the first values, which are not negative.</summary>
    public Report Chart(string header, ReadOnlyMemory<double> values) =>
        Show(page => page.Chart(header, values.ToArray()));

    public void PrintJson(Terminal terminal)
    {
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter json = new(buffer))
        {
            json.WriteStartObject();
            foreach ((string key, Action<Utf8JsonWriter> write) in _members)
            {
                json.WritePropertyName(key);
                write(json);
            }

            json.WriteEndObject();
        }

        terminal.Output.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    public void PrintText(Terminal terminal)
    {
        Page page = new(terminal);
        _blocks.ForEach(show => show(page));
    }

    private static void WriteNumber(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private Report Show(Action<Page> block)
    {
        _blocks.Add(block);
        _lastFacts = null;
        return this;
    }
}
