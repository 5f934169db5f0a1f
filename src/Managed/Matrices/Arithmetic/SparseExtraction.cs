using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>Copies rows and columns out of a CSR or dynamic view.</summary>
internal static class SparseExtraction
{
    /// <summary>Null <paramref name="rows"/> are all rows, and null <paramref name="scales"/> are 1.</summary>
    public static CsrMatrix TakeRows(NativeRows a, int[]? rows, double[]? scales, Job job)
    {
        int count = rows?.Length ?? a.Rows;
        Memory<long> offsets = job.Allocate<long>(count + 1L);
        Native.RowsOffsets(a, rows, count, offsets.Span).Check();
        Memory<int> indices = job.Allocate<int>(offsets.Span[count]);
        Memory<double> values = job.Allocate<double>(indices.Length);
        job.ForRanges(count, 8L * indices.Length, (begin, end) =>
            TakeRange(a, rows, scales, begin, end, offsets.Span, indices.Span, values.Span));
        return CsrMatrix.Trusted(a.Columns, offsets, indices, values);
    }

    public static unsafe void TakeRange(
        in NativeRows a, ReadOnlySpan<int> rows, ReadOnlySpan<double> scales, int begin, int end,
        ReadOnlySpan<long> offsets, Span<int> indices, Span<double> values)
    {
        fixed (long* pOffsets = offsets)
        fixed (int* pIndices = indices)
        fixed (double* pValues = values)
        {
            Native.RowsTake(
                a, rows, scales, begin, end,
                new() { Offsets = pOffsets, Indices = pIndices, Values = pValues }).Check();
        }
    }

    /// <summary>The number of entries stored in each column.</summary>
    public static int[] CountColumns(NativeRows a)
    {
        Buffers.RequireArray<long>(a.Columns);
        int[] counts = new int[a.Columns];
        Native.RowsCountColumns(a, counts).Check();
        return counts;
    }

    public static CsrMatrix Transpose(NativeRows a, Job job) =>
        TakeDistinctColumns(a, CountColumns(a), [.. Enumerable.Range(0, a.Columns)], job);

    public static Matrix TakeColumnsAsRows(NativeRows a, int[] columns, Job job)
    {
        Array.ForEach(columns, column => RequireRange.Index(column, a.Columns, "column"));
        int[] distinct = [.. columns.Distinct().Order()];
        CsrMatrix taken = TakeDistinctColumns(a, CountColumns(a), distinct, job);
        return distinct.SequenceEqual(columns)
            ? taken
            : taken.TakeRows(Array.ConvertAll(columns, column => Array.BinarySearch(distinct, column)), null, job);
    }

    /// <summary>
    /// The matrix whose row t is column <c>columns[t]</c>, given the result of <see cref="CountColumns"/>.
    /// </summary>
    public static unsafe CsrMatrix TakeDistinctColumns(NativeRows a, int[] counts, int[] columns, Job job)
    {
        int[] slots = new int[a.Columns];
        Array.Fill(slots, -1);
        long[] offsets = new long[columns.Length + 1];
        for (int t = 0; t < columns.Length; t++)
        {
            slots[columns[t]] = t;
            offsets[t + 1] = offsets[t] + counts[columns[t]];
        }

        var taken = CsrMatrix.Trusted(
            a.Rows, offsets, job.Allocate<int>(offsets[^1]), job.Allocate<double>(offsets[^1]));
        using MatrixHold hold = taken.Hold();
        NativeCsrTarget target =
            new() { Offsets = hold.View.Offsets, Indices = hold.View.Indices, Values = hold.View.Values };

        // Each part reads the whole matrix, so there are no more parts than threads. The result is
        // the same for any split.
        int parts = (int)Math.Clamp(offsets[^1] / (1 << 17), 1, Math.Min(job.Threads, Environment.ProcessorCount));
        job.For(parts, part =>
            Native.RowsTakeColumns(a, slots, taken.RowAtShare(part, parts), taken.RowAtShare(part + 1, parts), target)
                .Check());
        return taken;
    }
}
