using System.Runtime.CompilerServices;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>
/// A real matrix: a <see cref="DenseMatrix"/>, a <see cref="CsrMatrix"/> or a <see cref="DynamicMatrix"/>.
/// </summary>
public abstract partial class Matrix : ILinearOperator
{
    private protected Matrix()
    {
    }

    /// <summary>The number of rows.</summary>
    public abstract int Rows { get; }

    /// <summary>The number of columns.</summary>
    public abstract int Columns { get; }

    /// <summary>The number of entries that are not zero. Takes a pass over a dense or CSR matrix.</summary>
    public abstract long Nonzeros { get; }

    /// <summary>The square root of the sum of squared entries. Takes a pass over a dense or CSR matrix.</summary>
    public virtual double FrobeniusNorm => Norms.Frobenius(this);

    /// <summary>How many numbers a pass over the matrix reads.</summary>
    internal abstract long Stored { get; }

    long? ILinearOperator.Entries => Stored;

    /// <summary>An entry.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The entry is outside the matrix.</exception>
    public abstract double this[int row, int column] { get; }

    /// <summary>Computes A x, where A is this matrix.</summary>
    /// <exception cref="ArgumentException">The shapes do not fit.</exception>
    public DenseMatrix Multiply(
        DenseMatrix x, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(x);
        using MatrixHold hold = Hold();
        return this.Times(x, new Job(options, null, cancellationToken));
    }

    /// <summary>Computes A x for one vector, in one pass over this matrix A.</summary>
    /// <exception cref="ArgumentException">The vector does not have a value for each column.</exception>
    [OverloadResolutionPriority(-1)]
    public double[] Multiply(ReadOnlySpan<double> x)
    {
        using MatrixHold hold = Hold();
        return Multiply(AsColumn(x, Columns, "columns", nameof(x))).ToArray();
    }

    /// <summary>Computes A' y, where A is this matrix.</summary>
    /// <exception cref="ArgumentException">The shapes do not fit.</exception>
    public DenseMatrix MultiplyTransposed(
        DenseMatrix y, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(y);
        using MatrixHold hold = Hold();
        return this.TransposeTimes(y, new Job(options, null, cancellationToken));
    }

    /// <summary>Computes A' y for one vector, in one pass over this matrix A.</summary>
    /// <exception cref="ArgumentException">The vector does not have a value for each row.</exception>
    [OverloadResolutionPriority(-1)]
    public double[] MultiplyTransposed(ReadOnlySpan<double> y)
    {
        using MatrixHold hold = Hold();
        return MultiplyTransposed(AsColumn(y, Rows, "rows", nameof(y))).ToArray();
    }

    /// <summary>Computes A' (A x) in one pass over this matrix A, without storing A x.</summary>
    /// <exception cref="ArgumentException">The shapes do not fit.</exception>
    public DenseMatrix MultiplyGram(
        DenseMatrix x, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(x);
        using MatrixHold hold = Hold();
        return this.GramTimes(x, new Job(options, null, cancellationToken));
    }

    /// <summary>A copy with rows and columns exchanged. It is dense if this matrix is, and CSR otherwise.</summary>
    /// <exception cref="InsufficientMemoryException">The copy would not fit in memory.</exception>
    public virtual Matrix Transposed() => Transposed(new Job());

    /// <summary>
    /// Copies the given rows, which may repeat. The copy is dense if this matrix is, and CSR otherwise.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A row is outside the matrix.</exception>
    public Matrix SelectRows(ReadOnlySpan<int> rows) => TakeRows(rows.ToArray(), null, new Job());

    /// <summary>
    /// Copies the given columns, which may repeat. The copy is dense if this matrix is, and CSR otherwise.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A column is outside the matrix.</exception>
    public Matrix SelectColumns(ReadOnlySpan<int> columns)
    {
        Job job = new();
        return TakeColumnsAsRows(columns.ToArray(), job).Transposed(job);
    }

    /// <summary>
    /// Copies a row's stored entries, in no stated order, if both spans have room. Allocates nothing.
    /// </summary>
    /// <returns>The number of entries in the row, whether or not they were copied.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The row is outside the matrix.</exception>
    public abstract int CopyRow(int row, Span<int> columns, Span<double> values);

    /// <summary>The kind and shape of the matrix, and below them its first six rows and columns.</summary>
    public override string ToString() =>
        string.Join(Environment.NewLine, MatrixText.Corner(this).Prepend(MatrixText.Heading(this)));

    void ILinearOperator.Apply(DenseMatrix x, DenseMatrix result, Job job) => Products.Multiply(this, x, result, job);

    void ILinearOperator.ApplyTransposed(DenseMatrix y, DenseMatrix result, Job job) =>
        Products.MultiplyTransposed(this, y, result, job);

    void ILinearOperator.ApplyGram(DenseMatrix x, DenseMatrix result, Job job) =>
        Products.MultiplyGram(this, x, result, job);

    /// <summary>Keeps the matrix from changing, and in place for native calls, until the result is disposed.</summary>
    internal abstract MatrixHold Hold();

    /// <summary>The matrix as it is now, in a form that does not change: itself, unless it is dynamic.</summary>
    internal virtual Matrix Freeze(Job job) => this;

    /// <summary>The matrix whose row t is <c>scales[t]</c> times row <c>rows[t]</c>. Null scales are 1.</summary>
    internal virtual Matrix TakeRows(int[] rows, double[]? scales, Job job)
    {
        using MatrixHold hold = Hold();
        return SparseExtraction.TakeRows(hold.View, rows, scales, job);
    }

    /// <summary>The matrix whose row t is column <c>columns[t]</c>.</summary>
    internal virtual Matrix TakeColumnsAsRows(int[] columns, Job job)
    {
        using MatrixHold hold = Hold();
        return SparseExtraction.TakeColumnsAsRows(hold.View, columns, job);
    }

    /// <summary>A transposed copy. The rows of a sparse one are sorted by column.</summary>
    internal virtual Matrix Transposed(Job job)
    {
        using MatrixHold hold = Hold();
        return SparseExtraction.Transpose(hold.View, job);
    }

    /// <summary>The row before which a share of the stored numbers lies, to split work evenly.</summary>
    internal virtual int RowAtShare(int part, int parts) => (int)((long)Rows * part / parts);

    private protected static long CountNonzeros(ReadOnlySpan<double> values) => values.Length - values.Count(0.0);

    private protected static int CopySparseRow(in NativeRows view, int row, Span<int> columns, Span<double> values)
    {
        Span<long> offsets = stackalloc long[2];
        Native.RowsOffsets(view, new(in row), 1, offsets).Check();
        if (offsets[1] <= Math.Min(columns.Length, values.Length))
        {
            SparseExtraction.TakeRange(view, new(in row), default, 0, 1, offsets, columns, values);
        }

        return (int)offsets[1];
    }

    private static DenseMatrix AsColumn(ReadOnlySpan<double> vector, int length, string axis, string argument) =>
        vector.Length == length
            ? DenseMatrix.OfColumn(vector.ToArray())
            : throw new ArgumentException(
                $"The vector has {vector.Length} values; it needs one for each of the matrix's {length} {axis}.",
                argument);
}
