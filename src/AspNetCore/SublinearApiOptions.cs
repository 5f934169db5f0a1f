namespace Sublinear.AspNetCore;

/// <summary>
/// Who may call the API, and how much it takes. They are checked and read once, when the host starts.
/// </summary>
public sealed class SublinearApiOptions
{
    /// <summary>
    /// The key that every route but the health checks then needs, as <c>X-Api-Key</c> or as a bearer token. Without it,
    /// only callers on this machine may erase, describe items, refit, checkpoint, back up or export.
    /// </summary>
    public string? ApiKey { get; set; }

    /// <summary>A second key, for queries, metrics and the status page. It needs <see cref="ApiKey"/>.</summary>
    public string? ReadKey { get; set; }

    /// <summary>The largest body. The default is 1 MiB.</summary>
    public long MaxBodyBytes { get; set; } = 1 << 20;

    /// <summary>
    /// How many reads, and how many writes, may be under way before more are refused. The default is 512.
    /// </summary>
    public int MaxConcurrentRequests { get; set; } = 512;
}
