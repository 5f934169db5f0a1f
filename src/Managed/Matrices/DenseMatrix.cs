using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>A read-only matrix that stores every entry, row after row.</summary>
public sealed partial class DenseMatrix : Matrix
{
    private readonly Memory<double> _values;
    private readonly int _stride;

    /// <summary>Wraps row-major values without copying them. Do not change them while a job runs.</summary>
    /// <exception cref="ArgumentException">
    /// There are not <paramref name="rows"/> × <paramref name="columns"/> values.
    /// </exception>
    public DenseMatrix(int rows, int columns, ReadOnlyMemory<double> values)
        : this(MemoryMarshal.AsMemory(values), rows, columns, columns) =>
        RequireShape(rows, columns, values.Span);

    private DenseMatrix(Memory<double> values, int rows, int columns, int stride)
    {
        _values = values;
        _stride = stride;
        Rows = rows;
        Columns = columns;
    }

    /// <inheritdoc/>
    public override int Rows { get; }

    /// <inheritdoc/>
    public override int Columns { get; }

    /// <inheritdoc/>
    public override long Nonzeros => Enumerable.Range(0, Rows).Sum(row => CountNonzeros(Row(row)));

    internal override long Stored => (long)Rows * Columns;

    /// <summary>Whether the rows follow each other with no gap, as they do in all but a slice of columns.</summary>
    internal bool IsPacked => _stride == Columns || Rows <= 1;

    /// <summary>
    /// All entries of a packed matrix. Write only to a matrix that the library made and has not handed out.
    /// </summary>
    internal Span<double> Values =>
        IsPacked ? _values.Span : throw new InvalidOperationException("The matrix is a slice.");

    /// <summary>All entries, row after row. Only a slice of columns is copied.</summary>
    internal ReadOnlyMemory<double> Packed => (IsPacked ? this : this.Copy())._values;

    /// <inheritdoc/>
    public override double this[int row, int column]
    {
        get
        {
            RequireRange.Index(column, Columns, nameof(column));
            return Row(row)[column];
        }
    }

    /// <summary>A row, not copied.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The row is outside the matrix.</exception>
    public ReadOnlySpan<double> Row(int row) => WritableRow(row);

    /// <summary>Copies a column.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The column is outside the matrix.</exception>
    public double[] Column(int column)
    {
        RequireRange.Index(column, Columns, nameof(column));
        double[] copy = new double[Rows];
        ReadOnlySpan<double> values = _values.Span;
        for (int row = 0; row < copy.Length; row++)
        {
            copy[row] = values[(row * _stride) + column];
        }

        return copy;
    }

    /// <summary>Copies the entries, row after row.</summary>
    public double[] ToArray() => (IsPacked ? this : this.Copy()).Values.ToArray();

    /// <inheritdoc/>
    public override int CopyRow(int row, Span<int> columns, Span<double> values)
    {
        if (Row(row).TryCopyTo(columns.Length < Columns ? default : values))
        {
            for (int column = 0; column < Columns; column++)
            {
                columns[column] = column;
            }
        }

        return Columns;
    }

    /// <inheritdoc/>
    public override DenseMatrix Transposed() => Transposed(new Job());

    /// <inheritdoc/>
    public override DenseMatrix ToDense() => this;

    /// <inheritdoc/>
    public override CsrMatrix ToCsr()
    {
        long[] offsets = new long[Rows + 1];
        Memory<int> indices = Buffers.Allocate<int>(Nonzeros);
        Memory<double> values = Buffers.Allocate<double>(indices.Length);
        int next = 0;
        for (int row = 0; row < Rows; offsets[++row] = next)
        {
            ReadOnlySpan<double> entries = Row(row);
            for (int column = 0; column < entries.Length; column++)
            {
                if (entries[column] != 0)
                {
                    indices.Span[next] = column;
                    values.Span[next++] = entries[column];
                }
            }
        }

        return CsrMatrix.Trusted(Columns, offsets, indices, values);
    }

    internal static DenseMatrix Uninitialized(int rows, int columns) =>
        new(rows, columns, Buffers.Allocate<double>((long)rows * columns));

    internal static DenseMatrix Zeros(int rows, int columns)
    {
        DenseMatrix zeros = Uninitialized(rows, columns);
        zeros.Values.Clear();
        return zeros;
    }

    /// <summary>The first columns of the identity matrix.</summary>
    internal static DenseMatrix Identity(int rows, int columns)
    {
        DenseMatrix identity = Zeros(rows, columns);
        for (int i = 0; i < Math.Min(rows, columns); i++)
        {
            identity.WritableRow(i)[i] = 1;
        }

        return identity;
    }

    /// <summary>Independent uniform entries in [-1/2, 1/2): a start for iteration, cheaper than normal ones.</summary>
    internal static DenseMatrix Noise(int rows, int columns, RandomSource random) =>
        Uninitialized(rows, columns).FillWithNoise(random);

    /// <summary>Overwrites a packed matrix as <see cref="Noise"/> would make it, and returns it.</summary>
    internal DenseMatrix FillWithNoise(RandomSource random)
    {
        random.FillUniform(Values);
        TensorPrimitives.Subtract(Values, 0.5, Values);
        return this;
    }

    /// <summary>Wraps a vector as one column.</summary>
    internal static DenseMatrix OfColumn(ReadOnlyMemory<double> values) => new(values.Length, 1, values);

    /// <summary>Wraps a vector as one row.</summary>
    internal static DenseMatrix OfRow(ReadOnlyMemory<double> values) => new(1, values.Length, values);

    /// <summary>A row. Write only to a matrix that the library made and has not handed out.</summary>
    internal Span<double> WritableRow(int row)
    {
        RequireRange.Index(row, Rows, nameof(row));
        return Columns == 0 ? default : _values.Span.Slice(row * _stride, Columns);
    }

    /// <summary>The memory from the first entry to the last, and the distance between rows in it.</summary>
    internal Span<double> Strided(out int stride)
    {
        stride = _stride;
        return _values.Span;
    }

    /// <summary>A rectangle of the matrix that shares its memory.</summary>
    internal DenseMatrix Slice(Range rows, Range columns)
    {
        (int top, int height) = rows.GetOffsetAndLength(Rows);
        (int left, int width) = columns.GetOffsetAndLength(Columns);
        return height == 0 || width == 0
            ? new(default, height, width, width)
            : new(_values.Slice((top * _stride) + left, ((height - 1) * _stride) + width), height, width, _stride);
    }

    internal override MatrixHold Hold() => MatrixHold.Dense(Rows, Columns, _stride, _values);

    internal override DenseMatrix TakeRows(int[] rows, double[]? scales, Job job)
    {
        DenseMatrix taken = Uninitialized(rows.Length, Columns);
        job.ForRanges(rows.Length, 4 * taken.Stored, (begin, end) =>
        {
            for (int t = begin; t < end; t++)
            {
                TensorPrimitives.Multiply(Row(rows[t]), scales?[t] ?? 1, taken.WritableRow(t));
            }
        });
        return taken;
    }

    internal override DenseMatrix TakeColumnsAsRows(int[] columns, Job job)
    {
        DenseMatrix taken = Uninitialized(columns.Length, Rows);
        job.For(columns.Length, t => Column(columns[t]).CopyTo(taken.WritableRow(t)));
        return taken;
    }

    internal override DenseMatrix Transposed(Job job)
    {
        DenseMatrix transposed = Uninitialized(Columns, Rows);
        this.TransposeTo(transposed, job);
        return transposed;
    }

    private static void RequireShape<T>(int rows, int columns, ReadOnlySpan<T> values)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        if (values.Length != (long)rows * columns)
        {
            throw new ArgumentException(
                $"A {rows} x {columns} matrix has {(long)rows * columns} values, not {values.Length}.", nameof(values));
        }
    }
}
