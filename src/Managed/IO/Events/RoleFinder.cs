using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>The columns of a log that have a role. Without a value, each line counts 1.</summary>
internal sealed record Roles(
    ColumnProfile User, ColumnProfile Item, ColumnProfile? Value, ColumnProfile? Time, ColumnProfile? Event)
{
    public ColumnRoles Describe() =>
        new(User.Choice, Item.Choice) { Rating = Value?.Choice, Time = Time?.Choice, Event = Event?.Choice };
}

/// <summary>
/// Gives a log's columns their roles: by the caller's choice, then by their names, then by their cells. A guess gets a
/// warning, and where two readings are likely it stops and names the options that settle it.
/// </summary>
internal sealed class RoleFinder(Layout layout, ReadContext context)
{
    public const string NoColumn = "none";

    private const int MostColumns = 200;

    private readonly ReadOptions _options = context.Options;

    // The columns that have no role yet, from left to right.
    private readonly List<ColumnProfile> _free =
        [.. Enumerable.Range(0, Math.Min(layout.Width, MostColumns)).Select(column => new ColumnProfile(layout, column))];

    private readonly HashSet<int> _chosen = [];

    public Roles Find()
    {
        ColumnProfile? user = Chosen(_options.UserColumn), item = Chosen(_options.ItemColumn);
        ColumnProfile? value = Optional(_options.RatingColumn), time = Optional(_options.TimeColumn);
        ColumnProfile? type = Optional(_options.EventColumn);
        time ??= Take(FindTime());
        type ??= Take(FindEvent());
        (user, item) = FindIds(user, item);
        if (_options.EventWeights is not null && (type is null || IsNone(_options.EventColumn)))
        {
            throw Faults.Of($"There are weights, and no column holds their events. To choose one, pass --event-column.");
        }

        if (_options is { RatingColumn: null, EventWeights: null })
        {
            value = new ValueFinder(layout, context, _free).Find(user, item, time, type);
        }

        return new(user, item, value, IsNone(_options.TimeColumn) ? null : time, IsNone(_options.EventColumn) ? null : type);
    }

    /// <summary>The error for a role that several columns could have.</summary>
    public static InvalidDataException Doubt(string role, IEnumerable<ColumnProfile> columns) => Faults.Of(
        $"The {role}s could be in {string.Join(" or ", columns.Take(5).Select(column => column.Description))}. " +
        $"To choose, pass --{role}-column{(role == "rating" ? ", or --rating-column none to count each line as 1" : "")}.");

    private static bool IsNone(string? choice) => NoColumn.Equals(choice, StringComparison.OrdinalIgnoreCase);

    private ColumnProfile? Optional(string? choice) => IsNone(choice) ? null : Chosen(choice);

    private ColumnProfile? Chosen(string? choice)
    {
        if (choice is null)
        {
            return null;
        }

        int index = ColumnChoice.Find(choice, layout.Names, layout.Width);
        return _chosen.Add(index)
            ? Take(new(layout, index))
            : throw Faults.Of($"Each role needs a column of its own, and {layout.Describe(index)} was given two.");
    }

    private ColumnProfile? Take(ColumnProfile? column)
    {
        _free.RemoveAll(free => free.Index == column?.Index);
        return column;
    }

    private ColumnProfile? FindTime() =>
        _free.Where(column => column.Name.Meaning == Meaning.Time && column.HoldsTimes)
            .MaxBy(column => (column.Name.Tier, column.HoldsUnixTimes, !column.HasGaps))
        ?? _free.Find(column => column.Name is { Meaning: Meaning.Time, Tier: > Vocabulary.StandIn, IsQualified: false }
            && column.HoldsNumbers)
        ?? _free.Find(column => column.Name is { Meaning: Meaning.Unknown, End: not ColumnName.Ending.Id }
            && column.HoldsTimes && layout.Width > 2 && column.Index > 1)
        ?? _free.Find(column => column.Name is { Meaning: Meaning.Unknown, End: not ColumnName.Ending.Id }
            && layout.Width > 2 && (column.HoldsDates || (column.HoldsTimes && LeavesTwoIds(column))));

    // A number among the first two columns is more likely an id, if what follows them is the rating.
    private bool LeavesTwoIds(ColumnProfile time) =>
        _free.Where(column => column != time && column.HoldsIds).Skip(1).FirstOrDefault() is { } second
        && (!second.HoldsSmallNumbers || _free.Any(column => column.Index > second.Index && column.HoldsSmallNumbers));

    private ColumnProfile? FindEvent()
    {
        var weights = EventWeights.From(_options);
        return _free.Where(column => column.Name.Meaning == Meaning.Event && !column.HoldsFractions && layout.Width > 2
                && (column.Name.Tier > Vocabulary.StandIn || column.HoldsEventTypes) && !IsTheOnlyItem(column))
                .MaxBy(column => (column.HoldsEventTypes, column.Name.Rank))
            ?? _free.Find(column => weights is not null && !column.HoldsNumbers
                && column.Filled.Any(cell => !double.IsNaN(weights.Of(cell))))
            ?? _free.Find(column => column.Name.Meaning == Meaning.Unknown && layout.Width > 2 && column.HoldsEventTypes);
    }

    // In "user,event,rating" the events are concerts.
    private bool IsTheOnlyItem(ColumnProfile column) =>
        _options.ItemColumn is null && !column.HoldsEventTypes
        && !_free.Exists(other => other.Name.Meaning is Meaning.Item or Meaning.Unknown);

    private (ColumnProfile User, ColumnProfile Item) FindIds(ColumnProfile? user, ColumnProfile? item)
    {
        item ??= Take(Named(Meaning.Item, "item"));

        // Users may follow or rate each other.
        if (user is null && item is null && _free.FindAll(column => column.Name is { Meaning: Meaning.User, Tier: > 1 })
            is [{ } first, { } second] && second.Name.End != ColumnName.Ending.Label
            && !_free.Exists(column => column.Name is { Meaning: Meaning.Unknown, End: ColumnName.Ending.Id }))
        {
            return (Take(first)!, Take(second)!);
        }

        user ??= Take(Named(Meaning.User, "user"));
        bool byPlace = user is null && item is null && !_free.Exists(column => column.Name.Meaning == Meaning.User);
        if (byPlace)
        {
            SkipLineNumbers();
        }

        user ??= Take(Unnamed(Meaning.User, "user", byPlace, alone: item is not null)) ?? throw Lacks("user");
        item ??= Take(Unnamed(Meaning.Item, "item", byPlace, alone: true)) ?? throw Lacks("item");
        return (user, item);
    }

    /// <summary>The column whose name best fits a role. Another of the same tier is a rival, unless it says the same.</summary>
    private ColumnProfile? Named(Meaning meaning, string role)
    {
        ColumnProfile[] ranked =
        [
            .. _free.Where(column => column.Name.Meaning == meaning && column.Name.Tier > Vocabulary.StandIn)
                .OrderByDescending(column => (column.Filled.Length > 0, !column.HoldsFractions, column.Name.Rank)),
        ];
        ColumnProfile[] rivals =
        [
            .. ranked.Skip(1).Where(column => column.HoldsIds && column.Name.Word != ranked[0].Name.Word
                && (column.Name.Tier, column.Name.IsQualified) == (ranked[0].Name.Tier, ranked[0].Name.IsQualified)
                && !(column.Name.End == ColumnName.Ending.Label && column.Name.Tier == Vocabulary.Generic)
                && !column.Mirrors(ranked[0])),
        ];
        return rivals.Length == 0 ? ranked.FirstOrDefault() : throw Doubt(role, [ranked[0], .. rivals]);
    }

    /// <summary>The column for a role that no name claims outright.</summary>
    /// <param name="meaning">The role's meaning.</param>
    /// <param name="role">The role's word.</param>
    /// <param name="byPlace">Whether no name helps at all, so that the user comes first and the item next.</param>
    /// <param name="alone">Whether the other role has its column, so that two unknown ones are rivals.</param>
    private ColumnProfile? Unnamed(Meaning meaning, string role, bool byPlace, bool alone)
    {
        List<ColumnProfile> unknown = _free.FindAll(column => column.Name.Meaning == Meaning.Unknown);
        List<ColumnProfile> ids = unknown.FindAll(column => column.HoldsIds);
        ColumnProfile? standIn = _free.Where(column => column.Name.Meaning == meaning).MaxBy(column => column.Name.Rank);
        List<ColumnProfile> named = ids.FindAll(column => column.Name.End == ColumnName.Ending.Id);
        if (byPlace && (ids.Count > 0 || standIn is null))
        {
            return named.Count > (alone ? 0 : 1) ? named[0]
                : ids.Count > (alone ? 0 : 1) ? WithoutGaps(ids)
                : unknown.Count > (alone ? 0 : 1) ? unknown[0]
                : LineId(meaning) ?? unknown.FirstOrDefault();
        }

        List<ColumnProfile> likely =
            named.Count > 0 && (alone || standIn is null) ? named
            : standIn is not null && meaning == Meaning.User ? [standIn]
            : ids.FindAll(column => !column.HoldsSmallNumbers) is [_, ..] plain ? plain
            : standIn is not null ? [standIn]
            : ids.Take(1).ToList();
        if (likely.Skip(1).Any(column => !column.Mirrors(likely[0])))
        {
            throw Doubt(role, likely);
        }

        ColumnProfile? found = likely.FirstOrDefault() ?? LineId(meaning);
        if (found is not null && layout.Names is not null)
        {
            context.Warn(
                $"No column is named as {role}s, so they were taken from {found.Description}. " +
                $"To choose another, pass --{role}-column.");
        }

        return found;
    }

    // In "id,item,rating" the id can only be the user's. In "id,user,rating" it is the line's, unless it recurs.
    private ColumnProfile? LineId(Meaning meaning) => _free.Find(column =>
        column.Name is { Meaning: Meaning.Row, End: ColumnName.Ending.Id } && (meaning == Meaning.User || column.Recurs));

    // An id that is sometimes unknown may be followed by a name that never is.
    private static ColumnProfile WithoutGaps(List<ColumnProfile> ids) =>
        ids is [{ HasGaps: true, HoldsNumbers: false } id, { HasGaps: false, HoldsNumbers: false } name, ..] && id.Mirrors(name)
            ? name
            : ids[0];

    private void SkipLineNumbers()
    {
        if (layout.Names is null && _free is [{ Index: 0, NumbersTheLines: true } first, { } second, { HoldsIds: true, HoldsSmallNumbers: false }, _, ..])
        {
            Take(layout.Body.Count >= 20 ? first : throw Doubt("user", [first, second]));
        }
    }

    private InvalidDataException Lacks(string role)
    {
        string columns = layout.Names is null ? FormattableString.Invariant($"The file has {layout.Width}.") : $"The columns are {Faults.QuoteAll(layout.Names)}.";
        return Faults.Of(
            $"There is no {role} column: ratings need one column of users and another of items. {columns} " +
            $"To choose one, pass --{role}-column; if the file is a table, pass --format table.");
    }
}
