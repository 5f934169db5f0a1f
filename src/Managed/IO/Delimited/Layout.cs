using Sublinear.IO.Records;
using Sublinear.IO.Text;

namespace Sublinear.IO.Delimited;

/// <summary>The form of a source's records, as the first of them show it: separator, title, header and width.</summary>
internal sealed class Layout
{
    private readonly ReadContext _context;
    private int _recordsToSkip;
    private int _leastCells;
    private bool _endsInProse;
    private bool _warnedOfWidth;

    public Layout(LineReader lines, SplitSample sample, ReadContext context)
    {
        _context = context;
        (Separator, List<SampledRecord> records) = sample;
        Body = records.Count > 0 ? records : throw Faults.Of($"The file holds no data.");
        int usual = Separators.UsualWidth(records);
        Width = Math.Max(1, records.Where(record => record.Cells.Length == usual).Max(record => record.Extent));

        Heading heading = new(records, Separator, Width);
        int first = heading.CountTitleLines(context);
        Heading.WarnOfTitles(records.Take(first), context);
        if (context.Options.HasHeader ?? heading.IsHeader(first, context))
        {
            Names = heading.Names(first++);
        }

        if (first == 1 && Names is null && MayBeDecimals(records) && context.Options.DecimalComma is null)
        {
            throw Faults.At(
                records[1].Line,
                $"the lines could be two columns under a title, or one with decimal commas under its name. " +
                $"Pass --decimal point|comma.");
        }

        _recordsToSkip = first;
        Body = records[first..];
        Width = Names?.Length ?? Width;
        _leastCells = context.Options.Missing == MissingValues.Error ? Width : 0;
        Cells = new DelimitedCells(lines, Separator, context) { Width = Width };
    }

    public Layout(NamedRecords records, ReadContext context)
    {
        (_context, Cells, Separator) = (context, records, "");
        Body = records.Sample();
        Names = records.Names.Count > 0 ? [.. records.Names] : throw Faults.Of($"The file holds no data.");
        Width = Names.Length;
    }

    /// <summary>The current record. <see cref="MoveNext"/> moves it.</summary>
    public CellReader Cells { get; }

    /// <summary>What stands between cells, or nothing if the source is not delimited text.</summary>
    public string Separator { get; }

    /// <summary>The number of columns, without empty ones at the end.</summary>
    public int Width { get; }

    /// <summary>The header's cells, one for each column, or null if there is no header.</summary>
    public string[]? Names { get; }

    /// <summary>The first records of data.</summary>
    public List<SampledRecord> Body { get; }

    public IEnumerable<string> Sampled(int column) => Body.Select(record => record[column]);

    /// <summary>Whether a column's sampled cells are more often text than numbers.</summary>
    public bool HoldsText(int column) => Heading.Balance(Body, column) < 0;

    /// <summary>A column's position and name, for a message.</summary>
    public string Describe(int column) =>
        Names?[column] is { Length: > 0 } name ? $"column {column + 1} ({Faults.Quote(name)})" : $"column {column + 1}";

    public InvalidDataException BadCell(int column, string advice = "")
    {
        string fault = Cells[column].IsEmpty
            ? "the cell is empty"
            : $"{Faults.Quote(Cells[column])} is not a finite number";
        string header = Names is null && Cells.Line == Body[0].Line ? " If this line is a header, pass --header." : "";
        return Faults.Of($"{Cells.Place}, {Describe(column)}: {fault}. {Faults.MissingAdvice}{advice}{header}");
    }

    /// <summary>Says which columns will be read. The cells of the others are then never an error.</summary>
    public void Use(int[] columns)
    {
        (Cells as NamedRecords)?.Use(columns);
        int last = columns.Max();
        _leastCells = Math.Min(_leastCells, last + 1);

        // Surplus cells may come from any column, unless a number stands guard between the ids and the prose.
        _endsInProse = last < Width - 1 && HoldsText(Width - 1) && columns.Length > 2 && !HoldsText(last);
    }

    /// <summary>Moves to the next record of data, and checks its width.</summary>
    public bool MoveNext()
    {
        while (Cells.MoveNext())
        {
            if (_recordsToSkip > 0)
            {
                _recordsToSkip--;
            }
            else if (Cells is not DelimitedCells)
            {
                return true;
            }
            else if (Names is not null && Cells[0].SequenceEqual(Names[0]) && Cells.ToArray().SequenceEqual(Names)
                && CellKinds.IsText(Names[^1]))
            {
                _context.Warn($"Line {Cells.Line} repeats the header and was skipped.");
            }
            else
            {
                CheckWidth();
                return true;
            }
        }

        return false;
    }

    private void CheckWidth()
    {
        int extra = Cells.FirstFilled(Width);
        if (extra >= 0 && !(_endsInProse && CellKinds.IsText(Cells[Width - 1])))
        {
            throw Faults.At(
                Cells.Line, extra + 1,
                $"{Faults.Quote(Cells[extra])} lies beyond the file's {Width} columns. " +
                $"A cell that holds the separator needs quotes.{ListAdvice()}");
        }

        // Between spaces an empty cell leaves no trace, so there is no telling which one a short line lacks.
        if (Cells.Count < (Separator == DelimitedCells.Spaces ? Width : _leastCells))
        {
            string advice = Separator == DelimitedCells.Spaces ? "" : " " + Faults.MissingAdvice;
            throw Faults.At(
                Cells.Line, Cells.Count + 1,
                $"the line ends after {Faults.Quote(Cells[Cells.Count - 1])}, with {Cells.Count} of {Width} " +
                $"cells.{advice}{ListAdvice()}");
        }

        if (!_warnedOfWidth && (extra >= 0 || (Cells.Count < Width && _leastCells > 0)))
        {
            _context.Warn(
                $"Line {Cells.Line} has {Cells.Count} cells, not {Width}. In such lines, the difference was taken " +
                $"to lie in the last columns, which are not used.");
            _warnedOfWidth = true;
        }
    }

    private string ListAdvice() =>
        Names is null ? " If each line is a user and then their items, pass --format lists." : "";

    private bool MayBeDecimals(List<SampledRecord> records) =>
        Separator == "," && records[0].Cells is [string name] && !name.StartsWith("sep=", StringComparison.Ordinal)
        && records.Skip(1).All(record => CellNumbers.TryParse(string.Join(',', record.Cells), ',', out _));
}
