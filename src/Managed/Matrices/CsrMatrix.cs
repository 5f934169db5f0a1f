using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>A read-only sparse matrix in compressed sparse row form.</summary>
public sealed partial class CsrMatrix : Matrix
{
    /// <summary>Checks the arrays in one pass, and wraps them without copying. Do not change them afterwards.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="offsets">Where each row starts in the other arrays, then their length: rows + 1 numbers.</param>
    /// <param name="indices">Each entry's column. Within a row they may come in any order, but not repeat.</param>
    /// <param name="values">Each entry's value.</param>
    /// <exception cref="ArgumentException">The arrays do not describe a matrix of this shape.</exception>
    public CsrMatrix(
        int rows, int columns, ReadOnlyMemory<long> offsets, ReadOnlyMemory<int> indices, ReadOnlyMemory<double> values)
        : this(columns, offsets, indices, values)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        CsrStructure.Validate(rows, columns, offsets.Span, indices.Span, values.Length);
    }

    /// <summary>As the other constructor, for 32-bit offsets, which are copied.</summary>
    /// <exception cref="ArgumentException">The arrays do not describe a matrix of this shape.</exception>
    public CsrMatrix(
        int rows, int columns, ReadOnlyMemory<int> offsets, ReadOnlyMemory<int> indices, ReadOnlyMemory<double> values)
        : this(rows, columns, Widen(offsets.Span), indices, values)
    {
    }

    private CsrMatrix(
        int columns, ReadOnlyMemory<long> offsets, ReadOnlyMemory<int> indices, ReadOnlyMemory<double> values)
    {
        Columns = columns;
        Offsets = offsets;
        Indices = indices;
        Values = values;
    }

    /// <inheritdoc/>
    public override int Rows => Offsets.Length - 1;

    /// <inheritdoc/>
    public override int Columns { get; }

    /// <inheritdoc/>
    public override long Nonzeros => CountNonzeros(Values.Span);

    /// <summary>Where each row starts in <see cref="Indices"/> and <see cref="Values"/>, then their length.</summary>
    public ReadOnlyMemory<long> Offsets { get; }

    /// <summary>Each entry's column, in no stated order within a row.</summary>
    public ReadOnlyMemory<int> Indices { get; }

    /// <summary>Each entry's value.</summary>
    public ReadOnlyMemory<double> Values { get; }

    internal override long Stored => Values.Length;

    /// <inheritdoc/>
    public override double this[int row, int column]
    {
        get
        {
            RequireRange.Index(column, Columns, nameof(column));
            int at = RowIndices(row).IndexOf(column);
            return at < 0 ? 0 : RowValues(row)[at];
        }
    }

    /// <inheritdoc/>
    public override CsrMatrix Transposed() => Transposed(new Job()).ToCsr();

    /// <inheritdoc/>
    public override int CopyRow(int row, Span<int> columns, Span<double> values)
    {
        ReadOnlySpan<int> indices = RowIndices(row);
        if (indices.Length <= Math.Min(columns.Length, values.Length))
        {
            indices.CopyTo(columns);
            RowValues(row).CopyTo(values);
        }

        return indices.Length;
    }

    /// <inheritdoc/>
    public override DenseMatrix ToDense()
    {
        var dense = DenseMatrix.Zeros(Rows, Columns);
        for (int row = 0; row < Rows; row++)
        {
            Span<double> target = dense.WritableRow(row);
            ReadOnlySpan<int> indices = RowIndices(row);
            ReadOnlySpan<double> values = RowValues(row);
            for (int p = 0; p < indices.Length; p++)
            {
                target[indices[p]] = values[p];
            }
        }

        return dense;
    }

    /// <inheritdoc/>
    public override CsrMatrix ToCsr() => this;

    /// <summary>Wraps arrays that the library made, without checking them.</summary>
    internal static CsrMatrix Trusted(
        int columns, ReadOnlyMemory<long> offsets, ReadOnlyMemory<int> indices, ReadOnlyMemory<double> values) =>
        new(columns, offsets, indices, values);

    internal ReadOnlySpan<int> RowIndices(int row) => Indices.Span[RowRange(row)];

    internal ReadOnlySpan<double> RowValues(int row) => Values.Span[RowRange(row)];

    /// <summary>A copy with only the entries whose positions in <see cref="Values"/> pass a test.</summary>
    internal CsrMatrix Where(Func<int, bool> keeps)
    {
        ReadOnlySpan<long> ends = Offsets.Span[1..];
        ReadOnlySpan<int> allIndices = Indices.Span;
        ReadOnlySpan<double> allValues = Values.Span;
        int count = Enumerable.Range(0, allValues.Length).Count(keeps);
        Buffers.RequireMemory(12.0 * count, "The copy");
        (long[] offsets, int[] indices, double[] values) = (new long[Rows + 1], new int[count], new double[count]);
        for (int row = 0, at = 0, next = 0; row < ends.Length; offsets[++row] = next)
        {
            for (; at < ends[row]; at++)
            {
                if (keeps(at))
                {
                    (indices[next], values[next++]) = (allIndices[at], allValues[at]);
                }
            }
        }

        return new(Columns, offsets, indices, values);
    }

    internal override MatrixHold Hold() => MatrixHold.Csr(Columns, Offsets, Indices, Values);

    internal override int RowAtShare(int part, int parts)
    {
        if (part == 0 || part == parts)
        {
            return part == 0 ? 0 : Rows;
        }

        int found = Offsets.Span.BinarySearch(Stored * part / parts);
        return Math.Min(found < 0 ? ~found : found, Rows);
    }

    private static long[] Widen(ReadOnlySpan<int> offsets)
    {
        long[] wide = new long[offsets.Length];
        TensorPrimitives.ConvertChecked<int, long>(offsets, wide);
        return wide;
    }

    private Range RowRange(int row)
    {
        RequireRange.Index(row, Rows, nameof(row));
        ReadOnlySpan<long> offsets = Offsets.Span;
        return (int)offsets[row]..(int)offsets[row + 1];
    }
}
