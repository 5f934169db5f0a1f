namespace Sublinear.Recommendation;

/// <summary>Which items an answer may hold. An item must pass every condition.</summary>
public sealed record ItemFilter
{
    /// <summary>The only items allowed, or null for all.</summary>
    public IReadOnlySet<int>? Allow { get; init; }

    /// <summary>Items to leave out.</summary>
    public IReadOnlySet<int>? Deny { get; init; }

    /// <summary>Whether items that the user has rated may be chosen. By default they are left out.</summary>
    public bool IncludeSeen { get; init; }

    /// <summary>A further condition, with a bound on how many items fail it.</summary>
    internal (Func<int, bool> Admits, long MostRefused)? Condition { get; init; }
}
