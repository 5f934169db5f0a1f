namespace Sublinear.IO;

/// <summary>Reads Parquet as <see cref="MatrixFile"/> reads the same rows from CSV: as ratings or as a table.</summary>
/// <remarks>
/// A null is an empty cell. Any other format is read just as <see cref="MatrixFile"/> reads it. In a folder,
/// <c>part-2</c> comes before <c>part-10</c>, a subfolder named <c>key=value</c> gives a column, and names that start
/// with a dot or an underscore are skipped. A struct's fields are named as <c>user.id</c>, and lists and maps are
/// skipped.
/// </remarks>
public static class ParquetFile
{
    /// <summary>
    /// Reads a file, or a folder of parts in the order of their names. Besides the matrix, it takes the memory of one
    /// row group.
    /// </summary>
    /// <exception cref="InvalidDataException">The content is bad. The message says where and why.</exception>
    /// <exception cref="InsufficientMemoryException">The matrix, or a row group, would not fit in memory.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static MatrixData Read(
        string path,
        ReadOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        MatrixFile.Read(path, Enable(options), progress, cancellationToken);

    /// <summary>Reads a stream, and leaves it open. One that cannot seek is first copied into memory.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?, IProgress{JobProgress}?, CancellationToken)" path="/exception"/>
    public static MatrixData Read(
        Stream stream,
        ReadOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        MatrixFile.Read(stream, Enable(options), progress, cancellationToken);

    /// <summary>The options, with which any reader then takes Parquet.</summary>
    internal static ReadOptions Enable(ReadOptions? options) =>
        (options ?? new()) with { Parquet = (parts, context) => new ParquetRecords(parts, context) };
}
