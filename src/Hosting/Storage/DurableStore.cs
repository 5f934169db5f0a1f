using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.State;
using Sublinear.IO;

namespace Sublinear.Hosting.Storage;

/// <summary>Keeps the ratings in a folder, as a checkpoint and a journal of the commits since.</summary>
/// <remarks>
/// A checkpoint holds exactly the commits before its number. One of version 1 may hold some more, but those are all
/// ratings: replaying them sets the same entries again, in order, and ends in the same state.
/// </remarks>
internal sealed class DurableStore : IDisposable
{
    private const string Kind = "ratings-checkpoint";
    private const long LeastCheckpointBytes = 16 << 20;

    private static readonly TimeSpan PurgeInterval = TimeSpan.FromMinutes(1);

    private readonly Lock _committing = new();
    private readonly string _folder;
    private readonly FolderLock _claim;
    private readonly Journal _journal;
    private readonly LiveRecommenderOptions _options;
    private readonly Chore _checkpoints;
    private readonly ITimer _purges;
    private long _checkpointBytes;
    private long _purgedErasures;
    private bool _isRequested;
    private volatile IOException? _halt;

    private DurableStore(
        string folder,
        FolderLock claim,
        RatingTable ratings,
        long first,
        LiveRecommenderOptions options,
        Telemetry telemetry)
    {
        (_folder, _claim, Ratings, _options) = (folder, claim, ratings, options);
        _journal = new(folder, first, options.Disk);
        _checkpoints = new("Sublinear checkpoint", cancellation =>
            telemetry.Checkpointing(() => Checkpoint(new(new() { Threads = options.Threads }, null, cancellation))));
        _purges = telemetry.Time.CreateTimer(_ => Purge(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public RatingTable Ratings { get; }

    /// <summary>Why the last checkpoint failed, if it did.</summary>
    public Exception? Failure => _checkpoints.Failure;

    /// <summary>Why nothing more is stored until a restart, if that is so.</summary>
    public IOException? Halt => _halt;

    /// <summary>Claims the data directory, and recovers what it holds or, if it is new, plants a table in it.</summary>
    /// <exception cref="InvalidDataException">
    /// A file is damaged, newer or missing. Nothing has been changed.
    /// </exception>
    /// <exception cref="IOException">Another recommender has the folder, or it cannot be read or started.</exception>
    public static DurableStore Open(
        LiveRecommenderOptions options, Func<RatingTable> plant, Telemetry telemetry, Job job)
    {
        string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.DataDirectory!));
        Enumerable.Reverse(Disk.MissingFolders(folder)).ToList().ForEach(options.Disk.CreateFolder);
        FolderLock claim = new(folder);
        DurableStore? store = null;
        try
        {
            // What is found here is built on, and whoever made it may have ended before its names were durable.
            for (string? above = folder; above is not null; above = Path.GetDirectoryName(above))
            {
                options.Disk.FlushFolder(above);
            }

            bool isNew = IsNew(folder);
            (RatingTable ratings, long first) =
                isNew ? (plant(), 0) : Snapshot.Load(CheckpointIn(folder), Kind, Decode, job);
            store = new(folder, claim, ratings, first, options, telemetry);
            if (isNew)
            {
                store.Checkpoint(job);
            }
            else
            {
                long torn = store._journal.Replay(records => ratings.Apply(records), job.Cancellation);
                store.Tidy(first);
                telemetry.Recovered(folder, ratings.Count, store._journal.NextCommit - first, torn);
                telemetry.PassedOver(options.InitialRatingsFile);
            }

            store._purges.Change(PurgeInterval, PurgeInterval);
            return store;
        }
        catch
        {
            store?.Dispose();
            store?.Ratings.Dispose();
            claim.Dispose();
            throw;
        }
    }

    /// <summary>Writes records to the journal, and then applies them.</summary>
    /// <returns>What <see cref="RatingTable.Apply(ReadOnlySpan{byte})"/> does.</returns>
    public List<int> Commit(ReadOnlySpan<byte> records)
    {
        lock (_committing)
        {
            RequireRunning();
            try
            {
                _journal.Append(records);
            }
            catch (FlushException failure)
            {
                throw HaltAfter(failure);
            }

            List<int> repeats;
            try
            {
                repeats = Ratings.Apply(records);
            }
            catch (Exception failure)
            {
                // Memory that holds part of a commit must not be built on, or stored. The journal has the whole.
                _halt = new($"An update was stored but not applied; a restart is needed. {failure.Message}", failure);
                throw;
            }

            long limit = _options.CheckpointBytes ?? Math.Max(LeastCheckpointBytes, _checkpointBytes);
            if (_journal.Growth >= limit && !_isRequested)
            {
                _isRequested = true;
                RequestCheckpoint();
            }

            return repeats;
        }
    }

    public Task<Exception?> RequestCheckpoint() => _checkpoints.Request();

    /// <summary>Gives up a checkpoint in progress, and the folder. The ratings stay in memory.</summary>
    public void Dispose()
    {
        _purges.Dispose();
        _checkpoints.Dispose();
        _journal.Dispose();
        _claim.Dispose();
    }

    private static string CheckpointIn(string folder) => Path.Combine(folder, "checkpoint");

    private static (RatingTable Ratings, long First) Decode(Snapshot snapshot) =>
        (new(TableContent.FromSnapshot(snapshot)), snapshot.GetInt64("next-commit"));

    // A first start that was cut short leaves at most an empty first segment.
    private static bool IsNew(string folder) => !File.Exists(CheckpointIn(folder)) && Segment.FindAll(folder) switch
    {
        [] => true,
        [{ First: 0 } only] when new FileInfo(only.Path).Length == JournalFormat.HeaderBytes => true,
        _ => throw new InvalidDataException($"{CheckpointIn(folder)} is missing, and the journal beside it needs it."),
    };

    private void RequireRunning()
    {
        if (_halt is { } halt)
        {
            throw new IOException(halt.Message, halt.InnerException);
        }
    }

    private IOException HaltAfter(FlushException failure) =>
        _halt = new($"The disk failed, so nothing more is stored until a restart. {failure.Message}", failure);

    /// <summary>
    /// An erased id stays in the files until a checkpoint, which a quiet service would never come to.
    /// </summary>
    private void Purge()
    {
        if (Ratings.Erasures > Interlocked.Read(ref _purgedErasures))
        {
            RequestCheckpoint();
        }
    }

    /// <summary>Replaces the checkpoint, and returns its size.</summary>
    private long Checkpoint(Job job)
    {
        (TableContent content, long first, long erasures) = Rotate(job);
        Snapshot copy = content.ToSnapshot(Kind).AddInteger("next-commit", first);
        try
        {
            AtomicFile.Write(
                CheckpointIn(_folder), file => copy.Save(file, job.Cancellation), _options.Disk, job.Cancellation);
        }
        catch (FlushException failure)
        {
            throw HaltAfter(failure);
        }

        Tidy(first);
        Interlocked.Exchange(ref _purgedErasures, erasures);
        return _checkpointBytes;
    }

    /// <summary>Starts a segment, and returns what was stored before it and the number of its first commit.</summary>
    private (TableContent Content, long First, long Erasures) Rotate(Job job)
    {
        lock (_committing)
        {
            _isRequested = false;
            RequireRunning();
            try
            {
                _journal.Rotate();
                return (Ratings.Copy(job), _journal.NextCommit, Ratings.Erasures);
            }
            catch (FlushException failure)
            {
                throw HaltAfter(failure);
            }
        }
    }

    /// <summary>
    /// Removes the segments that the checkpoint has replaced, and files that a killed process left unfinished.
    /// </summary>
    private void Tidy(long first)
    {
        lock (_committing)
        {
            _checkpointBytes = new FileInfo(CheckpointIn(_folder)).Length;
        }

        var replaced = Segment.FindAll(_folder).Where(each => each.First < first).Select(each => each.Path);
        var unfinished = Directory.GetFiles(_folder, ".checkpoint.*.partial")
            .Concat(Directory.GetFiles(_folder, ".journal-*.partial"));
        foreach (string path in replaced.Concat(unfinished))
        {
            _options.Disk.Delete(path);
        }
    }
}
