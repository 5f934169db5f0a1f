namespace Sublinear.AspNetCore.Guards;

/// <summary>The least that a caller must be trusted with.</summary>
internal enum Right
{
    None,
    Read,
    Write,

    /// <summary>What no stranger may do, even where no key is set.</summary>
    Operate,
}

/// <summary>
/// Routes that share a limit on the requests under way, so that a flood of one sort holds up no other.
/// </summary>
internal enum Lane
{
    Reads,
    Writes,
    Chores,

    /// <summary>Each of these holds a copy of the ratings.</summary>
    Downloads,

    /// <summary>Never refused, since they matter most when all else is.</summary>
    Monitoring,
}

/// <summary>A route's metadata, which tells the <see cref="Gate"/> how to treat it.</summary>
internal sealed record RouteKind(Right Right, Lane Lane, bool IsQuery = false)
{
    public static readonly RouteKind Probe = new(Right.None, Lane.Monitoring);
    public static readonly RouteKind Report = new(Right.Read, Lane.Monitoring);
    public static readonly RouteKind Query = new(Right.Read, Lane.Reads, IsQuery: true);
    public static readonly RouteKind Lookup = new(Right.Read, Lane.Reads);
    public static readonly RouteKind Update = new(Right.Write, Lane.Writes);
    public static readonly RouteKind Edit = new(Right.Operate, Lane.Writes);
    public static readonly RouteKind Chore = new(Right.Operate, Lane.Chores);
    public static readonly RouteKind Download = new(Right.Operate, Lane.Downloads);
}
