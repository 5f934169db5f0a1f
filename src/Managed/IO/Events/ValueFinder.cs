using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>Finds which of a log's columns, if any, holds its values, for <see cref="RoleFinder"/>.</summary>
/// <param name="layout">The log.</param>
/// <param name="context">Its context.</param>
/// <param name="free">The columns without a role.</param>
/// <param name="roles">The other roles.</param>
internal sealed class ValueFinder(Layout layout, ReadContext context, FreeColumns free, Roles roles)
{
    public ColumnProfile? Find()
    {
        ColumnProfile? value =
            Named() ?? (roles.Event is not null ? null : layout.Names is null ? ByPlace() : UnderUnknownName());
        if (value is null && roles.Event is { } type)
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

    private static InvalidDataException Doubt(IEnumerable<ColumnProfile> columns) =>
        FreeColumns.Doubt("rating", columns, ", or --rating-column none to count each line as 1");

    private ColumnProfile? Named()
    {
        ColumnProfile[] best =
        [
            .. free.Named(Meaning.Value).Where(FitsItsName)
                .GroupBy(column => (column.Name.Tier, !column.Name.IsQualified))
                .MaxBy(equals => equals.Key) ?? Enumerable.Empty<ColumnProfile>(),
        ];
        return best.Length < 2 ? best.FirstOrDefault() : throw Doubt(best);
    }

    // A column named as ratings is taken whatever it holds, so that a bad cell in it is an error and not a silent 1.
    private bool FitsItsName(ColumnProfile column) =>
        column.Name is { Tier: >= Tiers.Rating, IsQualified: false }
        || (column.HoldsNumbers && !(roles.Event is not null && column.HasGaps)
            && !(column.Name.IsQualified && (column.Name.Tier == Tiers.StandIn || IsAttribute(column))));

    private ColumnProfile? UnderUnknownName()
    {
        List<ColumnProfile> candidates = free.FindAll(column => column.Name.IsPlain && MayHoldValues(column));
        bool idsAreNamed = (roles.User.Name.Meaning, roles.Item.Name.Meaning) is not (Meaning.Unknown, Meaning.Unknown);
        bool only = free.Count(column => column.HoldsNumbers && column.Name.Meaning != Meaning.Row) == 1;
        return candidates switch
        {
            [] => null,
            [var one] when only && (one.HoldsSmallNumbers || one.HoldsFractions || !idsAreNamed) => Guess(one),
            _ when only || !idsAreNamed || candidates.Exists(column => column.HoldsFractions) =>
                throw Doubt(candidates),
            _ => null,
        };
    }

    // Without a header the value follows the ids, and numbers between them belong to something else.
    private ColumnProfile? ByPlace()
    {
        int next = Math.Max(roles.User.Index, roles.Item.Index) + 1;
        bool timeBetween = roles.Time?.Index > roles.User.Index && roles.Time.Index < roles.Item.Index;
        if (free.Find(column => column.Index == next) is { } third && !timeBetween
            && (third.Filled.Length == 0 ? free.Count == 1 : MayHoldValues(third))
            && (third.HoldsSmallNumbers || free.Count == 1))
        {
            // User, item and rating is the usual order, but large whole numbers may be codes as well as counts.
            return third.HoldsIds && !third.HoldsSmallNumbers ? Guess(third) : third;
        }

        List<ColumnProfile> candidates =
            free.FindAll(column => column.Index >= next && MayHoldValues(column) && !column.HoldsOnlyZeros);
        return candidates switch
        {
            [] => null,
            [var one] when !timeBetween && (one.HoldsSmallNumbers || FollowsNames(one)) => Guess(one),
            [var first, ..] when first.Index == next || first.HoldsSmallNumbers || free.Count == 1 =>
                throw Doubt(candidates),
            _ => null,
        };
    }

    private bool MayHoldValues(ColumnProfile column) =>
        column is { HoldsNumbers: true, HoldsTimes: false, HoldsCodes: false } && !IsAttribute(column);

    private bool IsAttribute(ColumnProfile column) => column.Describes(roles.Item) || column.Describes(roles.User);

    // The item's name may stand between its id and the count.
    private bool FollowsNames(ColumnProfile value) => free.Count > 1
        && free.TrueForAll(column => column == value || (!column.HoldsNumbers && column.Mirrors(roles.Item)));

    private ColumnProfile Guess(ColumnProfile column)
    {
        context.Warn(
            $"The ratings were taken from {column.Description}. To choose another, or none, pass --rating-column.");
        return column;
    }
}
