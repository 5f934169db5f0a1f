using System.Threading.Channels;
using Sublinear.Hosting.Diagnostics;
using Sublinear.Hosting.State;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Models;

/// <summary>Measures how often an incoming item was in its user's top 20 just before it came.</summary>
/// <remarks>
/// A check costs a query. So checks run in the background, and under heavy traffic on an evenly spaced sample. An item
/// that the user already has could not have been recommended, and is not checked.
/// </remarks>
internal sealed class HitRate : IDisposable
{
    private const int ListLength = 20;
    private const double ChecksPerSecond = 50;
    private const int MostSavedUp = 1000;
    private const int Window = 1000;

    private readonly Channel<Check> _waiting = Channel.CreateBounded<Check>(2 * MostSavedUp);
    private readonly Lock _state = new();
    private readonly Queue<bool> _recent = [];
    private readonly RatingTable _table;
    private readonly Telemetry _telemetry;
    private double _allowance = MostSavedUp;
    private long _allowedAt;
    private (long Hits, long Checks) _totals;

    public HitRate(RatingTable table, Telemetry telemetry)
    {
        (_table, _telemetry, _allowedAt) = (table, telemetry, telemetry.Time.GetTimestamp());
        _ = Task.Run(Work);
    }

    /// <summary>Since the start.</summary>
    public (long Hits, long Checks) Totals
    {
        get
        {
            lock (_state)
            {
                return _totals;
            }
        }
    }

    /// <summary>The share of hits in the latest checks, if there have been any.</summary>
    public double? Recent
    {
        get
        {
            lock (_state)
            {
                return _recent.Count == 0 ? null : (double)_recent.Count(isHit => isHit) / _recent.Count;
            }
        }
    }

    /// <summary>Notes the tastes of the users of some changes, which must not have been applied yet.</summary>
    public List<Check> Prepare(Change[] changes, Ranker? ranker)
    {
        List<Check> checks = [];
        for (int i = 0, count = ranker is null ? 0 : Allow(changes.Length); i < count; i++)
        {
            Change change = changes[(long)i * changes.Length / count];
            if (change is { Kind: ChangeKind.Rating or ChangeKind.Set or ChangeKind.Add, Value: > 0 } && IsNew(change))
            {
                checks.Add(new(ranker!, ranker!.TasteOf(_table, change.User), change.Item));
            }
        }

        return checks;
    }

    /// <summary>Makes the checks, once their changes have been stored.</summary>
    public void Start(List<Check> checks) => checks.ForEach(check => _waiting.Writer.TryWrite(check));

    public void Dispose() => _waiting.Writer.TryComplete();

    private bool IsNew(Change change)
    {
        using History history = _table.HistoryOf(change.User);
        return history.Items.BinarySearch(_table.Items.IndexOf(change.Item)) < 0;
    }

    private int Allow(int wanted)
    {
        lock (_state)
        {
            long now = _telemetry.Time.GetTimestamp();
            double earned = ChecksPerSecond * _telemetry.Time.GetElapsedTime(_allowedAt, now).TotalSeconds;
            (_allowance, _allowedAt) = (Math.Min(MostSavedUp, _allowance + earned), now);
            int allowed = (int)Math.Min(wanted, _allowance);
            _allowance -= allowed;
            return allowed;
        }
    }

    private async Task Work()
    {
        await foreach (Check check in _waiting.Reader.ReadAllAsync().ConfigureAwait(false))
        {
            try
            {
                Count(check.Ranker.Top(_table, check.Taste, new(ListLength)).Any(item => item.Id == check.Item));
            }
            catch (Exception failure) when (failure is ArgumentException or OutOfMemoryException)
            {
                // The user's own queries report such a fault, and other users must still be checked.
            }

            await Task.Yield();
        }
    }

    private void Count(bool isHit)
    {
        lock (_state)
        {
            _totals = (_totals.Hits + (isHit ? 1 : 0), _totals.Checks + 1);
            _recent.Enqueue(isHit);
            if (_recent.Count > Window)
            {
                _recent.Dequeue();
            }
        }

        _telemetry.Checked(isHit);
    }

    internal readonly record struct Check(Ranker Ranker, Taste Taste, string Item);
}
