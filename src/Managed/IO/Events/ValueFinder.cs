using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>Finds which of a log's columns, if any, holds its values, once the other roles are given.</summary>
/// <param name="layout">The log.</param>
/// <param name="context">Its context.</param>
/// <param name="free">The columns without a role.</param>
internal sealed class ValueFinder(Layout layout, ReadContext context, List<ColumnProfile> free)
{
    private const string Role = "rating";

    public ColumnProfile? Find(ColumnProfile user, ColumnProfile item, ColumnProfile? time, ColumnProfile? type)
    {
        ColumnProfile? value = Named(user, item, type) ?? (type is null ? Unnamed(user, item, time) : null);
        if (value is null && type is not null)
        {
            context.Warn(
                $"Each line counts as 1, whatever its event in {type.Description}. " +
                $"To weigh them, pass --weights, as in view=1,cart=3.");
        }
        else if (value is null && free.Count > 0)
        {
            context.Warn(
                $"No column looks like ratings, so each line counts as 1. To choose one, pass --rating-column.");
        }

        return value;
    }

    // A column named as ratings is taken whatever it holds, so that a bad cell in it is an error and not a silent 1.
    private ColumnProfile? Named(ColumnProfile user, ColumnProfile item, ColumnProfile? type)
    {
        ColumnProfile[] ranked =
        [
            .. free.Where(column => column.Name.Meaning == Meaning.Value
                    && (column.Name is { Tier: >= Vocabulary.Rating, IsQualified: false }
                        || (column.HoldsNumbers && !(type is not null && column.HasGaps)))
                    && !(column.Name.IsQualified && (column.Describes(item) || column.Describes(user))))
                .OrderByDescending(Fitness),
        ];
        ColumnProfile[] best = [.. ranked.Where(column => Fitness(column) == Fitness(ranked[0]))];
        return best.Length < 2 ? best.FirstOrDefault() : throw RoleFinder.Doubt(Role, best);

        static (int, bool) Fitness(ColumnProfile column) => (column.Name.Tier, !column.Name.IsQualified);
    }

    private ColumnProfile? Unnamed(ColumnProfile user, ColumnProfile item, ColumnProfile? time)
    {
        // Without a header the value follows the ids, and numbers between them belong to something else.
        int after = layout.Names is null ? Math.Max(user.Index, item.Index) : -1;
        bool plain = free.Count == 1 && (layout.Names is not null || free[0].Index == after + 1)
            && !(layout.Names is null && time?.Index > user.Index && time.Index < item.Index);
        List<ColumnProfile> candidates = free.FindAll(column =>
            column.Name is { Meaning: Meaning.Unknown, End: not ColumnName.Ending.Id } && column.Index > after
            && (column.HoldsNumbers || (plain && layout.Names is null && column.Filled.Length == 0))
            && !column.HoldsTimes && !column.HoldsCodes && !column.Describes(item) && !column.Describes(user)
            && (plain || !column.HoldsOnlyZeros));
        if (candidates is not [{ } first, ..])
        {
            return null;
        }

        bool scaled = first.HoldsSmallNumbers || first.HoldsFractions;
        if (layout.Names is null && first.Index == 2 && (plain || (first.HoldsSmallNumbers && after == 1)))
        {
            // User, item and rating is the usual order, but large whole numbers may be codes as well as counts.
            return scaled || first.Filled.Length == 0 ? first : Guess(first);
        }

        bool anonymous = layout.Names is null || (user.Name.Meaning, item.Name.Meaning) is (Meaning.Unknown, Meaning.Unknown);
        bool alone = candidates.Count == 1 && !(layout.Names is null && time?.Index < item.Index && time.Index > user.Index);
        return alone && (first.HoldsSmallNumbers || (plain && (scaled || anonymous)) || FollowsNames(first, item))
            ? Guess(first)
            : !anonymous && !plain && !candidates.Exists(column => column.HoldsFractions) ? null
            : throw RoleFinder.Doubt(Role, candidates);
    }

    // The item's name may stand between its id and the count.
    private bool FollowsNames(ColumnProfile value, ColumnProfile item) => layout.Names is null
        && free.TrueForAll(column => column == value || (!column.HoldsNumbers && column.Mirrors(item)));

    private ColumnProfile Guess(ColumnProfile column)
    {
        context.Warn(
            $"The ratings were taken from {column.Description}. To choose another, or none, pass --rating-column.");
        return column;
    }
}
