using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Sublinear.IO.Delimited;

namespace Sublinear.IO.Records;

/// <summary>
/// A source that names and types its own columns. Its cells are spelled as a CSV file would have them, so that the same
/// readers make the same matrix of both.
/// </summary>
internal abstract class NamedRecords(ReadContext context) : CellReader, IDisposable
{
    private readonly Queue<SampledRecord> _sampled = [];
    private bool[]? _used;

    /// <summary>The columns. Until <see cref="Sample"/> returns, records may add to them.</summary>
    public List<string> Names { get; } = [];

    protected ReadContext Context => context;

    protected bool IsSampling { get; private set; }

    /// <summary>Whether only some columns are read.</summary>
    protected bool IsNarrowed => _used?.Contains(false) == true;

    /// <summary>Reads the first records ahead. <see cref="MoveNext"/> still starts with them.</summary>
    public List<SampledRecord> Sample()
    {
        long bytes = 0;
        for (IsSampling = true; _sampled.Count < Separators.SampledRecords && Advance();)
        {
            string[] cells = [.. Enumerable.Range(0, Count).Select(column => Untrimmed(column).ToString())];
            context.RequireMemory(bytes += cells.Sum(cell => 8L + (2 * cell.Length)));
            _sampled.Enqueue(new(Line, cells));
        }

        IsSampling = false;
        return [.. _sampled.Select(record => new SampledRecord(record.Line, Array.ConvertAll(record.Cells, Trim)))];

        static string Trim(string cell) => cell.Trim();
    }

    /// <summary>Lets the source leave the other columns' cells empty.</summary>
    public virtual void Use(int[] columns)
    {
        _used = new bool[Names.Count];
        Array.ForEach(columns, column => _used[column] = true);
    }

    public sealed override bool MoveNext()
    {
        if (!_sampled.TryDequeue(out SampledRecord? record))
        {
            return Advance();
        }

        Clear();
        Line = record.Line;
        foreach (string cell in record.Cells)
        {
            Set(Count, cell);
        }

        return true;
    }

    public virtual void Dispose()
    {
    }

    public void SetText(int column, ReadOnlySpan<char> text) => Set(column, text);

    /// <summary>Sets a cell to a number, a date or another value with a short, exact spelling.</summary>
    public void SetValue<T>(int column, T value)
        where T : ISpanFormattable
    {
        // A whole number may be an id, which an exponent would disguise.
        double number = value switch { double wide => wide, float narrow => narrow, _ => double.NaN };
        if (double.IsInteger(number) && Math.Abs(number) < 1e18)
        {
            SetValue(column, (long)number);
            return;
        }

        Span<char> cell = stackalloc char[64];
        string? format = value is DateTime or DateTimeOffset or DateOnly ? "O" : null;
        Set(column, value.TryFormat(cell, out int length, format, CultureInfo.InvariantCulture)
            ? cell[..length]
            : value.ToString(format, CultureInfo.InvariantCulture));
    }

    /// <summary>Sets a cell to bytes: as text if they are that, and otherwise in hexadecimal.</summary>
    public void SetBytes(int column, ReadOnlySpan<byte> bytes) => Set(
        column,
        Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)0, (byte)0x1f)
            ? Encoding.UTF8.GetString(bytes)
            : Convert.ToHexStringLower(bytes));

    /// <summary>Sets <see cref="CellReader.Line"/> and the next record's cells, or returns false at the end.</summary>
    protected abstract bool Fetch();

    protected bool IsUsed(int column) => _used?[column] ?? true;

    // A record with nothing in it is an empty row, and is skipped as one is in text.
    private bool Advance()
    {
        do
        {
            context.Job.Cancellation.ThrowIfCancellationRequested();
            Clear();
            if (!Fetch())
            {
                return false;
            }
        }
        while (FirstFilled(0) < 0);
        return true;
    }
}
