using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>A matrix as a file holds it, with the ids and labels that come with it.</summary>
/// <param name="Matrix">The matrix. One that was read is dense or CSR, as the file is.</param>
public sealed partial record MatrixData(Matrix Matrix)
{
    /// <summary>The users of a ratings file, or the names in a table's first column; otherwise null.</summary>
    public IdMap? RowIds { get; init; }

    /// <summary>The items of a ratings file, or the names in a table's header; otherwise null.</summary>
    public IdMap? ColumnIds { get; init; }

    /// <summary>
    /// For each row, its LIBSVM label or its cell of <see cref="ReadOptions.Target"/>; otherwise empty.
    /// </summary>
    public ReadOnlyMemory<double> Labels { get; init; }

    /// <summary>Where labels are text, the texts: a label is then a number in this map. Otherwise null.</summary>
    public IdMap? Classes { get; init; }

    /// <summary>
    /// For each of a log's stored entries, in the order of <see cref="CsrMatrix.Values"/>, its time in seconds since
    /// 1970 UTC, or NaN if it has none. Numbers that are no Unix times are as the file has them. Otherwise empty.
    /// </summary>
    /// <remarks>
    /// Unix times may be in seconds, or milli-, micro- or nanoseconds, as their size shows. Dates may be written as
    /// <c>2012-04-23T18:00:09+02:00</c>, <c>20120423</c>, <c>23 Apr 2012</c>, <c>Mon Apr 23 18:00:09 +0000 2012</c> or
    /// <c>03/04/2012</c>. A repeated pair keeps the time of the line that won, or the latest if they add up.
    /// </remarks>
    public ReadOnlyMemory<double> Times { get; init; }

    /// <summary>Which of a log's columns was read as what; otherwise null.</summary>
    public ColumnRoles? Roles { get; internal init; }

    /// <summary>How this data numbers its columns, users and classes, for aligning other data to it.</summary>
    public MatrixSchema Schema => new(Matrix.Columns, ColumnIds)
    {
        RowIds = Matrix is DenseMatrix || !Labels.IsEmpty ? null : RowIds,
        Classes = Classes,
        IndexBase = IndexBase,
    };

    /// <summary>The format that the file was read as.</summary>
    public MatrixFormat Format { get; internal init; }

    /// <summary>What was left out, filled in or guessed, in sentences for people. They quote the file's text.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The imaginary part of a complex file, whose real part is <see cref="Matrix"/>; otherwise null.
    /// </summary>
    internal Matrix? Imaginary { get; init; }

    /// <summary>
    /// The matrices of a three-dimensional array, which <see cref="Matrix"/> holds one below another.
    /// </summary>
    internal IReadOnlyList<DenseMatrix>? Frames { get; init; }

    /// <summary>The index that a LIBSVM file gives to the first column; otherwise null.</summary>
    internal int? IndexBase { get; init; }

    /// <summary>If rows were left out, the places in the file of those that remain, and how many it has.</summary>
    internal (int[] Places, int Total)? KeptRows { get; private init; }

    internal int RowsInFile => KeptRows?.Total ?? Matrix.Rows;

    /// <summary>
    /// The data with a model's columns, in its order: by id where both have ids, and otherwise by position. Its users
    /// and classes, if the schema has any, get the model's numbers too. Time and memory are linear in the data's size.
    /// </summary>
    /// <remarks>
    /// Sparse data may lack columns or users, which are then empty, and its new ones follow the model's. A table must
    /// have every column, and loses its others. <see cref="Warnings"/> tells of columns that the model does not know.
    /// </remarks>
    /// <exception cref="InvalidDataException">The data cannot be of the kind that the model was fitted on.</exception>
    /// <exception cref="ArgumentException">The schema, or the data, contradicts itself.</exception>
    public MatrixData AlignTo(MatrixSchema schema)
    {
        ArgumentNullException.ThrowIfNull(schema);
        if (schema.Columns < 0 || schema.ColumnIds?.Count < schema.Columns || schema.IndexBase is < 0 or > 1)
        {
            throw new ArgumentException(
                "A schema needs an id for each of its columns or for none, and an index base of 0 or 1.",
                nameof(schema));
        }

        return Alignment.Align(Frozen(new Job(), nameof(schema)), schema);
    }

    /// <summary>The matrix's kind and shape, and what came with it, in one line.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            Matrix is null ? null : MatrixText.Heading(Matrix),
            Roles?.ToString(),
            RowIds is null ? null : "row ids",
            ColumnIds is null ? null : "column ids",
            Labels.IsEmpty ? null : "labels",
            Warnings.Count switch { 0 => null, 1 => "1 warning", int count => $"{count} warnings" },
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <summary>The data with a matrix that holds still.</summary>
    /// <exception cref="ArgumentException">The ids or labels do not fit the matrix.</exception>
    internal MatrixData Frozen(Job job, string parameter)
    {
        ArgumentNullException.ThrowIfNull(Matrix, parameter);
        Matrix matrix = Matrix.Freeze(job);
        string? fault =
            RowIds?.Count < matrix.Rows || ColumnIds?.Count < matrix.Columns
                ? "There must be an id for each row and column."
            : !Labels.IsEmpty && Labels.Length != matrix.Rows ? "There must be a label for each row."
            : Classes is { } classes && Labels.ToArray().Any(label => !(label >= 0 && label < classes.Count))
                ? "Each label must be the number of a class."
            : null;

        // Times that no longer fit were left behind by a caller who replaced the matrix.
        bool timed = matrix is CsrMatrix && Times.Length == matrix.Stored;
        return fault is null
            ? this with { Matrix = matrix, Times = timed ? Times : default }
            : throw new ArgumentException(fault, parameter);
    }

    internal MatrixData Warn(Message warning) => this with { Warnings = [.. Warnings, warning.Finish()] };

    /// <summary>A row's place among the file's, from 0.</summary>
    internal int PlaceOf(int row) => KeptRows?.Places[row] ?? row;

    /// <summary>The row at a place in the file, or a negative number if it was left out.</summary>
    internal int RowAt(int place) => KeptRows is var (places, _) ? Array.BinarySearch(places, place) : place;

    /// <summary>The data with only these rows, which ascend.</summary>
    internal MatrixData Keep(int[] rows, Job job) => rows.Length == Matrix.Rows ? this : this with
    {
        Matrix = Matrix.TakeRows(rows, null, job),
        Labels = Labels.IsEmpty ? Labels : Array.ConvertAll(rows, row => Labels.Span[row]),
        RowIds = RowIds is { } ids ? new(rows.Select(row => ids[row])) : null,
        Times = default,
        KeptRows = (Array.ConvertAll(rows, PlaceOf), RowsInFile),
    };

    /// <summary>The data with these rows of its matrix and their times. The row -1 is an empty one.</summary>
    internal MatrixData TakeSparseRows(int[] rows)
    {
        CsrMatrix source = Matrix.ToCsr();
        long[] offsets = new long[rows.Length + 1];
        for (int row = 0; row < rows.Length; row++)
        {
            offsets[row + 1] = offsets[row] + (rows[row] < 0 ? 0 : source.RowIndices(rows[row]).Length);
        }

        return this with
        {
            Matrix = CsrMatrix.Trusted(source.Columns, offsets, Take(source.Indices), Take(source.Values)),
            Times = Times.IsEmpty ? Times : Take(Times),
            KeptRows = null,
        };

        Memory<T> Take<T>(ReadOnlyMemory<T> entries)
            where T : unmanaged
        {
            Memory<T> taken = Buffers.Allocate<T>(offsets[^1]);
            foreach ((int row, int from) in rows.Index().Where(pair => pair.Item >= 0))
            {
                entries.Slice((int)source.Offsets.Span[from], (int)(offsets[row + 1] - offsets[row]))
                    .CopyTo(taken[(int)offsets[row]..]);
            }

            return taken;
        }
    }
}
