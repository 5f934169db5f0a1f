using System.Runtime.InteropServices;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>The entries that a kernel drew from a run of whole rows, in row order.</summary>
internal sealed class DrawnEntries
{
    private const int EntriesPerPart = 1 << 21;

    // Keys, values, then rows and columns: one allocation is large enough for huge pages where four would not be.
    private readonly DenseMatrix _storage;

    private DrawnEntries(DenseMatrix storage) => _storage = storage;

    /// <summary>Draws from rows [begin, end) for as long as the list has room.</summary>
    public delegate NativeStatus Kernel(int begin, int end, NativeEntryList list, out NativeEntriesDrawn drawn);

    /// <summary>How many there are. Lowering it drops the last ones.</summary>
    public int Count { get; set; }

    public Span<double> Keys => _storage.WritableRow(0)[..Count];

    public Span<double> Values => _storage.WritableRow(1)[..Count];

    public Span<int> Rows => Indices[..Count];

    public Span<int> Columns => Indices.Slice(_storage.Columns, Count);

    private Span<int> Indices => MemoryMarshal.Cast<double, int>(_storage.WritableRow(2));

    /// <summary>Runs a kernel over all rows of a held matrix, from which it lists about so many entries.</summary>
    public static List<DrawnEntries> Draw(Matrix a, double expected, Kernel kernel, Scratch scratch, Job job)
    {
        int parts = (int)Math.Max(1, a.Stored / EntriesPerPart);
        int room = (int)(Math.Min(a.Stored, 1.1 * expected) / parts) + Math.Min(a.Columns, 4096);
        Buffers.RequireMemory(3.0 * sizeof(double) * room * parts, "The sample");
        var lists = new List<DrawnEntries>[parts];
        job.For(
            parts,
            part =>
                lists[part] = Draw(a.RowAtShare(part, parts), a.RowAtShare(part + 1, parts), room, kernel, scratch));
        return [.. lists.SelectMany(part => part)];
    }

    /// <summary>Runs a kernel over rows [begin, end), in as many lists as it takes.</summary>
    public static List<DrawnEntries> Draw(int begin, int end, int room, Kernel kernel, Scratch scratch)
    {
        List<DrawnEntries> lists = [];
        while (begin < end)
        {
            lock (scratch)
            {
                lists.Add(new(scratch.Rent(3, room)));
            }

            int next = lists[^1].Fill(begin, end, kernel);
            (begin, room) = (next, next == begin ? (2 * room) + 1 : room);
        }

        return lists;
    }

    /// <summary>The matrix of lists that are in row order.</summary>
    public static CsrMatrix ToCsr(List<DrawnEntries> lists, int rows, int columns, Job job)
    {
        long[] starts = new long[lists.Count + 1];
        for (int t = 0; t < lists.Count; t++)
        {
            starts[t + 1] = starts[t] + lists[t].Count;
        }

        Memory<long> offsets = Buffers.Allocate<long>(rows + 1L);
        Memory<int> indices = Buffers.Allocate<int>(starts[^1]);
        Memory<double> values = Buffers.Allocate<double>(starts[^1]);
        offsets.Span.Clear();
        job.For(lists.Count, t => lists[t].CopyTo((int)starts[t], offsets.Span[1..], indices.Span, values.Span));

        // An empty row ends where the one before it does.
        long end = 0;
        foreach (ref long offset in offsets.Span)
        {
            offset = end = Math.Max(end, offset);
        }

        return CsrMatrix.Trusted(columns, offsets, indices, values);
    }

    /// <summary>Drops the entries whose key is not below the threshold.</summary>
    public void KeepBelow(double threshold)
    {
        Span<double> keys = Keys, values = Values;
        Span<int> rows = Rows, columns = Columns;
        int kept = 0;
        for (int t = 0; t < keys.Length; t++)
        {
            double key = keys[t];
            (keys[kept], values[kept], rows[kept], columns[kept]) = (key, values[t], rows[t], columns[t]);
            kept += key < threshold ? 1 : 0;
        }

        Count = kept;
    }

    /// <summary>A copy in memory of its own, with no room to spare.</summary>
    public DrawnEntries Trimmed()
    {
        DrawnEntries copy = new(DenseMatrix.Uninitialized(3, Count)) { Count = Count };
        Keys.CopyTo(copy.Keys);
        Values.CopyTo(copy.Values);
        Rows.CopyTo(copy.Rows);
        Columns.CopyTo(copy.Columns);
        return copy;
    }

    private void CopyTo(int at, Span<long> rowEnds, Span<int> indices, Span<double> values)
    {
        Columns.CopyTo(indices[at..]);
        Values.CopyTo(values[at..]);
        foreach (int row in Rows)
        {
            rowEnds[row] = ++at;
        }
    }

    private unsafe int Fill(int begin, int end, Kernel kernel)
    {
        int room = _storage.Columns;
        fixed (double* start = _storage.Values)
        {
            int* indices = (int*)(start + (2L * room));
            NativeEntryList list = new()
            {
                Capacity = room,
                Keys = start,
                Values = start + room,
                Rows = indices,
                Columns = indices + room,
            };
            kernel(begin, end, list, out NativeEntriesDrawn drawn).Check();
            Count = (int)drawn.Count;
            return drawn.NextRow;
        }
    }
}
