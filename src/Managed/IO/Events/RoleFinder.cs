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

    private readonly ReadOptions _options = context.Options;
    private readonly FreeColumns _free = new(layout);
    private readonly HashSet<int> _chosen = [];

    public Roles Find()
    {
        ColumnProfile? user = Chosen(_options.UserColumn), item = Chosen(_options.ItemColumn);
        ColumnProfile? value = Optional(_options.RatingColumn), time = Optional(_options.TimeColumn);
        ColumnProfile? type = Optional(_options.EventColumn);

        // A time or an event that the caller does not want is found all the same, lest it get another role.
        time ??= layout.Width > 2 ? _free.Take(FindTime()) : null;
        type ??= layout.Width > 2 ? _free.Take(FindEvent()) : null;
        (user, item) = new IdFinder(layout, context, _free).Find(user, item);
        type = IsNone(_options.EventColumn) ? null : type;
        if (_options.EventWeights is not null && type is null)
        {
            throw Faults.Of($"There are weights, and no column of events. To choose one, pass --event-column.");
        }

        if (_options is { RatingColumn: null, EventWeights: null })
        {
            value = new ValueFinder(layout, context, _free, new(user, item, null, time, type)).Find();
        }

        return new(user, item, value, IsNone(_options.TimeColumn) ? null : time, type);
    }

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
            ? _free.Take(new ColumnProfile(layout, index))
            : throw Faults.Of($"Each role needs a column of its own, and {layout.Describe(index)} was given two.");
    }

    private ColumnProfile? FindTime()
    {
        List<ColumnProfile> named = _free.Named(Meaning.Time);
        List<ColumnProfile> unnamed = _free.FindAll(column => column.Name.IsPlain && column.HoldsTimes);
        return named.Where(column => column.HoldsTimes)
                .MaxBy(column => (column.Name.Tier, column.HoldsUnixTimes, !column.HasGaps))
            ?? named.Find(
                column => column is { Name: { Tier: > Tiers.StandIn, IsQualified: false }, HoldsNumbers: true })
            ?? unnamed.Find(column => column.HoldsDates)
            ?? unnamed.Find(column => column.Index > 1)
            ?? unnamed.Find(LeavesTwoIds);
    }

    // A number among the first two columns is more likely an id, if what follows them is the rating.
    private bool LeavesTwoIds(ColumnProfile time) =>
        _free.Where(column => column != time && column.HoldsIds).ElementAtOrDefault(1) is { } second
        && (!second.HoldsSmallNumbers
            || _free.Exists(column => column.Index > second.Index && column.HoldsSmallNumbers));

    private ColumnProfile? FindEvent()
    {
        // In "user,event,rating" the events are concerts: they are the only items.
        bool hasItems = _options.ItemColumn is not null
            || _free.Exists(column => column.Name.Meaning is Meaning.Item or Meaning.Unknown);
        var weights = EventWeights.From(_options);
        return _free.Named(Meaning.Event).Where(column =>
                    column.HoldsEventTypes || (hasItems && column is { Name.Tier: > Tiers.StandIn, HoldsIds: true }))
                .MaxBy(column => (column.HoldsEventTypes, column.Name.Rank))
            ?? _free.Find(column => !column.HoldsNumbers && column.Filled.Any(cell => weights?.Has(cell) == true))
            ?? _free.Named(Meaning.Unknown).Find(column => column.HoldsEventTypes);
    }
}
