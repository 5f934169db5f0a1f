using System.Text.RegularExpressions;
using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>
/// A column's name as a qualifier, a word of the <see cref="Vocabulary"/> and an ending: parent, product and id. The
/// word is the last noun, so user_session is a session and product_category a category.
/// </summary>
internal readonly partial record struct ColumnName(Meaning Meaning, int Tier, bool IsQualified, ColumnName.Ending End)
{
    private const int Longest = 64;

    // A shorter word counts only after a break, or "format" would end in "at".
    private const int ShortestJoined = 4;

    /// <summary>In ascending order of fitness as an id.</summary>
    public enum Ending
    {
        Label,
        Plural,
        None,
        Id,
    }

    /// <summary>The word of the vocabulary, if there is one.</summary>
    public string? Word { get; private init; }

    /// <summary>Of the columns with one meaning, the one of the highest rank gets the role.</summary>
    public int Rank => (10 * Tier) + (IsQualified ? 0 : 5) + (int)End;

    /// <summary>Whether the name is that of ids, of whatever.</summary>
    public bool NamesIds => End == Ending.Id
        || this is { End: Ending.None, Meaning: Meaning.User or Meaning.Item, Tier: >= Tiers.Specific };

    /// <summary>Whether the name says nothing, or there is none.</summary>
    public bool IsPlain => Meaning == Meaning.Unknown && End != Ending.Id;

    /// <summary>A name without the type that RecBole adds to it.</summary>
    public static string Untyped(string name) => RecBoleType().Replace(name, "");

    public static ColumnName Parse(string name)
    {
        name = name.Length > Longest ? "?" : Untyped(name);
        string[] words = [.. Break().Split(name).Select(Vocabulary.Squash).Where(word => word.Length > 0)];
        string whole = string.Concat(words);
        if (name is "" or "#" || Vocabulary.Words.GetValueOrDefault(whole).Meaning == Meaning.Row)
        {
            return new(Meaning.Row, Tiers.StandIn, false, whole is "id" ? Ending.Id : Ending.None);
        }

        ColumnName found = FindNoun(words, whole);
        found = found.IsPlain || found is { Meaning: Meaning.Time, IsQualified: true, End: not Ending.Id }
            ? ByAnyWord(words, found)
            : found;
        ColumnName other = found with { Meaning = Meaning.Other };
        return found switch
        {
            { Meaning: Meaning.Value or Meaning.Time or Meaning.Unknown }
                when Vocabulary.Attributes.Any(word => whole.Contains(word, StringComparison.Ordinal)) => other,
            { Meaning: Meaning.Value, End: Ending.Id } => found with { Meaning = Meaning.Row },
            { Meaning: Meaning.Time or Meaning.Event, End: Ending.Id } => new(Meaning.Unknown, 0, false, Ending.Id),

            // A device_type, the total_customers, or the add_to_cart_order.
            { Meaning: Meaning.Event, Tier: Tiers.StandIn, IsQualified: true } => other,
            { Meaning: Meaning.User or Meaning.Item, End: Ending.Plural, IsQualified: true } => other,
            { Word: "order", End: Ending.None, IsQualified: true } => other,
            _ => found,
        };
    }

    /// <summary>Whether the cells have a column that the caller named, or the usual names of a log's columns.</summary>
    public static bool AreAmong(string[] cells, ReadOptions options)
    {
        string?[] chosen =
        [
            options.Target, options.UserColumn, options.ItemColumn, options.RatingColumn, options.TimeColumn,
            options.EventColumn,
        ];
        if (chosen.Any(name => name is not (null or RoleFinder.NoColumn) && ColumnChoice.Position(name) is null
            && cells.Any(cell => ColumnChoice.IsNamed(cell, name, StringComparison.OrdinalIgnoreCase))))
        {
            return true;
        }

        // A line with data in it has to be plainer to be a header.
        bool wordy = cells.All(cell => !CellKinds.IsNumber(cell) && !TimeCells.IsDate(cell));
        ColumnName[] names =
        [
            .. cells.Take(1000).Where(cell => CellKinds.IsText(cell)).Select(Parse)
                .Where(name => !name.IsQualified || name.End == Ending.Id),
        ];
        return names.Any(name => name.Meaning == Meaning.User) && names.Any(name => wordy
            ? name.Meaning is Meaning.Item or Meaning.Value or Meaning.Time
            : name is { Meaning: Meaning.Item, IsQualified: false, Tier: >= Tiers.Specific });
    }

    /// <summary>
    /// Whether this names another kind of thing with as good a claim, as a track does beside an artist.
    /// </summary>
    public bool Rivals(ColumnName best) => Word != best.Word && (Tier, IsQualified) == (best.Tier, best.IsQualified)
        && this is not { End: Ending.Label, Tier: Tiers.Generic };

    /// <summary>A name whose noun comes first, such as date_added, hours_played or user_agent.</summary>
    private static ColumnName ByAnyWord(string[] words, ColumnName otherwise) =>
        words.Select(word => Vocabulary.Words.GetValueOrDefault(word))
            .FirstOrDefault(word => word.Meaning != Meaning.Unknown) switch
        {
            (Meaning.Time, int tier) => new(Meaning.Time, Math.Max(tier, otherwise.Tier), true, Ending.None),
            _ when otherwise.Meaning == Meaning.Time => otherwise,
            (Meaning.Value, int tier) => new(Meaning.Value, tier, true, Ending.None),
            (Meaning.Unknown, _) => otherwise,
            _ => new(Meaning.Other, 0, true, Ending.None),
        };

    /// <summary>The reading that leaves the shortest qualifier.</summary>
    private static ColumnName FindNoun(string[] words, string whole)
    {
        (string Text, Ending Kind)[] endings =
        [
            ("", Ending.None), ("s", Ending.Plural),
            .. Vocabulary.IdEndings.Select(ending => (ending, Ending.Id)),
            .. Vocabulary.LabelEndings.Select(ending => (ending, Ending.Label)),
        ];
        endings = Array.FindAll(endings, ending => whole.EndsWith(ending.Text, StringComparison.Ordinal));
        HashSet<int> breaks = [.. words.Select((_, count) => words.Take(count).Sum(word => word.Length))];
        for (int start = 0; start < whole.Length; start++)
        {
            foreach ((string text, Ending kind) in endings.Where(ending => start + ending.Text.Length < whole.Length))
            {
                string noun = whole[start..^text.Length];
                if ((breaks.Contains(start) || noun.Length >= ShortestJoined)
                    && Vocabulary.Words.TryGetValue(noun, out (Meaning Meaning, int Tier) word)
                    && (word.Meaning != Meaning.Row || kind == Ending.Id))
                {
                    Ending end = noun is "asin" or "isbn" or "sku" ? Ending.Id : kind;
                    return new(word.Meaning, word.Tier, start > 0, end) { Word = noun };
                }
            }
        }

        bool id = words.Length > 1 && Vocabulary.IdEndings.Contains(words[^1]);
        return new(Meaning.Unknown, 0, false, id || whole is [_, _, .., 'i', 'd'] ? Ending.Id : Ending.None);
    }

    [GeneratedRegex(":(token|float)(_seq)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RecBoleType();

    [GeneratedRegex(@"[\W_]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex Break();
}
