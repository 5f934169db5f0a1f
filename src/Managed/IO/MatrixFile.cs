using Sublinear.IO.Delimited;
using Sublinear.IO.NumPy;
using Sublinear.IO.Text;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>
/// Reads and writes matrices in the formats of <see cref="MatrixFormat"/>, plain or compressed with gzip.
/// </summary>
public static partial class MatrixFile
{
    /// <summary>Reads a file, whose format is found from its content. Time and memory are linear in its size.</summary>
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
        using FileStream stream = InputFile.Open(path);
        return Read(stream, options, progress, cancellationToken);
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
        options ??= new();
        if (!Enum.IsDefined(options.Format ?? default) || !Enum.IsDefined(options.Missing)
            || options.IgnoredColumns?.Contains(null) != false)
        {
            throw new ArgumentException(
                "Format and Missing must be named values, and IgnoredColumns must not be or hold null.",
                nameof(options));
        }

        ReadContext context = new(options, new Job(options, progress, cancellationToken));
        using InputFile input = new(stream, context.Job);
        return ReadWhole(input, Identify(input, context), context);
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

    /// <summary>Finds the format, and opens the text if it is text. It consumes nothing.</summary>
    private static Content Identify(InputFile input, ReadContext context)
    {
        MatrixFormat? format = context.Options.Format
            ?? (input.Bytes.StartsWith(NpyHeader.Magic) ? MatrixFormat.Npy
            : input.Bytes.StartsWith(NpzArchive.Magic) ? MatrixFormat.Npz
            : input.Bytes.StartsWith(SnapshotHeader.Signature) ? MatrixFormat.Snapshot
            : null);
        if (format is MatrixFormat.Npy or MatrixFormat.Npz or MatrixFormat.Snapshot)
        {
            return new(format.Value, null, null);
        }

        LineReader lines = input.OpenText();
        TextSample sample = lines.Sample();
        format ??= MatrixMarketReader.Recognizes(sample.Open()) ? MatrixFormat.MatrixMarket
            : BagOfWordsReader.Recognizes(sample.Open()) ? MatrixFormat.BagOfWords
            : LibSvmReader.Recognizes(sample.Open()) ? MatrixFormat.LibSvm
            : null;
        Layout? layout = format is null or MatrixFormat.Ratings or MatrixFormat.Table ? new(sample, context) : null;
        return new(
            format ?? (RatingColumns.Recognizes(layout!, context) ? MatrixFormat.Ratings : MatrixFormat.Table), lines,
            layout);
    }

    private static MatrixData ReadWhole(InputFile input, Content content, ReadContext context)
    {
        MatrixData data = content.Format switch
        {
            MatrixFormat.Npy => NpyReader.Read(input.Bytes, context),
            MatrixFormat.Npz => NpzReader.Read(input.OpenSeekable(context), context),
            MatrixFormat.Snapshot => SnapshotFormat.Read(input.OpenSeekable(context), context),
            MatrixFormat.MatrixMarket => MatrixMarketReader.Read(content.Lines!, context),
            MatrixFormat.BagOfWords => BagOfWordsReader.Read(content.Lines!, context),
            MatrixFormat.LibSvm => LibSvmReader.Read(content.Lines!, context),
            MatrixFormat.Ratings => RatingsReader.Read(content.Lines!, content.Layout!, context),
            _ => TableReader.Read(content.Lines!, content.Layout!, context),
        };
        return TakeTarget(data with { Format = content.Format }, context) with { Warnings = context.Warnings };
    }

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

    /// <summary>A file's format, with its lines if it is text, and their layout if they are delimited.</summary>
    private readonly record struct Content(MatrixFormat Format, LineReader? Lines, Layout? Layout);
}
