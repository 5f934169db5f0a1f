using Sublinear.IO.Delimited;
using Sublinear.IO.Text;

namespace Sublinear.IO;

/// <summary>Reads a table of any length a row at a time, in bounded memory. It leaves the stream open.</summary>
/// <remarks>
/// The first rows decide which columns hold numbers. <see cref="MissingValues.Mean"/> takes the
/// mean of the rows so far.
/// </remarks>
internal sealed class TableRows : IDisposable
{
    private readonly ReadContext _context;
    private readonly InputFile? _input;
    private readonly Layout _layout;
    private readonly CellReader _cells;
    private readonly CellNumbers _numbers;
    private readonly int[] _kept;
    private readonly int[] _leftOut;
    private readonly (double Mean, long Count)[] _seen;
    private long _badRows;

    /// <exception cref="InvalidDataException">The stream does not start as a table does.</exception>
    public TableRows(Stream stream, ReadOptions? options = null, CancellationToken cancellationToken = default)
        : this(new ReadContext(options ?? new(), new Job(options, null, cancellationToken)), stream)
    {
    }

    /// <summary>Reads a source that is already open, and that the caller closes.</summary>
    public TableRows(Layout layout, ReadContext context)
    {
        (_layout, _context) = (layout, context);
        TableColumns columns = new(_layout, _context);
        _kept = columns.Keep(
            column => _layout.Sampled(column).Any(cell => CellKinds.IsNumber(cell)),
            column => _layout.Sampled(column).Any(cell => cell.Length > 0));
        _leftOut = [.. columns.Candidates.Except(_kept)];
        _numbers = new(_layout.Separator, _kept.SelectMany(_layout.Sampled), _context);
        _seen = new (double, long)[_kept.Length];
        _cells = _layout.Cells;
    }

    private TableRows(ReadContext context, Stream stream)
        : this(context, new InputFile(stream, context.Job))
    {
    }

    private TableRows(ReadContext context, InputFile input)
        : this(LayoutOf(input.OpenText(), context), context) => _input = input;

    public int Columns => _kept.Length;

    /// <summary>The warnings so far. There may be more once the last row has been read.</summary>
    public IReadOnlyList<string> Warnings => _context.Warnings;

    /// <summary>Reads the next row into a span of <see cref="Columns"/> numbers, or returns false at the end.</summary>
    /// <exception cref="InvalidDataException">The row is bad.</exception>
    public bool TryRead(Span<double> row)
    {
        while (_layout.MoveNext())
        {
            RequireNoLateNumbers();
            bool whole = Parse(row);
            _badRows += whole ? 0 : 1;
            if (whole || _context.Options.Missing != MissingValues.Drop)
            {
                return true;
            }
        }

        if (_badRows > 0)
        {
            string fate = _context.Options.Missing == MissingValues.Drop ? "left out" : "filled in";
            _context.Warn($"Rows {fate} for an empty or bad cell: {_badRows:N0}.");
            _badRows = 0;
        }

        return false;
    }

    public void Dispose() => _input?.Dispose();

    private static Layout LayoutOf(LineReader lines, ReadContext context) =>
        new(lines, Separators.Detect(lines.Sample(), context), context);

    private bool Parse(Span<double> row)
    {
        bool whole = true;
        for (int c = 0; c < _kept.Length; c++)
        {
            row[c] = _numbers.Parse(_cells[_kept[c]], _cells.Line, _kept[c]);
            if (double.IsNaN(row[c]))
            {
                row[c] = _context.Options.Missing != MissingValues.Error
                    ? _seen[c].Mean
                    : throw _layout.BadCell(_kept[c]);
                whole = false;
            }
            else if (_context.Options.Missing == MissingValues.Mean)
            {
                long count = ++_seen[c].Count;
                _seen[c].Mean += (row[c] / count) - (_seen[c].Mean / count);
            }
        }

        return whole;
    }

    private void RequireNoLateNumbers()
    {
        foreach (int column in _leftOut)
        {
            if (CellKinds.IsNumber(_cells[column]))
            {
                throw Faults.Of(
                    $"{_cells.Place}, {_layout.Describe(column)}: {Faults.Quote(_cells[column])} is a number in " +
                    $"a column whose first rows had none. To leave out the column, pass --ignore {column + 1}.");
            }
        }
    }
}
