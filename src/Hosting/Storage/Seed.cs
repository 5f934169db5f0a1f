using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.Models;
using Sublinear.Hosting.State;
using Sublinear.IO;

namespace Sublinear.Hosting.Storage;

/// <summary>
/// What a recommender starts from when nothing is stored. A backup also brings the model that served it, and says how
/// stale that was.
/// </summary>
internal sealed record Seed(RatingTable Ratings, Fit? Fit = null, long StaleUpdates = 0)
{
    private const string BackupKind = "ratings-backup";
    private const string Stale = "stale-updates";

    public static Seed Read(LiveRecommenderOptions options, Telemetry telemetry, Job job) =>
        options.InitialRatingsFile is not { } path ? new(new RatingTable(TableContent.Empty))
        : Snapshot.KindOf(path) == BackupKind ? Snapshot.Load(path, BackupKind, FromBackup, job)
        : new(new RatingTable(RatingsFile.Read(path, options.Reading, telemetry, job)));

    /// <summary>The model must have been taken first, so that the ratings have all of its items.</summary>
    public Snapshot ToBackup(Job job)
    {
        Snapshot backup = Ratings.Copy(job).ToSnapshot(BackupKind);
        Fit?.AddTo(backup);
        return StaleUpdates > 0 ? backup.AddInteger(Stale, StaleUpdates) : backup;
    }

    private static Seed FromBackup(Snapshot backup)
    {
        var content = TableContent.FromSnapshot(backup);
        var fit = Fit.FromSnapshot(backup, content.Items.Length);
        return new(new RatingTable(content), fit, backup.Has(Stale) ? backup.GetInt64(Stale) : 0);
    }
}
