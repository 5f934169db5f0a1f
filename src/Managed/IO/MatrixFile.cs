using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>
/// Reads and writes matrices in the formats of <see cref="MatrixFormat"/>, plain or compressed with gzip.
/// </summary>
public static partial class MatrixFile
{
    /// <summary>
    /// Reads a file, whose format is found from its content, or a 10x Genomics folder. Time and memory are linear in
    /// its size.
    /// </summary>
    /// <remarks>
    /// Delimited logs, Matrix Market and bag-of-words files are parsed on all threads, with the same result on any
    /// number. From gzip or a pipe, whose length is unknown, memory is taken only as entries arrive.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// The content is bad or beyond the limits. The message says where and why.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The matrix would not fit in memory.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static MatrixData Read(
        string path,
        ReadOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var context = ReadContext.For(options, progress, cancellationToken);
        using var source = Source.Open(path, context);
        return ReadWhole(source, context);
    }

    /// <summary>Reads a stream from its position to its end, and leaves it open. It need not be able to seek.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?, IProgress{JobProgress}?, CancellationToken)" path="/exception"/>
    public static MatrixData Read(
        Stream stream,
        ReadOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var context = ReadContext.For(options, progress, cancellationToken);
        using var source = Source.Open(stream, context);
        return ReadWhole(source, context);
    }

    /// <summary>
    /// Reads a training and a test file so that their columns, users and classes agree, as
    /// <see cref="MatrixData.AlignTo"/> has it. Sparse files get one width, and LIBSVM files one index base.
    /// </summary>
    /// <inheritdoc cref="Read(string, ReadOptions?, IProgress{JobProgress}?, CancellationToken)" path="/exception"/>
    public static (MatrixData Training, MatrixData Test) ReadPair(
        string trainingPath,
        string testPath,
        ReadOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        MatrixData training = Read(trainingPath, options, progress, cancellationToken);
        try
        {
            return Alignment.Align(training, Read(testPath, options, progress, cancellationToken));
        }
        catch (InvalidDataException fault)
        {
            throw new InvalidDataException($"{testPath}: {fault.Message}", fault);
        }
    }

    /// <summary>Reads all of a source, whose format is known.</summary>
    internal static MatrixData ReadWhole(Source source, ReadContext context) =>
        TakeTarget(source.Read() with { Format = source.Format }, context) with { Warnings = context.Warnings };

    /// <summary>Splits off the target column, in the formats whose readers have not done so.</summary>
    private static MatrixData TakeTarget(MatrixData data, ReadContext context)
    {
        if (context.Options.IgnoredColumns.Count > 0 && data.Format != MatrixFormat.Table)
        {
            throw Faults.Of($"Only a table's columns can be ignored, and the file was read as {data.Format}.");
        }

        if (context.Options.Target is not { } choice || data.Format == MatrixFormat.Table)
        {
            return data;
        }

        if (data.Format == MatrixFormat.LibSvm || !data.Labels.IsEmpty)
        {
            if (!choice.Equals("label", StringComparison.OrdinalIgnoreCase))
            {
                context.Warn($"This file's target is its labels, so the target {Faults.Quote(choice)} was not used.");
            }

            return data;
        }

        Matrix matrix = data.Matrix;
        int target = ColumnChoice.FindTarget(choice, data.ColumnIds, matrix.Columns, context);
        context.RequireMemory(24.0 * matrix.Columns);
        int[] others = [.. Enumerable.Range(0, matrix.Columns).Where(column => column != target)];
        return data with
        {
            Matrix = matrix.SelectColumns(others),
            Times = default,
            Labels = matrix.SelectColumns([target]).ToDense().ToArray(),
            ColumnIds = data.ColumnIds is { } ids ? new(others.Select(column => ids[column])) : null,
        };
    }
}
