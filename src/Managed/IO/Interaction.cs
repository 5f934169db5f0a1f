namespace Sublinear.IO;

/// <summary>One event of a log: a user rated, viewed or bought an item.</summary>
/// <param name="user">The user's id.</param>
/// <param name="item">The item's id.</param>
/// <param name="value">The rating or the count.</param>
public sealed class Interaction(string user, string item, double value = 1)
{
    /// <summary>The user's id.</summary>
    public string User { get; } = user;

    /// <summary>The item's id.</summary>
    public string Item { get; } = item;

    /// <summary>The rating or the count.</summary>
    public double Value { get; } = value;

    /// <summary>When it happened, if that is known.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>
    /// Its type, such as "view", whose weight in <see cref="ReadOptions.EventWeights"/> multiplies the value.
    /// </summary>
    public string? Event { get; init; }
}
