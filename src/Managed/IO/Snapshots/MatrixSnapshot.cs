using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>A matrix and its ids, in the library's own file format: exact, checksummed and quick to load.</summary>
/// <remarks>
/// A dynamic matrix may be updated while it is saved: the file holds it as it was at one moment. Writers wait while it
/// is copied, at 12 bytes a nonzero, and not for the disk. It loads as a <see cref="CsrMatrix"/>, which
/// <see cref="DynamicMatrix.From"/> makes dynamic again. There may be ids for rows and columns that the matrix has not
/// reached yet.
/// </remarks>
/// <param name="Matrix">The matrix.</param>
/// <param name="RowIds">The rows' text ids, if they have any.</param>
/// <param name="ColumnIds">The columns' text ids, if they have any.</param>
public sealed record MatrixSnapshot(Matrix Matrix, IdMap? RowIds = null, IdMap? ColumnIds = null)
{
    internal const string Kind = "matrix";

    /// <summary>
    /// Reads a file that <see cref="Save(string, CancellationToken)"/> wrote, in time linear in its size.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InsufficientMemoryException">The matrix would not fit in memory.</exception>
    public static MatrixSnapshot Load(string path, CancellationToken cancellationToken = default) =>
        Snapshot.Load(path, Kind, FromSnapshot, new(null, null, cancellationToken));

    /// <summary>Reads one snapshot from a stream, which stays open and is left just after it.</summary>
    /// <inheritdoc cref="Load(string, CancellationToken)" path="/exception"/>
    public static MatrixSnapshot Load(Stream stream, CancellationToken cancellationToken = default) =>
        Snapshot.Load(stream, Kind, FromSnapshot, new(null, null, cancellationToken));

    /// <summary>Writes a file. Whatever happens meanwhile, the path holds the old file or the new one, whole.</summary>
    /// <remarks>
    /// Like every save in the library, it writes <c>.NAME.RANDOM.partial</c> beside the target, flushes it and the
    /// parents of any new folders, renames it, and flushes the folder. If only that last flush fails, the message says
    /// that the new file is in place. The target keeps its permissions, and a symbolic link is followed. A temporary
    /// file that a killed process left is removed by a save to the same path a minute or more later.
    /// </remarks>
    /// <exception cref="InvalidOperationException">There are ids, but fewer than rows or columns.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path, CancellationToken cancellationToken = default) =>
        ToSnapshot().Save(path, cancellationToken);

    /// <summary>Writes to a stream, which stays open and need not seek.</summary>
    /// <inheritdoc cref="Save(string, CancellationToken)" path="/exception"/>
    public void Save(Stream stream, CancellationToken cancellationToken = default) =>
        ToSnapshot().Save(stream, cancellationToken);

    internal static MatrixSnapshot FromSnapshot(Snapshot snapshot)
    {
        MatrixSnapshot loaded = new(
            snapshot.GetMatrix("matrix"), snapshot.GetIds("row-ids"), snapshot.GetIds("column-ids"));
        Snapshot.Require(loaded.IdsCover(loaded.Matrix), "it has fewer ids than rows or columns");
        return loaded;
    }

    internal Snapshot ToSnapshot()
    {
        // The matrix is copied first. Writers number an id before they use it, so the ids read later cover the copy.
        Matrix frozen = Matrix.Freeze(new Job());
        return IdsCover(frozen)
            ? new Snapshot(Kind).AddMatrix("matrix", frozen).AddIds("row-ids", RowIds).AddIds("column-ids", ColumnIds)
            : throw new InvalidOperationException(
                $"The {frozen.Rows} x {frozen.Columns} matrix has rows or columns without an id.");
    }

    private bool IdsCover(Matrix matrix) => !(RowIds?.Count < matrix.Rows) && !(ColumnIds?.Count < matrix.Columns);
}
