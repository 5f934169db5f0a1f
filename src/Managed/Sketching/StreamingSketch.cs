using Sublinear.Matrices;

namespace Sublinear.Sketching;

/// <summary>Keeps S A up to date while A changes entry by entry, without storing A, which starts at zero.</summary>
/// <remarks>Threads may share it. It holds <c>sketch.Rows</c> × <see cref="Columns"/> numbers.</remarks>
public sealed class StreamingSketch
{
    private readonly Lock _lock = new();

    // (S A)', so that an update touches one row.
    private readonly DenseMatrix _transpose;

    /// <summary>Starts the sketch of a zero matrix with <c>sketch.Columns</c> rows and this many columns.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number of columns is negative.</exception>
    /// <exception cref="InsufficientMemoryException">S A would not fit in memory.</exception>
    public StreamingSketch(Sketch sketch, int columns)
    {
        ArgumentNullException.ThrowIfNull(sketch);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        Sketch = sketch;
        _transpose = DenseMatrix.Zeros(columns, sketch.Rows);
    }

    /// <summary>The operator S.</summary>
    public Sketch Sketch { get; }

    /// <summary>The number of columns of A.</summary>
    public int Columns => _transpose.Rows;

    /// <summary>Adds to one entry of A, at the cost of one column of S. To remove an entry, add its negative.</summary>
    /// <exception cref="ArgumentException">The entry is outside A, or the change is not finite.</exception>
    public void Add(int row, int column, double change) =>
        Add(new ReadOnlySpan<int>(in row), new(in column), new(in change));

    /// <summary>
    /// Adds <c>changes[t]</c> to entry (<c>rows[t]</c>, <c>columns[t]</c>) of A. A batch with a bad entry changes
    /// nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an entry is outside A, or a change is not finite.
    /// </exception>
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> changes)
    {
        RequireRange.Length(columns.Length, rows.Length, "row");
        RequireRange.Length(changes.Length, rows.Length, "row");
        for (int t = 0; t < rows.Length; t++)
        {
            RequireRange.Index(rows[t], Sketch.Columns, "row");
            RequireRange.Index(columns[t], Columns, "column");
            if (!double.IsFinite(changes[t]))
            {
                throw new ArgumentException(
                    FormattableString.Invariant(
                        $"The change to ({rows[t]}, {columns[t]}) is {changes[t]}; it must be finite."));
            }
        }

        lock (_lock)
        {
            for (int t = 0; t < rows.Length; t++)
            {
                Span<double> rest = _transpose.WritableRow(columns[t]);
                foreach (SketchBlock block in Sketch.Blocks)
                {
                    block.AddColumn(rows[t], changes[t], rest[..block.Rows]);
                    rest = rest[block.Rows..];
                }
            }
        }
    }

    /// <summary>
    /// Adds row t of <paramref name="changes"/> to row <c>rows[t]</c> of A. Costs a pass over S A besides.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The shapes do not fit, a row is outside A, or a change is not finite.
    /// </exception>
    public void AddRows(
        ReadOnlySpan<int> rows, Matrix changes, JobOptions? options = null,
        CancellationToken cancellationToken = default) =>
        AddSketched(Sketch.SelectColumns(rows).Apply(changes, options, cancellationToken));

    /// <summary>Adds the matrix that another stream has seen, so that this one holds the sketch of their sum.</summary>
    /// <exception cref="ArgumentException">The other has a different operator or number of columns.</exception>
    public void Merge(StreamingSketch other)
    {
        ArgumentNullException.ThrowIfNull(other);
        AddSketched(Sketch.Equals(other.Sketch)
            ? other.ToMatrix()
            : throw new ArgumentException(
                "Only streams whose sketches have the same kind, shape and seed can be merged.", nameof(other)));
    }

    /// <summary>Copies S A as it is now.</summary>
    public DenseMatrix ToMatrix()
    {
        lock (_lock)
        {
            return _transpose.Transposed(Job.Serial);
        }
    }

    private void AddSketched(DenseMatrix sketched)
    {
        if (sketched.Columns != Columns)
        {
            throw new ArgumentException(
                $"The stream has {Columns} columns, and what is added to it has {sketched.Columns}.");
        }

        DenseMatrix transposed = sketched.Transposed(Job.Serial);
        lock (_lock)
        {
            _transpose.Add(transposed);
        }
    }
}
