using System.Data.Common;
using Sublinear.IO.Events;
using Sublinear.IO.Records;

namespace Sublinear.IO;

public sealed partial record MatrixData
{
    /// <summary>
    /// The matrix of a log's events, in one pass over them. Ids are taken exactly, and numbered in order of first
    /// appearance. Missing cells, repeats and weights are treated as the options have it for a file.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// There are no events, or one lacks an id, a finite value or a weight.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The matrix would not fit in memory.</exception>
    public static MatrixData From(
        IEnumerable<Interaction> events, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(events);
        var context = ReadContext.For(options, null, cancellationToken);
        MatrixData data = InteractionReader.Read(events, context);
        return data with { Format = MatrixFormat.Ratings, Warnings = context.Warnings };
    }

    /// <summary>
    /// The remaining rows of a query, read as a CSV file with its columns' names would be: as ratings or as a table.
    /// A null is an empty cell. The reader stays open.
    /// </summary>
    /// <exception cref="InvalidDataException">The rows are bad. The message says where and why.</exception>
    /// <exception cref="InsufficientMemoryException">The matrix would not fit in memory.</exception>
    public static MatrixData From(
        DbDataReader reader, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(reader);
        var context = ReadContext.For(options, null, cancellationToken);
        using var source = Source.Open(new DatabaseRecords(reader, context), context);
        return MatrixFile.ReadWhole(source, context);
    }
}
