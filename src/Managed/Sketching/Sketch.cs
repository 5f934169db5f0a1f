using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sketching;

/// <summary>
/// A short, wide matrix S that compresses any input of <see cref="Columns"/> rows to <see cref="Rows"/> rows.
/// </summary>
/// <remarks>
/// It is immutable, and threads may share it. A random sketch keeps only its seed, and makes each column when it is
/// needed. Sketches are equal if they were made in the same way, from the same seed or entries. A random one is scaled
/// so that the mean of S' S is the identity.
/// </remarks>
public sealed partial class Sketch : IEquatable<Sketch>
{
    private readonly SketchBlock[] _blocks;

    internal Sketch(int columns, params SketchBlock[] blocks)
    {
        _blocks = blocks;
        Rows = blocks.Sum(block => block.Rows);
        Columns = columns;
    }

    /// <summary>The number of rows of S, and so of S A.</summary>
    public int Rows { get; }

    /// <summary>The number of columns of S: the length of its input.</summary>
    public int Columns { get; }

    /// <summary>The blocks from the top down, each with the rows that it fills.</summary>
    internal IEnumerable<(SketchBlock Block, Range Rows)> Bands
    {
        get
        {
            int top = 0;
            foreach (SketchBlock block in _blocks)
            {
                yield return (block, top..(top += block.Rows));
            }
        }
    }

    internal ReadOnlySpan<SketchBlock> Blocks => _blocks;

    /// <summary>
    /// Computes S A. Each stored entry of A costs one multiply-add for each nonzero in a column of S.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The matrix does not have <see cref="Columns"/> rows, or the result is not finite.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The result would not fit in memory.</exception>
    public DenseMatrix Apply(Matrix matrix, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Job job = new(options, null, cancellationToken);
        DenseMatrix result = Apply(matrix, job);
        RequireFinite(result.Packed, matrix, job);
        return result;
    }

    /// <summary>Computes S A in CSR form, for an input so wide and sparse that most of the result is zero.</summary>
    /// <inheritdoc cref="Apply(Matrix, JobOptions, CancellationToken)" path="/exception"/>
    public CsrMatrix ApplySparse(
        Matrix matrix, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Job job = new(options, null, cancellationToken);
        using MatrixHold hold = matrix.Hold();
        RequireLength(matrix.Rows, "rows");
        using BufferPool pool = new();
        CsrMatrix result = matrix is DenseMatrix || _blocks.Any(block => block.IsDense)
            ? Apply(matrix, job).ToCsr()
            : SparseProduct.Of(ToMatrix(job.Borrowing(pool)).ToCsr(), matrix, job);
        RequireFinite(result.Values, matrix, job);
        return result;
    }

    /// <summary>Computes A S', which compresses the columns of A, with as many multiply-adds as S A takes.</summary>
    /// <exception cref="ArgumentException">
    /// The matrix does not have <see cref="Columns"/> columns, or the result is not finite.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The result would not fit in memory.</exception>
    public DenseMatrix ApplyRight(
        Matrix matrix, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Job job = new(options, null, cancellationToken);
        DenseMatrix result = ApplyRight(matrix, job);
        RequireFinite(result.Packed, matrix, job);
        return result;
    }

    /// <summary>
    /// The sketch whose column t is column <c>columns[t]</c> of this one. Whoever holds those rows of A applies it to
    /// them, and the results of all holders add up to S A.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A column is outside the sketch.</exception>
    public Sketch SelectColumns(ReadOnlySpan<int> columns)
    {
        int[] chosen = columns.ToArray();
        Array.ForEach(chosen, column => RequireRange.Index(column, Columns, nameof(column)));
        return new(chosen.Length, Array.ConvertAll(_blocks, block => block.Select(chosen)));
    }

    /// <summary>The entries of S: in CSR form, unless the sketch is a single dense one.</summary>
    /// <exception cref="InsufficientMemoryException">They would not fit in memory.</exception>
    public Matrix ToMatrix() => ToMatrix(new Job());

    /// <inheritdoc/>
    public bool Equals(Sketch? other) =>
        ReferenceEquals(this, other)
            || (other is not null && Columns == other.Columns && _blocks.SequenceEqual(other._blocks));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Sketch);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Rows, Columns, _blocks[0]);

    /// <summary>S A. Entries that are not finite pass through.</summary>
    internal DenseMatrix Apply(Matrix matrix, Job job)
    {
        using MatrixHold hold = matrix.Hold();
        RequireLength(matrix.Rows, "rows");
        var result = DenseMatrix.Uninitialized(Rows, matrix.Columns);
        foreach ((SketchBlock block, Range rows) in Bands)
        {
            block.Apply(matrix, result.Slice(rows, ..), job);
        }

        return result;
    }

    /// <summary>A S'. Entries that are not finite pass through.</summary>
    internal DenseMatrix ApplyRight(Matrix matrix, Job job)
    {
        using MatrixHold hold = matrix.Hold();
        RequireLength(matrix.Columns, "columns");
        var result = DenseMatrix.Uninitialized(matrix.Rows, Rows);
        foreach ((SketchBlock block, Range rows) in Bands)
        {
            SketchProducts.Multiply(matrix, block.TakeRange(0, Columns, job), result.Slice(.., rows), job);
        }

        return result;
    }

    internal Matrix ToMatrix(Job job)
    {
        Matrix[] parts = Array.ConvertAll(_blocks, block => block.TakeRange(0, Columns, job).Transposed(job));
        return parts.Length == 1 ? parts[0] : Concatenate(Array.ConvertAll(parts, part => part.ToCsr()));
    }

    internal void RequireLength(int length, string what)
    {
        if (length != Columns)
        {
            throw new ArgumentException(
                $"The sketch is {Rows} x {Columns}, so the matrix needs {Columns} {what}, not {length}.");
        }
    }

    /// <summary>Names the entry of the input that made a result infinite or NaN.</summary>
    private static void RequireFinite(ReadOnlyMemory<double> result, Matrix input, Job job)
    {
        bool finite = true;
        job.ForRanges(result.Length, result.Length, (begin, end) =>
        {
            if (!TensorPrimitives.IsFiniteAll(result.Span[begin..end]))
            {
                finite = false;
            }
        });
        if (!finite)
        {
            Norms.RequireWorkable(input, double.NaN);
        }
    }

    private CsrMatrix Concatenate(CsrMatrix[] parts)
    {
        List<long> offsets = [0];
        foreach (CsrMatrix part in parts)
        {
            long start = offsets[^1];
            offsets.AddRange(part.Offsets[1..].ToArray().Select(offset => start + offset));
        }

        return CsrMatrix.Trusted(
            Columns,
            offsets.ToArray(),
            parts.SelectMany(part => part.Indices.ToArray()).ToArray(),
            parts.SelectMany(part => part.Values.ToArray()).ToArray());
    }
}
