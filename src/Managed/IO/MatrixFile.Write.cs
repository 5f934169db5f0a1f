using System.IO.Compression;
using Sublinear.IO.Delimited;
using Sublinear.IO.NumPy;
using Sublinear.IO.Text;
using Sublinear.Matrices;

namespace Sublinear.IO;

public static partial class MatrixFile
{
    internal const string Extensions = ".mtx, .npy, .npz, .csv, .tsv, .libsvm or .snapshot, and perhaps .gz";

    private const string GzipExtension = ".gz";

    /// <summary>
    /// Writes a matrix to a file, which is replaced whole or not at all. Every finite value reads back exactly.
    /// </summary>
    /// <param name="path">The file. If its name ends in .gz, it is compressed.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="format">
    /// The format, or null to go by the extension: .mtx, .npy, .npz, .csv, .tsv, .libsvm or .snapshot.
    /// </param>
    /// <param name="progress">Told how far the writing has come.</param>
    /// <param name="cancellationToken">Stops the writing, and leaves the old file.</param>
    /// <exception cref="ArgumentException">The extension is unknown, or the format cannot hold the data.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(
        string path,
        Matrix matrix,
        MatrixFormat? format = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Write(path, new MatrixData(matrix), format, progress, cancellationToken);

    /// <summary>
    /// Writes a matrix to a file, with such ids and labels as the format has a place for. For .csv and .tsv, a sparse
    /// matrix with row and column ids is written as ratings, and any other as a table.
    /// </summary>
    /// <inheritdoc cref="Write(string, Matrix, MatrixFormat?, IProgress{JobProgress}?, CancellationToken)"
    /// path="/exception"/>
    public static void Write(
        string path,
        MatrixData data,
        MatrixFormat? format = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(data);
        MatrixFormat chosen = format ?? FormatFor(path, data) ?? throw new ArgumentException(
            $"The name '{path}' gives no format. End it in {Extensions}.", nameof(path));
        Job job = new(null, progress, cancellationToken);
        AtomicFile.Write(path, file => WriteAsNamed(file, path, data, chosen, job), cancellationToken);
    }

    /// <summary>
    /// Writes a matrix to a stream, with such ids and labels as the format has a place for, and leaves it open.
    /// </summary>
    /// <exception cref="ArgumentException">The format cannot hold the data.</exception>
    public static void Write(
        Stream stream,
        MatrixData data,
        MatrixFormat format,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(data);
        Job job = new(null, progress, cancellationToken);
        WriteContent(stream, Prepare(data, format, job), format, ',', job);
    }

    /// <summary>Writes a matrix to a stream, and leaves it open.</summary>
    /// <exception cref="ArgumentException">The format cannot hold the matrix.</exception>
    public static void Write(
        Stream stream,
        Matrix matrix,
        MatrixFormat format,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Write(stream, new MatrixData(matrix), format, progress, cancellationToken);

    /// <summary>Writes to a stream with the compression and the separator that a file's name asks for.</summary>
    internal static void WriteAsNamed(Stream file, string path, MatrixData data, MatrixFormat format, Job job)
    {
        data = Prepare(data, format, job);
        using Stream? gzip = path.EndsWith(GzipExtension, StringComparison.OrdinalIgnoreCase)
            ? new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true), 1 << 16)
            : null;
        WriteContent(gzip ?? file, data, format, ExtensionOf(path) == ".tsv" ? '\t' : ',', job);
    }

    /// <summary>The format that a file's name asks for, if any.</summary>
    internal static MatrixFormat? FormatFor(string path, MatrixData? data = null) => ExtensionOf(path) switch
    {
        ".mtx" or ".mm" => MatrixFormat.MatrixMarket,
        ".npy" => MatrixFormat.Npy,
        ".npz" => MatrixFormat.Npz,
        ".snapshot" => MatrixFormat.Snapshot,
        ".libsvm" or ".svm" => MatrixFormat.LibSvm,
        ".csv" or ".tsv" =>
            data is { Matrix: not DenseMatrix, RowIds: not null, ColumnIds: not null, Labels.IsEmpty: true }
            ? MatrixFormat.Ratings
            : MatrixFormat.Table,
        _ => null,
    };

    private static string ExtensionOf(string path) =>
        Path.GetExtension(path.EndsWith(GzipExtension, StringComparison.OrdinalIgnoreCase)
            ? path[..^GzipExtension.Length]
            : path)
            .ToLowerInvariant();

    /// <summary>Holds the matrix still, and refuses what could not be read back before a byte is written.</summary>
    private static MatrixData Prepare(MatrixData data, MatrixFormat format, Job job)
    {
        data = data.Frozen(job, nameof(data));
        Matrix matrix = data.Matrix;
        string? fault =
            !Enum.IsDefined(format) ? $"There is no format {format}."
            : format == MatrixFormat.Lists ? "Lists have no place for values, so they are only read. Write ratings."
            : data.Imaginary is not null && format != MatrixFormat.Npy ? "A complex matrix can be written only as .npy."
            : format is MatrixFormat.Npy or MatrixFormat.Table
                && (long)matrix.Rows * matrix.Columns > ReadContext.MaxEntries
                ? $"A {matrix.Rows} x {matrix.Columns} matrix has too many cells for a dense format. Use .mtx or .npz."
            : null;
        return fault is null ? data : throw new ArgumentException(fault, nameof(data));
    }

    private static void WriteContent(Stream stream, MatrixData data, MatrixFormat format, char separator, Job job)
    {
        TextOutput text = new(stream);
        Action write = format switch
        {
            MatrixFormat.Npy => () => NumPyWriter.WriteDense(stream, data.Matrix, data.Imaginary, job),
            MatrixFormat.Npz => () => NumPyWriter.WriteSparse(stream, data.Matrix.ToCsr(), job),
            MatrixFormat.Snapshot => () => SnapshotFormat.Write(stream, data, job),
            MatrixFormat.MatrixMarket => () => SparseTextWriter.WriteMatrixMarket(text, data.Matrix, job),
            MatrixFormat.BagOfWords => () => SparseTextWriter.WriteBagOfWords(text, data.Matrix.ToCsr(), job),
            MatrixFormat.LibSvm => () => SparseTextWriter.WriteLibSvm(text, data.Matrix.ToCsr(), data.Labels.Span, job),
            MatrixFormat.Ratings => () => CsvWriter.WriteRatings(text, data, separator, job),
            _ => () => CsvWriter.WriteTable(text, data, separator, job),
        };
        write();
        text.Flush();
    }
}
