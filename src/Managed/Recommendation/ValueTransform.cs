namespace Sublinear.Recommendation;

/// <summary>
/// What a filter makes of a rating's value. One of zero or less marks its item as seen, and adds nothing.
/// </summary>
/// <remarks>The median counts as 1, and values stop growing at the 99th percentile.</remarks>
public enum ValueTransform
{
    /// <summary>Every rating counts the same. It suits clicks, and usually stars too.</summary>
    Presence,

    /// <summary>A value v counts as log(1 + v). It suits play counts.</summary>
    Log,

    /// <summary>A value counts as it is.</summary>
    AsGiven,
}
