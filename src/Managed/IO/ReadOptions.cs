using Sublinear.IO.Records;

namespace Sublinear.IO;

/// <summary>How to read a matrix file. By default everything is found from the file's content.</summary>
/// <remarks>
/// A column is given by its name in the header, in any letter case, or by its position: 1 or "first" is the first,
/// and -1 or "last" the last.
/// </remarks>
public sealed record ReadOptions : JobOptions
{
    /// <summary>The file's format, or null to detect it.</summary>
    public MatrixFormat? Format { get; init; }

    /// <summary>What to do with an empty or bad cell of a table, a ratings file or a NumPy array.</summary>
    public MissingValues Missing { get; init; }

    /// <summary>Whether a table or ratings file has a line of column names, or null to detect it.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>
    /// Whether a table or ratings file writes 1.234,5 (true) or 1,234.5 (false). By default the decimal mark is
    /// detected, and a number that could be read both ways is refused.
    /// </summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The column to take out of the matrix and return as <see cref="MatrixData.Labels"/>.</summary>
    public string? Target { get; init; }

    /// <summary>Columns of a table to leave out.</summary>
    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    /// <summary>The column of a ratings file that holds users.</summary>
    public string? UserColumn { get; init; }

    /// <summary>The column of a ratings file that holds items.</summary>
    public string? ItemColumn { get; init; }

    /// <summary>The column of a ratings file that holds ratings, or "none" to count each line as 1.</summary>
    public string? RatingColumn { get; init; }

    /// <summary>The column of a ratings file that holds times, or "none" to keep no times.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The column of a ratings file that holds the types of its events, such as view and cart.</summary>
    public string? EventColumn { get; init; }

    /// <summary>
    /// The value of each type of event, named in any letter case. The values of a user and an item add up. A type
    /// of weight 0 is left out, and one that has no weight is an error. They multiply a <see cref="RatingColumn"/>.
    /// </summary>
    public IReadOnlyDictionary<string, double>? EventWeights { get; init; }

    /// <summary>Whether the ratings of a repeated user and item add up. By default the last one wins.</summary>
    public bool SumRepeats { get; init; }

    /// <summary>
    /// About the most bytes that the matrix and its ids may take while they load. The default is the free memory.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>What decodes Parquet, which is refused without it.</summary>
    internal ParquetDecoder? Parquet { get; init; }

    /// <summary>
    /// Whether a log's times go unread, which saves eight bytes an entry in a job that has no use for them.
    /// </summary>
    internal bool SkipsTimes { get; init; }

    /// <summary>The reading to take of a file that could be ratings or a table.</summary>
    internal MatrixFormat? Preferred { get; init; }

    /// <summary>
    /// Whether the target holds classes, so that a cell such as 3+ makes them all text and is no error.
    /// </summary>
    internal bool TargetIsClass { get; init; }

    /// <summary>Whether a table whose header lacks the target's name is read without labels, or refused.</summary>
    internal bool TargetIsOptional { get; init; }

    /// <summary>Whether a complex file is read, into <see cref="MatrixData.Imaginary"/>, or refused.</summary>
    internal bool AllowComplex { get; init; }

    /// <summary>Whether a three-dimensional array is read, into <see cref="MatrixData.Frames"/>, or refused.</summary>
    internal bool AllowFrames { get; init; }
}
