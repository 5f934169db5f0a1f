using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>Finds the columns of a log's users and items, for <see cref="RoleFinder"/>.</summary>
internal sealed class IdFinder(Layout layout, ReadContext context, FreeColumns free)
{
    private const int FewestNumberedLines = 20;

    public (ColumnProfile User, ColumnProfile Item) Find(ColumnProfile? user, ColumnProfile? item)
    {
        item ??= free.Take(Named(Meaning.Item));
        if (user is null && item is null && FindTwoUsers() is [var follower, var followed])
        {
            return (free.Take(follower), free.Take(followed));
        }

        user ??= free.Take(Named(Meaning.User));
        if (user is null && item is null && free.Named(Meaning.User) is [])
        {
            return ByPlace();
        }

        user ??= free.Take(Guess(Meaning.User, item));
        return (user, item ?? free.Take(Guess(Meaning.Item, user)));
    }

    private static string Word(Meaning role) => role == Meaning.User ? "user" : "item";

    // An id that is sometimes unknown may be followed by a name that never is.
    private static ColumnProfile FirstWithoutGaps(List<ColumnProfile> ids) =>
        ids is [{ HasGaps: true, HoldsNumbers: false } id, { HasGaps: false, HoldsNumbers: false } name, ..]
        && id.Mirrors(name) ? name : ids[0];

    /// <summary>The column whose name best fits a role. Another kind of thing of the same tier is a rival.</summary>
    private ColumnProfile? Named(Meaning role)
    {
        // A column with nothing in it gives way to a stand-in, as the user of anonymous visits does to their session.
        bool replaceable = free.Named(role).Exists(column => column.Filled.Length > 0);
        ColumnProfile[] ranked =
        [
            .. free.Named(role)
                .Where(column => column.Name.Tier > Tiers.StandIn && (column.Filled.Length > 0 || !replaceable))
                .OrderByDescending(column => (!column.HoldsFractions, column.Name.Rank)),
        ];
        ColumnProfile[] rivals = Array.FindAll(
            ranked, other => other.HoldsIds && other.Name.Rivals(ranked[0].Name) && !other.Mirrors(ranked[0]));
        return rivals.Length == 0
            ? ranked.FirstOrDefault()
            : throw FreeColumns.Doubt(Word(role), [ranked[0], .. rivals]);
    }

    // Users may follow or rate each other.
    private List<ColumnProfile> FindTwoUsers() =>
        free.Named(Meaning.Unknown).Exists(column => column.Name.NamesIds)
            ? []
            : free.Named(Meaning.User)
                .FindAll(column => column.Name is { Tier: > Tiers.StandIn, End: not ColumnName.Ending.Label });

    /// <summary>Where no name says which is which, the user comes first and the item next.</summary>
    private (ColumnProfile User, ColumnProfile Item) ByPlace()
    {
        if (layout.Names is null && free is [{ NumbersTheLines: true } first, var second, var third, _, ..]
            && third is { HoldsIds: true, HoldsSmallNumbers: false })
        {
            free.Take(
                layout.Body.Count >= FewestNumberedLines ? first : throw FreeColumns.Doubt("user", [first, second]));
        }

        List<ColumnProfile> possible =
            free.FindAll(column => MayHoldIds(column) || column.Name.Meaning == Meaning.Item);
        List<ColumnProfile> ids = possible.FindAll(column => column.HoldsIds);
        List<ColumnProfile> named = ids.FindAll(column => column.Name is { Meaning: Meaning.Unknown, NamesIds: true });
        List<ColumnProfile> best = named.Count > 1 ? named : ids.Count > 1 ? ids : possible;
        return best.Count > 1
            ? (free.Take(best[0]), free.Take(FirstWithoutGaps(best[1..])))
            : throw Lacks(best.Count == 0 ? Meaning.User : Meaning.Item);
    }

    /// <summary>
    /// The column for a role that no name claims outright, beside that of the other role if it is known.
    /// </summary>
    private ColumnProfile Guess(Meaning role, ColumnProfile? other)
    {
        List<ColumnProfile> ids = free.FindAll(column => MayHoldIds(column) && column.HoldsIds);
        List<ColumnProfile> standIn =
            [.. free.Named(role).OrderByDescending(column => (column.Filled.Length > 0, column.Name.Rank)).Take(1)];
        int usualPlace = role == Meaning.User ? 0 : 1;

        // From the likeliest kind of column to the least.
        List<ColumnProfile>[] kinds =
        [
            ids.FindAll(column => other is not null && column.Name is { Meaning: Meaning.Unknown, NamesIds: true }),
            role == Meaning.User ? standIn : [],
            ids.FindAll(column => column.Index == usualPlace && other?.Index == 1 - usualPlace),
            ids.FindAll(column => column.Name.NamesIds),
            ids.FindAll(column => !column.HoldsSmallNumbers),
            standIn,
            [.. ids.Take(1)],
            free.Named(Meaning.Row).FindAll(column => column.Name.NamesIds && (role == Meaning.User || column.Recurs)),
        ];
        List<ColumnProfile> likely = Array.Find(kinds, kind => kind.Count > 0) ?? throw Lacks(role);
        if (!likely.TrueForAll(likely[0].Mirrors))
        {
            throw FreeColumns.Doubt(Word(role), likely);
        }

        if (layout.Names is not null)
        {
            context.Warn(
                $"No column is named as {Word(role)}s, so they were taken from {likely[0].Description}. " +
                $"To choose another, pass --{Word(role)}-column.");
        }

        return likely[0];
    }

    // Where ids usually stand, even a city or a "row" may be one. A year or the number of the line is not.
    private bool MayHoldIds(ColumnProfile column) => column.Name.Meaning switch
    {
        Meaning.Unknown => true,
        Meaning.Row => column.Index == 0 && layout.Names![0] != ""
            && (column.Recurs || (layout.Width <= 3 && free.Count == layout.Width && free.Named(Meaning.Value) is [_])),
        Meaning.Other or Meaning.Item => column.Index < 2 && !column.HoldsNumbers,
        _ => false,
    };

    private InvalidDataException Lacks(Meaning role)
    {
        string columns = layout.Names is null ? "" : $" The columns are {Faults.QuoteAll(layout.Names)}.";
        return Faults.Of(
            $"There is no {Word(role)} column: ratings need one column of users and another of items.{columns} " +
            $"To choose one, pass --{Word(role)}-column; if the file is a table, pass --format table.");
    }
}
