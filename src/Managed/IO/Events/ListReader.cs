using System.Buffers;
using Sublinear.IO.Delimited;
using Sublinear.IO.Text;

namespace Sublinear.IO.Events;

/// <summary>Reads lines of a user and then their items. A user with none keeps an empty row.</summary>
internal sealed class ListReader
{
    private static readonly SearchValues<char> Punctuation = SearchValues.Create(" \t,;|:[]");
    private static readonly SearchValues<char> NumberList = SearchValues.Create(" \t,;|:[]0123456789");

    private readonly ReadContext _context;
    private readonly string _separator;
    private readonly List<SampledRecord> _titles;
    private readonly List<string[]> _body;
    private readonly bool _numeric;

    private ListReader(SplitSample sample, ReadContext context)
    {
        (_separator, _context) = (sample.Separator, context);
        List<SampledRecord> records = sample.Records;

        // Above lines of numbers, any line of words is a title or a header. Above words, only a header shows.
        int first = records.FindIndex(record => record.Cells.Skip(1).Any() && HasDigits(record));
        bool titled = first is >= 0 and <= Heading.MostTitleLines && records.Skip(first).All(HasDigits);
        first = titled ? records.FindIndex(HasDigits)
            : context.Options.HasHeader == true ? 1
            : 1 + records.Take(Heading.MostTitleLines).ToList().FindIndex(record => ColumnName.AreAmong(record.Cells, context.Options));
        first = context.Options.HasHeader == false ? 0 : Math.Min(first, records.Count);
        _titles = records[..first];
        _numeric = records.Skip(first).All(record => record.Cells.All(cell => !cell.AsSpan().ContainsAnyExcept(NumberList)));
        _body = [.. records.Skip(first).Select(record => record.Cells.SelectMany(Split).ToArray()).Where(ids => ids.Length > 0)];
    }

    /// <summary>A reader, if the caller asks for lists or the lines look like them; otherwise null.</summary>
    public static ListReader? For(SplitSample sample, ReadContext context)
    {
        ReadOptions options = context.Options;
        if (options.Format == MatrixFormat.Lists)
        {
            return new(sample, context);
        }

        bool possible = options is { Target: null, IgnoredColumns: [], Preferred: not MatrixFormat.Table }
            && !LogOrTable.AsksForLog(options with { SumRepeats = false })
            && sample.Records.TakeLast(sample.Records.Count / 2).All(record => record.Cells.All(cell => !IsFraction(cell)));
        if (!possible || new ListReader(sample, context) is not { } reader || !reader.LooksLikeLists(sample.Records))
        {
            return null;
        }

        context.Warn(
            $"The file was read as lists: a user and then their items on each line. " +
            $"If it is not, pass --format ratings or --format table.");
        return reader;
    }

    public MatrixData Read(LineReader lines)
    {
        Heading.WarnOfTitles(_titles, _context);
        EventCollector log = new(_context, timed: false);
        DelimitedCells cells = new(lines, _separator, _context);
        for (int record = 0; cells.MoveNext(); record++)
        {
            if (record >= _titles.Count)
            {
                AddLine(cells, log);
            }
        }

        return log.Finish();
    }

    private static bool HasDigits(SampledRecord record) =>
        record.Cells.All(cell => cell.Length == 0 || cell.Any(char.IsAsciiDigit) || !cell.Any(char.IsLetter));

    private static bool IsFraction(string cell) => cell.Contains('.') && CellKinds.IsNumber(cell) && IdSpelling.Whole(cell) is null;

    // Lists of numbers may have a separator of their own, as in "7: [1, 2]". Text is never split further.
    private IEnumerable<string> Split(string cell) => _numeric
        ? cell.Split([' ', '\t', ',', ';', '|', ':', '[', ']'], StringSplitOptions.RemoveEmptyEntries)
        : cell.Length > 0 ? [cell] : [];

    /// <summary>Whether each user has one line, and the lines differ in length more than damage would explain.</summary>
    private bool LooksLikeLists(List<SampledRecord> records)
    {
        List<SampledRecord> body = records[_titles.Count..];
        int[] lengths = [.. _body.CountBy(ids => ids.Length).Select(length => length.Value).OrderDescending()];
        bool gaps = body.Any(record => record.Cells.Take(record.Extent).Contains(""));
        bool nested = _numeric && body.All(record => record.Extent <= 2) && _body.Any(ids => ids.Length > 3);
        bool mixed = _body.SelectMany(ids => ids.Skip(1)).Select(id => id.Any(char.IsAsciiDigit)).Distinct().Count() > 1
            && _body.Any(ids => ids.Skip(1).Any(id => CellKinds.IsNumber(id)));

        // Under a full header, short lines are rows that lack their last cells. Dates and decimal commas split too.
        bool headed = _titles is [.., { } header] && header.Extent > 2 && header.Extent >= body.Max(record => (int?)record.Extent)
            && header.Cells.Length == Separators.UsualWidth(body) && ColumnName.Parse(header[1]).Meaning != Meaning.Unknown;
        bool split = !nested && body.Any(record => record.Cells.Skip(1).Any(cell => Split(cell).Skip(1).Any()))
            && body.Select(record => record.Extent).Distinct().Count() == 1;
        bool ragged = lengths.Length > 2
            ? 10 * lengths[0] <= 9 * _body.Count
            : lengths.Length == 2 && _context.Options.Preferred == MatrixFormat.Ratings
                && 3 * lengths[0] <= 2 * _body.Count && _body.Any(ids => ids.Length > 4);
        return (ragged || nested) && !gaps && !mixed && !headed && !split
            && _body.DistinctBy(ids => ids[0]).Count() == _body.Count;
    }

    private void AddLine(CellReader cells, EventCollector log)
    {
        int user = cells[0].IsEmpty ? throw Faults.At(cells.Line, 1, $"the user is empty.") : -1;
        for (int column = 0; column < cells.Count; column++)
        {
            ReadOnlySpan<char> cell = cells.Id(column);
            if (!_numeric || !cell.ContainsAny(Punctuation))
            {
                Add(column == 0 ? cell.TrimEnd(':') : cell);
                continue;
            }

            foreach (Range part in cell.SplitAny(Punctuation))
            {
                Add(cell[part]);
            }
        }

        void Add(ReadOnlySpan<char> id)
        {
            if (!id.IsEmpty && user < 0)
            {
                user = log.Users.GetOrAdd(id);
            }
            else if (!id.IsEmpty)
            {
                log.Entries.Add(user, log.Items.GetOrAdd(id), 1);
            }
        }
    }
}
