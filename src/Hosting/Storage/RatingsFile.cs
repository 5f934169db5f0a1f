using System.Globalization;
using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.Models;
using Sublinear.Hosting.State;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Hosting.Storage;

/// <summary>Reads the ratings that a recommender starts from, and exports them.</summary>
internal static class RatingsFile
{
    private static ReadOnlySpan<byte> ExportHeader => "user,item,rating\n"u8;

    public static TableContent Read(string path, ReadOptions options, Telemetry telemetry, Job job)
    {
        long? exported = BytesAfterExportHeader(path);
        if (exported == 0)
        {
            return TableContent.Empty;
        }

        // An export's values have been weighed already. The weights are then for the events to come.
        options = exported is null || options.EventColumn is not null ? options : options with { EventWeights = null };
        MatrixData data =
            MatrixFile.Read(path, options with { Preferred = MatrixFormat.Ratings }, null, job.Cancellation);
        telemetry.Loaded(path, data);
        return new(data.Matrix, Names(data.RowIds, data.Matrix.Rows), Names(data.ColumnIds, data.Matrix.Columns));

        string[] Names(IdMap? ids, int count) => ids is null
            ? [.. Enumerable.Range(0, count).Select(index => index.ToString(CultureInfo.InvariantCulture))]
            : data.Format is MatrixFormat.Ratings ? ExportedId.Restore([.. ids]) : [.. ids];
    }

    public static void Export(OrderedRatings ratings, Stream stream, CancellationToken cancellation)
    {
        MatrixData data = new(ratings.Matrix)
        {
            RowIds = new(ratings.Users.Select(ExportedId.Of)),
            ColumnIds = new(ratings.Items.Select(ExportedId.Of)),
        };
        MatrixFile.Write(stream, data, MatrixFormat.Ratings, null, cancellation);
    }

    /// <summary>Null if the file starts otherwise, or is a pipe, which cannot be read twice.</summary>
    private static long? BytesAfterExportHeader(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        using FileStream file = InputFile.Open(path);
        Span<byte> start = stackalloc byte[ExportHeader.Length];
        return file.CanSeek && start[..file.ReadAtLeast(start, start.Length, false)].SequenceEqual(ExportHeader)
            ? file.Length - start.Length
            : null;
    }
}
