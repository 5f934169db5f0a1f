using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>
/// Reads records of a user, an item and more. Ids are text, and are numbered in order of first appearance.
/// </summary>
internal sealed class LogReader
{
    private readonly Layout _layout;
    private readonly ReadContext _context;
    private readonly Roles _roles;
    private readonly LineForm _form;
    private readonly EventCollector _log;

    public LogReader(Layout layout, ReadContext context)
    {
        (_layout, _context) = (layout, context);
        _roles = new RoleFinder(layout, context).Find();
        _form = new(layout, _roles, context);
        _log = new(context, timed: _form.Times is not null);
        layout.Use(_form.Used);
    }

    public MatrixData Read()
    {
        // The first record takes the title and the header with it. The rest of a text is then read in blocks.
        while (ReadRecord())
        {
            if (_layout.Cells is DelimitedCells text)
            {
                new PlainLines(text.Lines, _form, _log, _context).Read(() => ReadRecord());
            }
        }

        _form.Times?.Finish(_log.Entries.Times.Items.Span, _context);
        return _log.Finish() with { Roles = _roles.Describe() };
    }

    /// <summary>Reads any record, or says what is wrong with it. Returns false at the end.</summary>
    private bool ReadRecord()
    {
        if (!_layout.MoveNext())
        {
            return false;
        }

        CellReader cells = _layout.Cells;
        MissingValues missing = _context.Options.Missing;
        double weight = _form.Weights?.Of(cells[_form.Event]) ?? 1;
        if (weight == 0)
        {
            return true;
        }

        double value = _form.Value < 0 ? 1 : _form.Numbers.Parse(cells[_form.Value], cells.Line, _form.Value);
        ReadOnlySpan<char> user = cells.Id(_form.User), item = cells.Id(_form.Item);
        bool anonymous = user.IsEmpty || item.IsEmpty;
        if (missing == MissingValues.Drop
            && (anonymous || double.IsNaN(value) || (double.IsNaN(weight) && cells[_form.Event].IsEmpty)))
        {
            _log.Dropped++;
        }
        else if (anonymous)
        {
            throw Faults.Of(
                $"{cells.Place}, {_layout.Describe(user.IsEmpty ? _form.User : _form.Item)}: the id is empty. " +
                $"To leave out such lines, pass --missing drop.");
        }
        else if (missing == MissingValues.Error && double.IsNaN(value))
        {
            throw _layout.BadCell(_form.Value, " To count each line as 1, pass --rating-column none.");
        }
        else if (double.IsNaN(weight))
        {
            throw _form.Weights!.Lacks(cells.Place, cells[_form.Event]);
        }
        else
        {
            _log.Add(user, item, weight * value, _form.Times?.Parse(cells[_form.Time]) ?? 0);
        }

        return true;
    }
}
