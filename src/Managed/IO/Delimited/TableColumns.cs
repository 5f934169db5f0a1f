using Sublinear.IO.Events;
using Sublinear.IO.Records;
using Sublinear.Matrices;

namespace Sublinear.IO.Delimited;

/// <summary>What each column of a table is for, and what has been seen in it so far.</summary>
internal sealed class TableColumns
{
    private readonly Layout _layout;
    private readonly ReadContext _context;
    private readonly CellNumbers _numbers;
    private readonly bool[] _hasNumber;
    private readonly bool[] _hasText;
    private readonly (long Line, InvalidDataException? Fault)[] _firstBad;

    public TableColumns(Layout layout, ReadContext context)
    {
        (_layout, _context) = (layout, context);
        ReadOptions options = context.Options;
        Target = options.Target is null || (options.TargetIsOptional && Lacks(layout.Names, options.Target))
            ? null
            : ColumnChoice.FindTarget(options.Target, layout.Names, layout.Width, context);
        HashSet<int> ignored =
            [.. options.IgnoredColumns.Select(name => ColumnChoice.Find(name, layout.Names, layout.Width))];
        bool indexed = layout.Names is ["", _, ..]
            && layout.Sampled(0).All(cell => cell.Length > 0 && !cell.Contains('.'));
        if (indexed && Target != 0 && ignored.Add(0))
        {
            context.Warn($"Column 1 has no name, so it was taken for row names and left out of the matrix.");
        }
        else if (Target != 0 && !ignored.Contains(0) && StartsWithNumberedRows(layout))
        {
            // A fit may have been stored with this column among its own, so there it stays unless the caller says.
            if (options.Target is null && options.Preferred != MatrixFormat.Table && ignored.Add(0))
            {
                context.Warn($"The ids in {layout.Describe(0)} were taken for row names and left out of the matrix.");
            }
            else
            {
                context.Warn($"There seem to be ids in {layout.Describe(0)}. To leave them out, pass --ignore 1.");
            }
        }

        Candidates =
            [.. Enumerable.Range(0, layout.Width).Where(column => column != Target && !ignored.Contains(column))];
        HasRowNames = Target != 0 && (ignored.Contains(0) || layout.HoldsText(0));
        int[] parsed = [.. Enumerable.Range(0, layout.Width).Except(ignored)];
        (layout.Cells as NamedRecords)?.Use([.. parsed, Target ?? 0, 0]);
        _numbers =
            new(layout.Separator, layout.Body.SelectMany(record => parsed.Select(column => record[column])), context);
        (_hasNumber, _hasText) = (new bool[layout.Width], new bool[layout.Width]);
        _firstBad = new (long, InvalidDataException?)[layout.Width];
    }

    public int? Target { get; }

    /// <summary>The columns that belong in the matrix if they turn out to hold numbers.</summary>
    public int[] Candidates { get; }

    public bool HasRowNames { get; }

    /// <summary>
    /// Whether the target's cells are texts. Marks of a missing number, such as NA or #DIV/0!, do not count.
    /// </summary>
    public bool TargetHoldsText => Target is int column && (_layout.HoldsText(column)
        || (_context.Options.TargetIsClass && _layout.Sampled(column)
            .Any(cell => !CellKinds.IsNumber(cell) && cell.Any(char.IsAsciiDigit) && cell[0] != '#')));

    /// <summary>
    /// A cell's number, or NaN if it is bad. Whether that is an error depends on the rest of its column.
    /// </summary>
    public double Parse(CellReader cells, int column)
    {
        ReadOnlySpan<char> cell = cells[column];
        double value = _numbers.Parse(cell, cells.Line, column);
        _hasNumber[column] |= !double.IsNaN(value);
        if (double.IsNaN(value))
        {
            _hasText[column] |= !cell.IsEmpty;
            NoteBad(cells, column);
        }

        return value;
    }

    private static bool StartsWithNumberedRows(Layout layout) =>
        layout.Names is [string name, _, ..] && ColumnName.Parse(name).NamesIds
        && new ColumnProfile(layout, 0) is { HoldsNumbers: true, HoldsIds: true, Recurs: false };

    private static bool Lacks(string[]? names, string target) =>
        names?.Contains(target, StringComparer.OrdinalIgnoreCase) is false && target != "last"
            && !int.TryParse(target, out _);

    public void NoteBad(CellReader cells, int column)
    {
        if (_firstBad[column].Fault is null && _context.Options.Missing == MissingValues.Error)
        {
            _context.RequireMemory(500.0 * column);
            _firstBad[column] = (cells.Line, _layout.BadCell(column));
        }
    }

    /// <summary>
    /// After the last row: the candidates that hold numbers. Throws for the first bad cell in any of them.
    /// </summary>
    public int[] Settle()
    {
        int[] kept = Keep(column => _hasNumber[column], column => _hasText[column]);
        IEnumerable<int> used = Target is int target ? kept.Append(target) : kept;
        foreach (int column in used.Where(column => _firstBad[column].Fault is not null)
            .OrderBy(column => _firstBad[column].Line))
        {
            InvalidDataException fault = _firstBad[column].Fault!;
            throw column != Target && _layout.HoldsText(column)
                ? Faults.Of($"{fault.Message} To leave out the column, pass --ignore {column + 1}.")
                : fault;
        }

        return kept;
    }

    /// <summary>The candidates that hold numbers. A warning names each of the others, unless it is blank.</summary>
    public int[] Keep(Func<int, bool> hasNumber, Func<int, bool> hasText)
    {
        foreach (int column in Candidates.Where(column => !hasNumber(column)
            && (hasText(column) || _layout.Names?[column] is not "")))
        {
            _context.Warn($"There are no numbers in {_layout.Describe(column)}, so it was left out.");
        }

        int[] kept = [.. Candidates.Where(hasNumber)];
        return kept.Length > 0 ? kept : throw Faults.Of(
            $"The table has no column of numbers{(Target is null ? "" : " besides the target")}.");
    }

    /// <summary>The names of some columns. One that is empty or taken gets its position added.</summary>
    public IdMap? NamesOf(int[] columns)
    {
        if (_layout.Names is not { } names)
        {
            return null;
        }

        IdMap ids = new();
        foreach (int column in columns)
        {
            string name = names[column];
            while (name.Length == 0 || ids.IndexOf(name) >= 0)
            {
                name = $"{name} (column {column + 1})".TrimStart();
            }

            ids.GetOrAdd(name);
        }

        return ids;
    }
}
