using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>Tells a log, with an event on each line, from a table, with a row of the matrix on each.</summary>
internal sealed class LogOrTable
{
    private const int UsualWidth = 4;

    private readonly Layout _layout;
    private readonly ReadContext _context;
    private readonly ColumnProfile[] _columns;

    // The columns that would be the user and the item, going by their places.
    private readonly ColumnProfile[] _ids;
    private readonly bool _timed;
    private readonly bool _typed;

    private LogOrTable(Layout layout, ReadContext context)
    {
        (_layout, _context, _columns) = (layout, context, ColumnProfile.OfFirst(layout));
        bool numbered = layout.Width >= UsualWidth && _columns[0] is { Name.Meaning: Meaning.Row, Recurs: false };
        _ids = [.. _columns.Skip(numbered ? 1 : 0).Where(column => !column.HoldsDates).Take(2)];
        _timed = _columns.Any(column => column.HoldsTimes);
        _typed = _columns.Any(column => column.HoldsEventTypes);
    }

    /// <summary>Whether the records are a log. Where they could be either, a warning says which was taken.</summary>
    public static bool IsLog(Layout layout, ReadContext context) => AsksForLog(context.Options)
        || (context.Options is { Target: null, IgnoredColumns: [] } && layout.Width > 1
            && (layout.Separator == "::" || new LogOrTable(layout, context).Decide()));

    public static bool AsksForLog(ReadOptions options) => options.SumRepeats || options.EventWeights is not null
        || options is not
        { UserColumn: null, ItemColumn: null, RatingColumn: null, TimeColumn: null, EventColumn: null };

    private bool Decide()
    {
        MatrixFormat? preferred = _context.Options.Preferred;
        if (IsMatrix())
        {
            return false;
        }

        // Among a wide table's many names, loose ones such as "account" and "page" prove little.
        bool named = Has(Meaning.User, Tiers.StandIn) && Has(Meaning.Item, Tiers.Loose)
            && (_layout.Width <= UsualWidth || preferred == MatrixFormat.Ratings || _typed
                || (HasIds(Meaning.User) && HasIds(Meaning.Item)));
        bool halfNamed = Has(Meaning.User, Tiers.Loose) || Has(Meaning.Item, Tiers.Specific);
        bool sure = named
            ? _layout.Width <= UsualWidth || preferred == MatrixFormat.Ratings
                || (preferred is null && (_timed || _typed))
            : halfNamed && preferred != MatrixFormat.Table && LacksAnId();
        if (sure || !(named || MayBeLog(preferred == MatrixFormat.Ratings, halfNamed)))
        {
            return sure;
        }

        bool log = preferred is null ? named || _typed || LooksLikeLog() : preferred == MatrixFormat.Ratings;
        if (!log)
        {
            _context.Warn(
                $"The file was read as a table. If its lines are user, item and rating, pass --format ratings.");
        }
        else if (_ids.Any(column => column.HoldsNumbers) || _layout.Width > 3)
        {
            _context.Warn(
                $"The file was read as ratings: a user and an item on each line. If it is a table, "
                + $"pass --format table.");
        }

        return log;
    }

    // A table may count its "customers" or weigh its "product"; a column with a plain name for ids holds ids.
    private bool Has(Meaning meaning, int tier) => _columns.Any(column =>
        column.Name.Meaning == meaning && column.Name.Tier >= tier && (!column.HoldsFractions || column.Name.NamesIds));

    private bool HasIds(Meaning meaning) =>
        _columns.Any(column => column.Name.Meaning == meaning && column.Name.NamesIds);

    /// <summary>Whether there is only a rating and its time beside one id, so that the other is missing.</summary>
    private bool LacksAnId() => _layout.Width == 3
        && _columns.Any(column => column.Name is { Meaning: Meaning.Value, Tier: >= Tiers.Rating })
        && _columns.Any(column => column.Name.Meaning == Meaning.Time);

    private bool MayBeLog(bool wanted, bool halfNamed)
    {
        bool startsWithIds = _ids is [{ HoldsIds: true }, { HoldsIds: true }] && _layout.Names?[0] is not "";
        return startsWithIds
            ? wanted || _timed || _typed || _layout.Width <= UsualWidth
            : (wanted && halfNamed)
                || (_layout is { Names: null, Width: > UsualWidth } && _timed
                    && _columns.Count(column => column.HoldsIds) > 1);
    }

    /// <summary>Whether the first column names each row once, and every other holds a value for some item.</summary>
    private bool IsMatrix()
    {
        ColumnProfile[] rest = _columns[1..];
        if (_columns is not [{ Name.NamesIds: true, Recurs: false }, _, _, ..]
            || rest.Any(column => column.HoldsTimes || (!column.HoldsNumbers && column.Filled.Length > 0)))
        {
            return false;
        }

        // Among many titles, one may happen to end in a word such as "movie".
        int roles = rest.Count(column => column.Name.Meaning is Meaning.User or Meaning.Item or Meaning.Value);
        return rest.All(column => CellKinds.IsNumber(column.Choice))
            || (_columns.Length > UsualWidth
                ? (roles < 2 && rest.All(column => column.Name is not { NamesIds: true, IsQualified: false }))
                    || (_columns.Length > 20
                        && rest.All(column => column.HoldsSmallNumbers || column.Filled.Length == 0))
                : rest.All(column => column.Name.IsPlain && (column.HoldsSmallNumbers || column.Filled.Length == 0)));
    }

    private bool LooksLikeLog()
    {
        if (_layout.Width > UsualWidth || !_ids[1].HoldsNumbers)
        {
            return _layout.Width <= UsualWidth;
        }

        if (_layout.Names is not null)
        {
            return _ids.All(column => column.Name.NamesIds)
                || _columns is [_, _, { Name: { Meaning: Meaning.Value, Tier: >= Tiers.Rating } }, ..];
        }

        // A few lines that end mostly in zeros are a small sparse matrix.
        int count = _layout.Body.Count;
        if (_layout.Width == 3 && count <= 16 && 2 * _layout.Sampled(2).Count(cell => cell is "0" or "0.0") > count)
        {
            return false;
        }

        // Users or items come back, and a user seldom rates an item twice.
        int pairs = _layout.Body.DistinctBy(record => (record[_ids[0].Index], record[_ids[1].Index])).Count();
        int needed = _layout.Width == 2 || _ids[1].Index > 1 ? 2 : 1;
        return _layout.Width == UsualWidth ? _timed : 2 * pairs > count && _ids.Count(id => id.Recurs) >= needed;
    }
}
