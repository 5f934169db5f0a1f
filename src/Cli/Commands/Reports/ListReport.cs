using System.Globalization;
using System.Text.Json;
using Sublinear.Cli.Output;
using Sublinear.Recommendation;

namespace Sublinear.Cli.Commands;

/// <summary>Shows one user's list.</summary>
/// <param name="names">The items' names by id, if any were given.</param>
internal sealed class ListReport(Dictionary<string, string>? names)
{
    /// <summary>An item without an id goes by its column.</summary>
    public static string IdOf(ScoredItem item) => item.Id ?? item.Item.ToString(CultureInfo.InvariantCulture);

    public bool NamesNoneOf(Recommendations list) =>
        names is not null && list.Count > 0 && list.All(item => NameOf(item) is null);

    /// <summary>Adds the list, and for each item the user's own that led to it, if those are given.</summary>
    public void Describe(Report report, string user, Recommendations list, ScoredItem[][]? reasons)
    {
        bool fallback = list.IsFallback;
        report.Add("user", user).Add("fallback", fallback)
            .AddArray("items", list.Index(), (json, entry) => Write(json, entry.Item, reasons?[entry.Index]));
        if (list.Count == 0)
        {
            report.Line($"No item is left to recommend to user {user}.");
            return;
        }

        string[] headers = [">#", fallback ? ">Ratings" : ">Score", "Item", names is null ? "" : "Name"];
        string[] Cells(ScoredItem item, int i) =>
            [$"{i + 1}", fallback ? $"{item.Score}" : $"{item.Score:F3}", IdOf(item), NameOf(item) ?? ""];
        string Because(int i) => string.Join("; ", reasons![i].Select(reason => NameOf(reason) ?? IdOf(reason)));
        report.Line(fallback ? $"Most popular items (a fallback for user {user}):" : $"Recommended for user {user}:")
            .Table(
                reasons is null ? headers : [.. headers, "Because of"],
                list.Select((item, i) => reasons is null ? Cells(item, i) : [.. Cells(item, i), Because(i)]));
    }

    private string? NameOf(ScoredItem item) => names?.GetValueOrDefault(IdOf(item));

    private void Write(Utf8JsonWriter json, ScoredItem item, ScoredItem[]? reasons)
    {
        json.WriteStartObject();
        json.WriteString("id", IdOf(item));
        json.WriteNumber("score", item.Score);
        if (names is not null)
        {
            json.WriteString("name", NameOf(item));
        }

        if (reasons is not null)
        {
            json.WriteStartArray("because");
            Array.ForEach(reasons, reason => Write(json, reason, null));
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}
