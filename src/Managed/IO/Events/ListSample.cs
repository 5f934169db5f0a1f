using System.Buffers;
using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>A file's first records, taken as lines of a user and then their items.</summary>
internal sealed class ListSample
{
    /// <summary>What may stand between the numbers of a list, as in "7: [1, 2]". Text is never split further.</summary>
    public const string Punctuation = " \t,;|:[]";

    private static readonly SearchValues<char> NumberList = SearchValues.Create(Punctuation + "0123456789");

    private readonly ReadOptions _options;
    private readonly List<SampledRecord> _body;

    public ListSample(SplitSample sample, ReadOptions options)
    {
        (Separator, _options) = (sample.Separator, options);
        int first = Math.Min(CountTitles(sample.Records), sample.Records.Count);
        (Titles, _body) = (sample.Records[..first], sample.Records[first..]);
        IsNumeric = _body.SelectMany(record => record.Cells).All(cell => !cell.AsSpan().ContainsAnyExcept(NumberList));
    }

    public string Separator { get; }

    /// <summary>The title and the header.</summary>
    public List<SampledRecord> Titles { get; }

    /// <summary>Whether the ids are all numbers, so that a cell may hold several.</summary>
    public bool IsNumeric { get; }

    /// <summary>
    /// Whether each user has one line, and the lines differ in length more than damage would explain.
    /// </summary>
    public bool LooksLikeLists()
    {
        if (_options is not { Target: null, IgnoredColumns: [], Preferred: not MatrixFormat.Table }
            || LogOrTable.AsksForLog(_options with { SumRepeats = false }) || _body.Exists(IsRowOfTable))
        {
            return false;
        }

        string[][] lines = [.. _body.Select(Ids).Where(ids => ids.Length > 0)];
        bool nested = IsNumeric && _body.TrueForAll(record => record.Extent <= 2) && lines.Any(ids => ids.Length > 3);
        bool ragged = AreRagged(lines) && !HasHeaderOfTable() && _body.DistinctBy(line => line.Extent).Count() > 1;
        return (nested || ragged)
            && lines.DistinctBy(ids => ids[0]).Count() == lines.Length
            && !MixWordsAndNumbers([.. lines.SelectMany(ids => ids.Skip(1))]);
    }

    private static bool HasNoWords(SampledRecord record) =>
        record.Cells.All(cell => cell.Any(char.IsAsciiDigit) || !cell.Any(char.IsLetter));

    // A list has no gaps and no fractions.
    private static bool IsRowOfTable(SampledRecord record) => record.Cells.Take(record.Extent).Any(cell =>
        cell.Length == 0 || (cell.Contains('.') && CellKinds.IsNumber(cell) && IdSpelling.Whole(cell) is null));

    private static bool MixWordsAndNumbers(string[] items) =>
        items.Any(item => CellKinds.IsNumber(item)) && !items.All(item => item.Any(char.IsAsciiDigit));

    // Above lines of numbers, any line with a word is a title. Above lines of words, only a header shows.
    private int CountTitles(List<SampledRecord> records)
    {
        int numbers = records.FindLastIndex(record => !HasNoWords(record)) + 1;
        return _options.HasHeader == false ? 0
            : numbers <= Heading.MostTitleLines && numbers < records.Count
                ? Math.Max(numbers, _options.HasHeader == true ? 1 : 0)
            : _options.HasHeader == true ? 1
            : 1 + records[..Math.Min(records.Count, Heading.MostTitleLines)]
                .FindIndex(record => ColumnName.AreAmong(record.Cells, _options));
    }

    private string[] Ids(SampledRecord record) => IsNumeric
        ? [.. record.Cells.SelectMany(cell => cell.Split([.. Punctuation], StringSplitOptions.RemoveEmptyEntries))]
        : record.Cells[..record.Extent];

    private bool AreRagged(string[][] lines)
    {
        int[] counts = [.. lines.CountBy(ids => ids.Length).Select(length => length.Value).OrderDescending()];
        return counts.Length > 2
            ? 10 * counts[0] <= 9 * lines.Length
            : counts.Length == 2 && _options.Preferred == MatrixFormat.Ratings
                && 3 * counts[0] <= 2 * lines.Length && lines.Any(ids => ids.Length > 4);
    }

    // Under a header that names each column, short lines are rows that lack their last cells.
    private bool HasHeaderOfTable() =>
        Titles is [.., { Extent: > 2 } header] && header.Cells.Length == Separators.UsualWidth(_body)
        && _body.TrueForAll(record => record.Extent <= header.Extent)
        && !header.Cells[1..].All(name => name.StartsWith("item", StringComparison.OrdinalIgnoreCase));
}
