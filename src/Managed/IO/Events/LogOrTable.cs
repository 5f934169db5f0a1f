using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>Tells a log, with an event on each line, from a table, with a row of the matrix on each.</summary>
internal static class LogOrTable
{
    private const int UsualWidth = 4;
    private const int MostColumns = 200;

    /// <summary>Whether the records are a log. Where they could be either, a warning says which was taken.</summary>
    public static bool IsLog(Layout layout, ReadContext context)
    {
        ReadOptions options = context.Options;
        if (AsksForLog(options))
        {
            return true;
        }

        if (options.Target is not null || options.IgnoredColumns.Count > 0 || layout.Width < 2)
        {
            return false;
        }

        ColumnProfile[] columns =
            [.. Enumerable.Range(0, Math.Min(layout.Width, MostColumns)).Select(column => new ColumnProfile(layout, column))];
        bool named = Has(Meaning.User, Vocabulary.StandIn) && Has(Meaning.Item, Vocabulary.StandIn + 1) && !IsMatrix(columns);
        if (layout.Separator == "::" || (named && (layout.Width <= UsualWidth || options.Preferred == MatrixFormat.Ratings)))
        {
            return true;
        }

        // One of the two ids, and nothing but a rating and its time: the other is missing, and that must be said.
        bool partly = Has(Meaning.User, 2) || Has(Meaning.Item, 3);
        if (partly && options.Preferred != MatrixFormat.Table && layout.Width == 3
            && columns.Any(column => column.Name is { Meaning: Meaning.Value, Tier: >= Vocabulary.Rating })
            && columns.Any(column => column.Name.Meaning == Meaning.Time))
        {
            return true;
        }

        ColumnProfile[] ids = [.. columns.Where(column => !column.HoldsDates && column.Name.Meaning != Meaning.Row).Take(2)];
        bool timed = columns.Any(column => column.HoldsTimes), typed = columns.Any(column => column.HoldsEventTypes);
        bool possible = ids is [{ HoldsIds: true }, { HoldsIds: true }] && layout.Names?[0] is not ""
            ? layout.Width <= UsualWidth || timed || typed
            : layout.Names is null && timed && layout.Width > UsualWidth && columns.Count(column => column.HoldsIds) > 1;
        bool wanted = options.Preferred == MatrixFormat.Ratings
            && (partly || ids is [{ HoldsIds: true }, { HoldsIds: true }] && layout.Names?[0] is not "");
        if (!named && (IsMatrix(columns) || !(possible || wanted)))
        {
            return false;
        }

        bool log = options.Preferred is { } preferred
            ? preferred == MatrixFormat.Ratings
            : named || typed || (layout.Width <= UsualWidth && LooksLikeLog(layout, ids, timed));
        if (!log)
        {
            context.Warn(
                $"The file was read as a table. If its lines are user, item and rating, pass --format ratings.");
        }
        else if (ids.Any(column => column.HoldsNumbers) || layout.Width > 3)
        {
            context.Warn(
                $"The file was read as ratings: a user and an item on each line. If it is a table, "
                + $"pass --format table.");
        }

        return log;

        bool Has(Meaning meaning, int tier) => columns.Any(column =>
            column.Name.Meaning == meaning && column.Name.Tier >= tier
            && (!column.HoldsFractions || column.Name is { Tier: Vocabulary.Generic, End: >= ColumnName.Ending.None }));
    }

    public static bool AsksForLog(ReadOptions options) =>
        (options.UserColumn ?? options.ItemColumn ?? options.RatingColumn ?? options.TimeColumn ?? options.EventColumn)
            is not null || options.SumRepeats || options.EventWeights is not null;

    /// <summary>Whether the first column names each row once, and every other holds a value for some item.</summary>
    private static bool IsMatrix(ColumnProfile[] columns) =>
        columns is [{ Name.NamesIds: true, Recurs: false }, _, _, ..]
        && columns[1..].All(column => column.HoldsNumbers || column.Filled.Length == 0)
        && (columns[1..].All(column => CellKinds.IsNumber(column.Choice))
            || (columns.Length > UsualWidth && columns[1..].All(column => !column.HoldsTimes && column.Name.End != ColumnName.Ending.Id)
                && columns[1..].Count(column => column.Name.Meaning is Meaning.Item or Meaning.Value) < 2)
            || columns[1..].All(column => column.Name.Meaning == Meaning.Unknown && column.Name.End != ColumnName.Ending.Id
                && (column.HoldsSmallNumbers || column.Filled.Length == 0)));

    private static bool LooksLikeLog(Layout layout, ColumnProfile[] ids, bool timed)
    {
        if (!ids[1].HoldsNumbers)
        {
            return true;
        }

        if (layout.Names is { } names)
        {
            return ids.All(column => column.Name.NamesIds)
                || (layout.Width > 2 && ColumnName.Parse(names[2]) is { Meaning: Meaning.Value, Tier: >= Vocabulary.Rating });
        }

        // A few lines that end mostly in zeros are a small sparse matrix.
        int count = layout.Body.Count;
        if (layout.Width == 3 && count <= 16 && 2 * layout.Sampled(2).Count(cell => cell is "0" or "0.0") > count)
        {
            return false;
        }

        // Users or items come back, and a user seldom rates an item twice.
        bool pairsDiffer = 2 * layout.Body.DistinctBy(record => (record[ids[0].Index], record[ids[1].Index])).Count() > count;
        return layout.Width == UsualWidth
            ? timed
            : pairsDiffer && ids.Count(column => column.Recurs) >= (layout.Width == 2 || ids[1].Index > 1 ? 2 : 1);
    }
}
