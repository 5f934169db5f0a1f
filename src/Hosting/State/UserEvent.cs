namespace Sublinear.Hosting.State;

/// <summary>Something that a user did with an item, as the caller gave it.</summary>
/// <param name="User">The user's id.</param>
/// <param name="Item">The item's id.</param>
/// <param name="Value">The value, before its type's weight.</param>
/// <param name="Adds">Whether it adds to the pair's value, and does not set it.</param>
/// <param name="Type">What was done, such as "view".</param>
/// <param name="Time">When. Null, or a time in the future, counts as now.</param>
/// <param name="Key">Makes a repetition of the event count for nothing.</param>
internal readonly record struct UserEvent(
    string? User, string? Item, double Value = 1, bool Adds = false, string? Type = null, DateTimeOffset? Time = null,
    string? Key = null);
