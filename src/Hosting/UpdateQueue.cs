using System.Buffers;
using System.Collections.Concurrent;
using System.Threading.RateLimiting;
using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.State;
using Sublinear.Hosting.Storage;

namespace Sublinear.Hosting;

/// <summary>What became of a batch.</summary>
/// <param name="IsStored">False if there was no room for it.</param>
/// <param name="Repeats">How many of its events had a known key, and so counted for nothing.</param>
internal readonly record struct Receipt(bool IsStored, int Repeats = 0);

/// <summary>Hands batches to one writer, which commits all that arrived during its last commit as one group.</summary>
/// <remarks>
/// The writer has a thread of its own, because it blocks on the disk and on a refit's hold of the matrix.
/// </remarks>
internal sealed class UpdateQueue : IDisposable
{
    private const int GroupBytes = 1 << 20;

    private readonly BlockingCollection<Batch> _batches = [];
    private readonly int _capacity;
    private readonly ConcurrencyLimiter _room;
    private readonly Func<ReadOnlySpan<byte>, int, List<int>> _commit;
    private readonly Telemetry _telemetry;
    private readonly Thread _writer;
    private volatile Exception? _failure;
    private long _pending;

    /// <param name="capacity">How many changes may be queued. A larger batch is admitted alone.</param>
    /// <param name="commit">Stores a group, given its records and their number, and gives the repeats' places.</param>
    /// <param name="telemetry">Hears of each group.</param>
    public UpdateQueue(int capacity, Func<ReadOnlySpan<byte>, int, List<int>> commit, Telemetry telemetry)
    {
        (_capacity, _commit, _telemetry) = (capacity, commit, telemetry);
        _room = new(new() { PermitLimit = capacity, QueueLimit = int.MaxValue });
        _writer = new(Write) { Name = "Sublinear writer", IsBackground = true };
        _writer.UnsafeStart();
    }

    /// <summary>How many changes are queued or being committed.</summary>
    public long Pending => Interlocked.Read(ref _pending);

    /// <summary>Why the last commit failed, if it did.</summary>
    public Exception? Failure => _failure;

    /// <summary>Ends once the changes are committed, or at once if there is no room and it may not wait.</summary>
    public async Task<Receipt> SubmitAsync(Change[] changes, bool waitForRoom, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int count = changes.Length;
        ArraySegment<byte> records = ChangeRecords.Rent(changes);
        if (count == 0)
        {
            return new(IsStored: true);
        }

        Batch batch;
        try
        {
            int permits = Math.Min(count, _capacity);
            RateLimitLease lease = waitForRoom
                ? await _room.AcquireAsync(permits, cancellation).ConfigureAwait(false)
                : _room.AttemptAcquire(permits);
            if (!lease.IsAcquired && !waitForRoom)
            {
                ArrayPool<byte>.Shared.Return(records.Array!);
                _telemetry.Rejected(count);
                return new(IsStored: false);
            }

            // A wait for room fails only after the queue has closed, and then so does this.
            _batches.Add(batch = new(records, count, lease), CancellationToken.None);
            Interlocked.Add(ref _pending, count);
        }
        catch (InvalidOperationException closed)
        {
            throw new InvalidOperationException("The recommender takes no updates, as the host has stopped.", closed);
        }

        return new(IsStored: true, await batch.Done.Task.WaitAsync(cancellation).ConfigureAwait(false));
    }

    /// <summary>Commits what is queued, and refuses the rest.</summary>
    public void Dispose()
    {
        _batches.CompleteAdding();
        _writer.Join();
        _room.Dispose();
        _batches.Dispose();
    }

    private void Write()
    {
        List<Batch> group = [];
        while (_batches.TryTake(out Batch? batch, Timeout.Infinite))
        {
            group.Clear();
            group.Add(batch);
            int bytes = batch.Records.Count;
            while (bytes < GroupBytes && _batches.TryTake(out batch))
            {
                group.Add(batch);
                bytes += batch.Records.Count;
            }

            Commit(group);
        }
    }

    private void Commit(List<Batch> group)
    {
        int count = group.Sum(batch => batch.Count);
        long start = _telemetry.Time.GetTimestamp();
        Exception? earlier = _failure;
        List<int> repeats = [];
        try
        {
            byte[] joined = ArrayPool<byte>.Shared.Rent(group.Sum(batch => batch.Records.Count));
            int length = 0;
            foreach (Batch batch in group)
            {
                batch.Records.CopyTo(joined, length);
                length += batch.Records.Count;
            }

            repeats = _commit(joined.AsSpan(0, length), count);
            ArrayPool<byte>.Shared.Return(joined);
            _failure = null;
        }
        catch (Exception failure)
        {
            _failure = failure;
        }

        try
        {
            _telemetry.Committed(count, start, _failure, earlier);
        }
        catch (Exception)
        {
            // A log that shares the full disk may throw. That would end the process, and there is nowhere to report it.
        }

        Interlocked.Add(ref _pending, -count);
        int first = 0;
        foreach (Batch batch in group)
        {
            batch.Finish(_failure, CountBelow(repeats, first + batch.Count) - CountBelow(repeats, first));
            first += batch.Count;
        }

        static int CountBelow(List<int> ascending, int bound) =>
            ascending.BinarySearch(bound) is var at && at < 0 ? ~at : at;
    }

    private sealed record Batch(ArraySegment<byte> Records, int Count, RateLimitLease Room)
    {
        public TaskCompletionSource<int> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Finish(Exception? failure, int repeats)
        {
            ArrayPool<byte>.Shared.Return(Records.Array!);
            Room.Dispose();
            if (failure is null)
            {
                Done.SetResult(repeats);
            }
            else
            {
                Done.SetException(failure);
            }
        }
    }
}
