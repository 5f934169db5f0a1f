using Microsoft.Extensions.Logging;

namespace Sublinear.Hosting.Diagnostics;

/// <summary>The log's messages. Their numbers are permanent.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Recovered {Ratings} ratings from {Folder}, replaying {Commits} commits.")]
    public static partial void Recovered(this ILogger logger, long ratings, string folder, long commits);

    [LoggerMessage(
        2, LogLevel.Warning, "Dropped {Bytes} bytes of a commit that was cut short before it was acknowledged.")]
    public static partial void DroppedTornTail(this ILogger logger, long bytes);

    [LoggerMessage(
        3, LogLevel.Information, "Fitted rank {Rank} to {Items} items in {Seconds:F3} s, capturing {Energy:P1}.")]
    public static partial void Refitted(this ILogger logger, int rank, int items, double seconds, double energy);

    [LoggerMessage(4, LogLevel.Error, "A refit failed. The last model stays in use.")]
    public static partial void RefitFailed(this ILogger logger, Exception failure);

    [LoggerMessage(5, LogLevel.Information, "Wrote a checkpoint of {Bytes} bytes in {Seconds:F3} s.")]
    public static partial void Checkpointed(this ILogger logger, long bytes, double seconds);

    [LoggerMessage(6, LogLevel.Error, "A checkpoint failed. The journal still holds every update.")]
    public static partial void CheckpointFailed(this ILogger logger, Exception failure);

    [LoggerMessage(7, LogLevel.Error, "Updates cannot be stored, and their callers get errors.")]
    public static partial void UpdatesFail(this ILogger logger, Exception failure);

    [LoggerMessage(8, LogLevel.Information, "Updates are being stored again.")]
    public static partial void UpdatesResumed(this ILogger logger);

    [LoggerMessage(9, LogLevel.Information, "Read the ratings of {Users} users and {Items} items from {Path}.")]
    public static partial void Loaded(this ILogger logger, int users, int items, string path);

    [LoggerMessage(10, LogLevel.Warning, "{Path}: {Warning}")]
    public static partial void FileWarning(this ILogger logger, string path, string warning);

    [LoggerMessage(11, LogLevel.Information, "Fitted a filter of rank {Rank} to {Items} items in {Seconds:F3} s.")]
    public static partial void RefittedFilter(this ILogger logger, int rank, int items, double seconds);

    [LoggerMessage(12, LogLevel.Information, "{Path} is not read, since the data directory has been started already.")]
    public static partial void PassedOver(this ILogger logger, string path);
}
