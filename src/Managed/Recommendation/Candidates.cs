namespace Sublinear.Recommendation;

/// <summary>The items that one answer may hold.</summary>
/// <param name="filter">The caller's conditions.</param>
/// <param name="seen">The user's own items, in ascending order.</param>
internal readonly ref struct Candidates(ItemFilter? filter, ReadOnlySpan<int> seen)
{
    // A list this short is scanned faster than it is searched.
    private const int MostScanned = 64;

    private readonly ReadOnlySpan<int> _excluded = filter is { IncludeSeen: true } ? default : seen;

    /// <summary>A bound on how many items are not admitted.</summary>
    public long MostRefused => filter?.Allow is null
        ? (long)_excluded.Length + (filter?.Deny?.Count ?? 0) + (filter?.Condition?.MostRefused ?? 0)
        : int.MaxValue;

    public bool Admit(int item) =>
        filter?.Allow?.Contains(item) != false && filter?.Deny?.Contains(item) != true
            && filter?.Condition?.Admits(item) != false
            && (_excluded.Length <= MostScanned ? !_excluded.Contains(item) : _excluded.BinarySearch(item) < 0);
}
