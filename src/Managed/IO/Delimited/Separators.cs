using System.Text;
using Sublinear.IO.Text;

namespace Sublinear.IO.Delimited;

/// <summary>A record among a file's first.</summary>
internal sealed record SampledRecord(long Line, string[] Cells)
{
    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The first records of delimited text, and the separator that they were split by.</summary>
internal sealed record SplitSample(string Separator, List<SampledRecord> Records);

/// <summary>Finds the separator of delimited text by trying each on its first records.</summary>
internal static class Separators
{
    public const int SampledRecords = 500;

    /// <summary>In order of precedence: a file with both tabs and commas is rarely split by the commas.</summary>
    private static readonly string[] Candidates = ["::", "\t", ";", ",", "|", DelimitedCells.Spaces];

    public static SplitSample Detect(TextSample sample, ReadContext context)
    {
        // Decimal commas can stand between commas only in quotes.
        string[] candidates = context.Options.DecimalComma == true && !sample.Contains("\""u8)
            ? [.. Candidates.Except([","])]
            : Candidates;
        (string Separator, List<SampledRecord>? Records, double Score) best =
            (candidates.Contains(",") ? "," : ";", null, 0);
        foreach (string separator in candidates.Where(separator => sample.Contains(Encoding.ASCII.GetBytes(separator))))
        {
            List<SampledRecord> records = Split(sample, separator, context);
            if (Score(records, separator) is var score && score > best.Score)
            {
                best = (separator, records, score);
            }
        }

        return new(best.Separator, best.Records ?? Split(sample, best.Separator, context));
    }

    /// <summary>The most common number of cells; of equally common ones, that of the later record.</summary>
    public static int UsualWidth(IEnumerable<SampledRecord> records) =>
        records.GroupBy(record => record.Cells.Length).MaxBy(group => (group.Count(), group.Last().Line))?.Key ?? 0;

    private static List<SampledRecord> Split(TextSample sample, string separator, ReadContext context)
    {
        DelimitedCells cells = new(sample.Open(), separator, context.Trial());
        List<SampledRecord> records = [];
        while (records.Count < SampledRecords && cells.MoveNext())
        {
            context.RequireMemory(32.0 * cells.Count);
            records.Add(new(cells.Line, cells.ToArray()));
        }

        return records;
    }

    /// <summary>
    /// The share of records that have the usual width, plus the share of their cells that are numbers.
    /// </summary>
    private static double Score(List<SampledRecord> records, string separator)
    {
        int width = UsualWidth(records);
        if (width < 2)
        {
            return 0;
        }

        SampledRecord[] usual = [.. records.Where(record => record.Cells.Length == width)];
        double numeric =
            usual.TakeLast(Math.Clamp(usual.Length - 1, 1, 50)).SelectMany(record => record.Cells.Take(100))
            .Where(cell => !CellKinds.IsMissing(cell)).Select(cell => CellKinds.IsNumber(cell) ? 1.0 : 0)
            .DefaultIfEmpty()
            .Average();

        // Names such as "Apollo 13" split into numbers too, so spaces earn nothing for a few of them.
        // Nor does a split that leaves tabs within its cells, and spaces lose if they leave commas between words.
        double share = (double)usual.Length / records.Count;
        return separator == DelimitedCells.Spaces
            ? numeric == 1 ? share + 1 : Leaves(",;") ? share / 4 : share
            : Leaves("\t") ? share : share + numeric;

        bool Leaves(string marks) => usual.All(record =>
            record.Cells.Any(cell => cell.AsSpan().ContainsAny(marks) && CellKinds.IsText(cell)));
    }
}
