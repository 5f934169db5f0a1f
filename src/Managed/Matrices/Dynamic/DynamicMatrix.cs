using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>
/// A sparse matrix that takes updates, and draws by squared value, in O(log n). It grows as indices arrive.
/// </summary>
/// <remarks>
/// Any number of threads may read and write it. Each call is atomic: a batch is applied whole or, if it throws, not at
/// all. Entries are finite and at most 1e140 in magnitude. Zeros are not stored. Every member but
/// <see cref="ToString"/> throws <see cref="ObjectDisposedException"/> once the matrix is disposed. It counts its
/// nonzeros in 64 bits and can be sampled at any size, but a fit that copies it needs fewer than 2³¹ of them.
/// </remarks>
/// <param name="columnAccess">
/// Whether to keep the transpose too, for draws from columns. This doubles memory and the cost of updates.
/// </param>
public sealed partial class DynamicMatrix(bool columnAccess = false) : Matrix, IDisposable
{
    // A line's header and its share of the tree, with the old copy that lives while they grow.
    private const int BytesPerLine = 40;
    private const int BytesPerEntry = 14;

    private readonly MatrixStore _store = new(columnAccess);
    private long _linesWithRoom;
    private int _firstHeight;

    /// <inheritdoc/>
    public override int Rows => _store.Measure().Rows;

    /// <inheritdoc/>
    public override int Columns => _store.Measure().Columns;

    /// <inheritdoc/>
    public override long Nonzeros => _store.Measure().Nonzeros;

    /// <inheritdoc/>
    public override double FrobeniusNorm =>
        SquaredNorm is > Norms.SmallestSquare and double squared ? Math.Sqrt(squared) : base.FrobeniusNorm;

    /// <summary>Whether the matrix was created with column access.</summary>
    public bool HasColumnAccess => columnAccess;

    internal override long Stored => Nonzeros;

    internal double SquaredNorm => _store.Measure().SquaredNorm;

    /// <summary>The fewest rows that it has had, other than none. Read it under a hold.</summary>
    internal int FirstHeight => _firstHeight > 0 ? _firstHeight : Rows;

    /// <inheritdoc/>
    public override double this[int row, int column]
    {
        get
        {
            double value = 0;
            Get(new(in row), new(in column), new(ref value));
            return value;
        }
    }

    /// <summary>Copies a matrix.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or is too large.</exception>
    public static DynamicMatrix From(Matrix source, bool columnAccess = false)
    {
        ArgumentNullException.ThrowIfNull(source);
        DynamicMatrix copy = new(columnAccess);
        try
        {
            copy.SetRows(0, source);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>Makes the matrix at least this large.</summary>
    /// <exception cref="InsufficientMemoryException">The machine cannot hold that many rows.</exception>
    public void EnsureSize(int rows, int columns)
    {
        using MatrixStore.Access access = _store.Write();
        using Lock.Scope room = RequireRoom(access, rows, columns);
        Native.MatrixGrow(access.Handle, rows, columns).Check();
    }

    /// <summary>Sets an entry.</summary>
    /// <exception cref="ArgumentException">
    /// An index is negative, or the value is not finite or is too large.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The machine cannot hold that many rows.</exception>
    public void Set(int row, int column, double value) =>
        Update(NativeUpdate.Set, new(in row), new(in column), new(in value));

    /// <summary>Sets entries in order. A batch is several times faster than single calls.</summary>
    /// <inheritdoc cref="Set(int, int, double)" path="/exception"/>
    public void Set(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values) =>
        Update(NativeUpdate.Set, rows, columns, values);

    /// <summary>Adds to an entry.</summary>
    /// <inheritdoc cref="Set(int, int, double)" path="/exception"/>
    public void Add(int row, int column, double value) =>
        Update(NativeUpdate.Add, new(in row), new(in column), new(in value));

    /// <summary>Adds to entries in order.</summary>
    /// <inheritdoc cref="Set(int, int, double)" path="/exception"/>
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values) =>
        Update(NativeUpdate.Add, rows, columns, values);

    /// <summary>Removes an entry, if it is there. The shape does not change.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An index is negative.</exception>
    public void Remove(int row, int column) => Update(NativeUpdate.Remove, new(in row), new(in column), default);

    /// <summary>Removes those of the entries that are there. The shape does not change.</summary>
    /// <exception cref="ArgumentException">An index is negative, or the spans differ in length.</exception>
    public void Remove(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns) =>
        Update(NativeUpdate.Remove, rows, columns, default);

    /// <summary>Replaces a whole row with the given entries.</summary>
    /// <exception cref="ArgumentException">
    /// An index is negative, a column repeats, or a value is not finite or is too large.
    /// </exception>
    public void SetRow(int row, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        int width = (int)Math.Min(Extent(columns), int.MaxValue);
        SetRows(row, new CsrMatrix(1, width, new long[] { 0, values.Length }, columns.ToArray(), values.ToArray()));
    }

    /// <summary>Replaces whole rows, from <paramref name="first"/> on, with those of another matrix.</summary>
    /// <inheritdoc cref="Set(int, int, double)" path="/exception"/>
    public void SetRows(int first, Matrix source)
    {
        ArgumentNullException.ThrowIfNull(source);
        source = source.Freeze(new Job());
        Buffers.RequireNative((double)source.Stored * BytesPerEntry * (columnAccess ? 4 : 1), "The dynamic matrix");
        using MatrixHold hold = source.Hold();
        using MatrixStore.Access access = _store.Write();
        using Lock.Scope room = RequireRoom(access, (long)first + source.Rows, source.Columns);
        Native.MatrixReplaceRows(access.Handle, first, hold.View, 0, source.Rows).Check();
    }

    /// <inheritdoc/>
    public override int CopyRow(int row, Span<int> columns, Span<double> values)
    {
        using MatrixStore.Access access = _store.Read();
        Native.MatrixView(access.Handle, NativeAxis.Rows, out NativeRows view).Check();
        return CopySparseRow(view, row, columns, values);
    }

    /// <inheritdoc/>
    public override DenseMatrix ToDense() => ToCsr().ToDense();

    /// <inheritdoc/>
    public override CsrMatrix ToCsr() => Freeze(new Job());

    /// <inheritdoc/>
    public override string ToString() => _store.IsDisposed ? $"{nameof(DynamicMatrix)}, disposed" : base.ToString();

    /// <summary>Frees the native memory, once any calls that other threads are making have ended.</summary>
    public void Dispose() => _store.Dispose();

    /// <summary>Looks up a batch of entries.</summary>
    internal void Get(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Span<double> values)
    {
        RequireLength(columns.Length, rows.Length, nameof(columns));
        RequireLength(values.Length, rows.Length, nameof(values));
        using MatrixStore.Access access = _store.Read();
        Native.MatrixGet(access.Handle, rows, columns, rows.Length, values).Check();
    }

    internal override MatrixHold Hold() => _store.Hold(NativeAxis.Rows);

    internal override CsrMatrix Freeze(Job job)
    {
        using MatrixHold hold = Hold();
        return SparseExtraction.TakeRows(hold.View, null, null, job);
    }

    internal override Matrix TakeColumnsAsRows(int[] columns, Job job)
    {
        if (!columnAccess)
        {
            return base.TakeColumnsAsRows(columns, job);
        }

        using MatrixHold hold = _store.Hold(NativeAxis.Columns);
        Array.ForEach(columns, column => RequireRange.Index(column, hold.View.Rows, "column"));
        return SparseExtraction.TakeRows(hold.View, columns, null, job);
    }

    private static long Extent(ReadOnlySpan<int> indices) =>
        indices.IsEmpty ? 0 : Math.Max(0, TensorPrimitives.Max(indices) + 1L);

    private static void RequireLength(int length, int expected, string name)
    {
        if (length != expected)
        {
            throw new ArgumentException($"There are {length} {name} for {expected} rows; give one for each.", name);
        }
    }

    internal void Update(
        NativeUpdate kind, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        RequireLength(columns.Length, rows.Length, nameof(columns));
        bool grows = kind != NativeUpdate.Remove;
        if (grows)
        {
            RequireLength(values.Length, rows.Length, nameof(values));
        }

        using MatrixStore.Access access = _store.Write();
        using Lock.Scope room = grows ? RequireRoom(access, Extent(rows), columnAccess ? Extent(columns) : 0) : default;
        Native.MatrixUpdate(access.Handle, kind, rows, columns, values, rows.Length).Check();
    }

    /// <summary>Growth is amortized, and so is this check: it is repeated after each eighth of growth.</summary>
    private Lock.Scope RequireRoom(MatrixStore.Access access, long rows, long columns)
    {
        NativeMatrixSummary now = access.Summary;
        _firstHeight = _firstHeight > 0 ? _firstHeight : now.Rows;
        long lines = Math.Max(rows, now.Rows) + (columnAccess ? Math.Max(columns, now.Columns) : 0);
        if (lines <= _linesWithRoom)
        {
            return default;
        }

        Lock.Scope room = Buffers.ReserveNative((double)lines * BytesPerLine, "A dynamic matrix with so high an index");
        _linesWithRoom = lines + (lines / 8);
        return room;
    }
}
