using System.Globalization;
using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.Models;
using Sublinear.Hosting.State;
using Sublinear.IO;
using Sublinear.IO.Delimited;
using Sublinear.Matrices;

namespace Sublinear.Hosting.Storage;

/// <summary>Reads the ratings that a recommender starts from, and exports them.</summary>
/// <remarks>
/// In CSV an apostrophe keeps a spreadsheet from running an id as a formula, and reading takes it off again. An id that
/// looks as if it had one already gets another.
/// </remarks>
internal static class RatingsFile
{
    public static TableContent Read(string path, ReadOptions options, Telemetry telemetry, Job job)
    {
        MatrixData data =
            MatrixFile.Read(path, options with { Preferred = MatrixFormat.Ratings }, null, job.Cancellation);
        telemetry.Loaded(path, data);
        return new(data.Matrix, Names(data.RowIds, data.Matrix.Rows), Names(data.ColumnIds, data.Matrix.Columns));

        string[] Names(IdMap? ids, int count) => ids is null
            ? [.. Enumerable.Range(0, count).Select(index => index.ToString(CultureInfo.InvariantCulture))]
            : data.Format is MatrixFormat.Ratings && ids.Any(IsGuarded) ? Unguarded(ids) : [.. ids];
    }

    public static void Export(OrderedRatings ratings, Stream stream, CancellationToken cancellation)
    {
        MatrixData data = new(ratings.Matrix) { RowIds = Guarded(ratings.Users), ColumnIds = Guarded(ratings.Items) };
        MatrixFile.Write(stream, data, MatrixFormat.Ratings, null, cancellation);
    }

    private static bool IsGuarded(string id) => id.StartsWith('\'') && CsvWriter.IsFormula(id.AsSpan().TrimStart('\''));

    private static IdMap Guarded(string[] ids) => new(ids.Select(id => IsGuarded(id) ? $"'{id}" : id));

    /// <summary>A file that has a formula without an apostrophe is no export, and is taken as it is.</summary>
    private static string[] Unguarded(IdMap ids) =>
        ids.Any(id => CsvWriter.IsFormula(id)) ? [.. ids] : [.. ids.Select(id => IsGuarded(id) ? id[1..] : id)];
}
