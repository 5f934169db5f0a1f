namespace Sublinear.IO.Delimited;

/// <summary>Reads a source a record at a time, and gives each record's cells as text.</summary>
internal abstract class CellReader
{
    private char[] _text = new char[256];
    private (int Start, int Length)[] _cells = new (int, int)[16];
    private int _used;

    /// <summary>The line on which the record starts or, in a source without lines, its number from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>Where the record is, to start a message with.</summary>
    public virtual string Place => FormattableString.Invariant($"Line {Line}");

    public int Count { get; private set; }

    /// <summary>A cell without its quotes and outer spaces. One beyond the record's end is empty.</summary>
    public ReadOnlySpan<char> this[int column] => Untrimmed(column).Trim();

    /// <summary>A cell as an id, which keeps a no-break space so that it can be told of.</summary>
    public ReadOnlySpan<char> Id(int column) => this[column].IsEmpty ? default : Untrimmed(column).Trim(" \t");

    public abstract bool MoveNext();

    /// <summary>The first cell from a column on that is not empty, or -1.</summary>
    public int FirstFilled(int column)
    {
        while (column < Count && this[column].IsEmpty)
        {
            column++;
        }

        return column < Count ? column : -1;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    protected ReadOnlySpan<char> Untrimmed(int column) =>
        column < Count ? _text.AsSpan(_cells[column].Start, _cells[column].Length) : default;

    protected void Clear() => (Count, _used) = (0, 0);

    /// <summary>Sets a cell of the record. Those before it that were not set are empty.</summary>
    protected void Set(int column, ReadOnlySpan<char> cell)
    {
        if (column >= _cells.Length)
        {
            Array.Resize(ref _cells, 2 * column);
        }

        if (cell.Length > _text.Length - _used)
        {
            Array.Resize(ref _text, checked(2 * (_used + cell.Length)));
        }

        for (; Count <= column; Count++)
        {
            _cells[Count] = default;
        }

        cell.CopyTo(_text.AsSpan(_used));
        _cells[column] = (_used, cell.Length);
        _used += cell.Length;
    }
}
