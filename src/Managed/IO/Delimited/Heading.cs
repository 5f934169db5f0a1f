using System.Globalization;
using Sublinear.IO.Events;

namespace Sublinear.IO.Delimited;

/// <summary>Tells the lines that stand above the data, a title and a header, from the data.</summary>
/// <param name="records">The file's first records.</param>
/// <param name="separator">Their separator.</param>
/// <param name="width">The number of cells in a line of data.</param>
internal sealed class Heading(List<SampledRecord> records, string separator, int width)
{
    public const int MostTitleLines = 10;

    /// <summary>How many more of a column's first cells are numbers than text.</summary>
    public static int Balance(List<SampledRecord> records, int column) =>
        records.Take(100)
            .Sum(record => CellKinds.IsNumber(record[column]) ? 1 : CellKinds.IsMissing(record[column]) ? 0 : -1);

    public static void WarnOfTitles(IEnumerable<SampledRecord> titles, ReadContext context)
    {
        foreach (SampledRecord title in titles.Where(title => !title[0].StartsWith("sep=", StringComparison.Ordinal)))
        {
            context.Warn(
                $"Line {title.Line} was skipped as a title: {Faults.Quote(string.Join(' ', title.Cells).Trim())}.");
        }
    }

    /// <summary>
    /// Counts the lines above the header or the data. A title starts with text, and it is a single cell or else stands
    /// above a header: anything else might be a damaged row, and must not vanish.
    /// </summary>
    public int CountTitleLines(ReadContext context)
    {
        int titles = 0;
        bool singleCells = true;
        for (int next = 1; next < records.Count && next <= MostTitleLines; next++)
        {
            SampledRecord above = records[next - 1];
            string[] filled = [.. above.Cells.Where(cell => cell.Length > 0)];
            bool cornered = above.Extent == width && filled.Length == width - 1 && above[0].Length == 0;
            bool narrow = filled.Length < width && !cornered;
            bool prose = above.Extent != width
                || ((separator == DelimitedCells.Spaces || width == 1) && filled.All(cell => CellKinds.IsText(cell)));
            if (!CellKinds.IsText(filled[0]) || !(narrow || prose))
            {
                break;
            }

            singleCells &= filled.Length == 1 && narrow;
            bool headerFollows = next + 1 < records.Count && records[next].Extent >= width
                && IsHeader(next, context.Trial());
            titles = headerFollows || singleCells ? next : titles;
        }

        return titles;
    }

    /// <summary>Whether a record names the columns. Where that is a guess, a warning says how to overrule it.</summary>
    public bool IsHeader(int at, ReadContext context)
    {
        SampledRecord record = records[at];
        if (ColumnName.AreAmong(record.Cells, context.Options))
        {
            return true;
        }

        (bool header, bool sure) = Judge(record, records[(at + 1)..]);
        if (!sure)
        {
            context.Warn(
                $"Line {record.Line} was read as {(header ? "a header" : "data")}. " +
                $"If it is not, pass {(header ? "--no-header" : "--header")}.");
        }

        return header;
    }

    /// <summary>The names in a header, one for each column.</summary>
    public string[] Names(int at)
    {
        (SampledRecord header, List<SampledRecord> below) = (records[at], records[(at + 1)..]);

        // R's write.table gives the column of row names no cell. Between commas, a decimal comma is the likelier cause.
        if (header.Cells.Length == width - 1 && separator != ","
            && (Balance(below, 0) < 0 || CountsUp(below.Select(record => record[0]), 1, 1)))
        {
            return ["", .. header.Cells];
        }

        return header.Cells.Length >= width
            ? header.Cells[..Math.Max(width, header.Extent)]
            : throw Faults.At(
                header.Line,
                $"the header has {header.Cells.Length} cells, and the lines below have {width}. " +
                $"If it is a title, start it with #.");
    }

    /// <summary>Whether there are several cells, which count up by one from a start in the given range.</summary>
    public static bool CountsUp(IEnumerable<string> cells, int least, int most) =>
        int.TryParse(cells.FirstOrDefault(), CultureInfo.InvariantCulture, out int start) && start >= least
            && start <= most
        && cells.Skip(1).Any()
        && cells.Index().All(cell => cell.Item == (start + cell.Index).ToString(CultureInfo.InvariantCulture));

    /// <summary>
    /// Whether a cell of a text column looks like those below it: it recurs, or differs only in its digits.
    /// </summary>
    private static bool Resembles(string cell, IEnumerable<string> below) => cell.Length > 0 && below.Take(100).Any(other =>
        other == cell
            || (cell.Any(char.IsAsciiDigit) && other.Where(char.IsLetter).SequenceEqual(cell.Where(char.IsLetter))));

    private (bool Header, bool Sure) Judge(SampledRecord record, List<SampledRecord> below)
    {
        string[] rest = record.Cells[1..record.Extent];
        if (below.Count == 0)
        {
            // Two words alone are a user and an item.
            bool words = record.Cells.Any(cell => CellKinds.IsText(cell))
                && !record.Cells.Any(cell => CellKinds.IsNumber(cell));
            return (words && width != 2, true);
        }

        // A header may be all numbers: an empty corner above row names, or years.
        bool rowNames = Balance(below, 0) < 0 && below.All(other => other[0].Length > 0);
        if ((record[0].Length == 0 && (rowNames || CountsUp(rest, 0, 1)))
            || (!CellKinds.IsNumber(record[0]) && CountsUp(rest, 1800, 2200)))
        {
            return (true, !rest.Any(cell => CellKinds.IsNumber(cell)));
        }

        // A matrix with a column for each item has their ids for names, beside a corner such as "userId".
        if (ColumnName.Parse(record[0]) is { NamesIds: true, IsQualified: false }
            && !Resembles(record[0], below.Select(other => other[0])) && rest.Distinct().Count() == rest.Length)
        {
            return (true, true);
        }

        ILookup<bool, int> numeric =
            Enumerable.Range(0, Math.Min(width, 1000)).ToLookup(column => Balance(below, column) > 0);
        int names = numeric[true].Count(column => CellKinds.IsText(record[column]))
            + numeric[false].Count(column => CellKinds.IsText(record[column]) && !TimeCells.IsDate(record[column])
                && below.Take(5).All(other => TimeCells.IsDate(other[column])));
        int numbers = numeric[true].Count(column => CellKinds.IsNumber(record[column]));
        bool familiar = numeric[false].Any(column => Resembles(record[column], below.Select(other => other[column])));
        if (names > numbers && (names > 1 || !familiar))
        {
            // A lone name beside ids might be a bad cell in the first row.
            return (true, numbers == 0 && (names > 1 || !record.Cells.Any(cell => cell.Any(char.IsAsciiDigit))));
        }

        bool numbered = record.Extent > 2
            && (CountsUp(record.Cells, 0, 0) || (!familiar && CellKinds.IsText(record[0]) && CountsUp(rest, 0, 1)));
        return (false, !numbered && (familiar || numeric[true].Any()));
    }
}
