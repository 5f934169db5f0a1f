namespace Sublinear.Hosting.State;

/// <summary>The latest idempotency keys. One thread uses it at a time.</summary>
internal sealed class RecentKeys
{
    /// <summary>Part of the journal's format: a replay must skip the same events as the first time.</summary>
    public const int Capacity = 1_000_000;

    private readonly Queue<long> _order = [];
    private readonly HashSet<long> _known = [];

    public RecentKeys(ReadOnlySpan<long> oldestFirst)
    {
        foreach (long key in oldestFirst)
        {
            TryAdd(key);
        }
    }

    /// <summary>Remembers a key, or gives false if it is known.</summary>
    public bool TryAdd(long key)
    {
        if (!_known.Add(key))
        {
            return false;
        }

        if (_order.Count == Capacity)
        {
            _known.Remove(_order.Dequeue());
        }

        _order.Enqueue(key);
        return true;
    }

    /// <summary>The keys, oldest first.</summary>
    public long[] ToArray() => _order.ToArray();
}
