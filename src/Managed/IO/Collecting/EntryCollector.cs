using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>Collects a sparse matrix's entries in any order, and turns them into CSR form with sorted rows.</summary>
internal sealed class EntryCollector(ReadContext context, long expected = 0)
{
    /// <summary>The bytes that an entry takes at the peak: as collected, and the room to sort it.</summary>
    public const int PeakBytes = 24;

    public GrowingArray<int> Rows { get; } = new(context, expected);

    public GrowingArray<int> Columns { get; } = new(context, expected);

    public GrowingArray<double> Values { get; } = new(context, expected);

    /// <summary>A time for each entry, or none.</summary>
    public GrowingArray<double> Times { get; } = new(context, expected);

    public int Count => Values.Count;

    public void Reserve(long capacity)
    {
        Rows.Reserve(capacity);
        Columns.Reserve(capacity);
        Values.Reserve(capacity);
    }

    public void Add(int row, int column, double value)
    {
        Rows.Add(row);
        Columns.Add(column);
        Values.Add(value);
    }

    /// <summary>Adds the mirror image of each entry off the diagonal, times a sign.</summary>
    public void Mirror(double sign)
    {
        for (int p = 0, count = Count; p < count; p++)
        {
            (int row, int column) = (Rows.Items.Span[p], Columns.Items.Span[p]);
            if (row != column)
            {
                Add(column, row, sign * Values.Items.Span[p]);
            }
        }
    }

    /// <summary>Uses up the list. Entries in one place add up.</summary>
    public CsrMatrix ToCsr(int rows, int columns)
    {
        SortedEntries sorted = new EntrySorter(this, rows, columns, context).Sort(sum: true);
        return CsrMatrix.Trusted(columns, sorted.Offsets, sorted.Indices, sorted.Values);
    }
}
