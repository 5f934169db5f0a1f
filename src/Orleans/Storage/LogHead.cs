using System.IO.Hashing;
using Sublinear.IO;

namespace Sublinear.Orleans.Storage;

/// <summary>A run of records in the first layout, which had a new key for each. One more may follow them.</summary>
internal readonly record struct Segment(long Id, long Count)
{
    public IEnumerable<string> Names(long count)
    {
        for (long index = 0; index < count; index++)
        {
            yield return FormattableString.Invariant($"log-{Id}-{index}");
        }
    }
}

/// <summary>A sequence of pages. It has two sets of keys, so that it can be replaced while it stays whole.</summary>
/// <param name="Name">What its keys start with.</param>
/// <param name="Side">Which set is in use, 0 or 1.</param>
/// <param name="Pages">How many pages count. A crash can leave more.</param>
/// <param name="Checksum">Of all pages in order, since a lost write would leave an older page under the key.</param>
/// <param name="Stale">How many pages of the other set may not have been emptied yet.</param>
internal sealed record Volume(string Name, int Side = 0, long Pages = 0, long Checksum = 0, long Stale = 0)
{
    /// <summary>An empty volume on the other set of keys.</summary>
    public Volume Successor => new(Name, 1 - Side, Stale: Pages);

    public IEnumerable<string> StaleNames => Successor.Names(0, Stale);

    public static Volume From(Snapshot head, string name) => new(
        name,
        head.GetInteger($"{name}-side", 0, 1),
        head.GetInt64($"{name}-pages"),
        head.GetInt64($"{name}-checksum"),
        head.GetInt64($"{name}-stale"));

    public Snapshot AddTo(Snapshot head) => head
        .AddInteger($"{Name}-side", Side)
        .AddInteger($"{Name}-pages", Pages)
        .AddInteger($"{Name}-checksum", Checksum)
        .AddInteger($"{Name}-stale", Stale);

    public Volume With(byte[] page) =>
        this with { Pages = Pages + 1, Checksum = (long)XxHash3.HashToUInt64(page, seed: Checksum) };

    public IEnumerable<string> Names(long first, long count)
    {
        for (long index = first; index < first + count; index++)
        {
            yield return FormattableString.Invariant($"{Name}-{"ab"[Side]}-{index}");
        }
    }
}

/// <summary>The one record that says which others count.</summary>
/// <param name="Log">The log's records, one to a page.</param>
/// <param name="Model">The published model, cut into pages.</param>
/// <param name="Live">The start of the log, if the first layout wrote it and it has not been compacted since.</param>
/// <param name="Dead">Segments that may have records left to delete.</param>
internal sealed record LogHead(Volume Log, Volume Model, Segment[] Live, Segment[] Dead)
{
    // A reader of the first layout would not see the pages, so it must not take this head for its own.
    private const string Kind = "shard-head-2";
    private const string FirstKind = "shard-head";

    private static readonly LogHead Empty = new(new("log"), new("model"), [], []);

    public static LogHead From(byte[]? bytes) => bytes?.ToSnapshot(kind: null) switch
    {
        null => Empty,
        { Kind: FirstKind } head => Empty with { Live = Segments(head, "live"), Dead = Segments(head, "dead") },
        { Kind: Kind } head =>
            new(Volume.From(head, "log"), Volume.From(head, "model"), Segments(head, "live"), Segments(head, "dead")),
        var head => throw new InvalidDataException($"The shard's head is of the unknown or newer kind '{head.Kind}'."),
    };

    public byte[] ToBytes() =>
        Model.AddTo(Log.AddTo(new(Kind))).AddArray("live", Pairs(Live)).AddArray("dead", Pairs(Dead)).ToBytes();

    private static ReadOnlyMemory<long> Pairs(Segment[] segments) =>
        segments.SelectMany(segment => new[] { segment.Id, segment.Count }).ToArray();

    private static Segment[] Segments(Snapshot head, string name) =>
        [.. head.GetArray<long>(name).ToArray().Chunk(2).Select(pair => new Segment(pair[0], pair[^1]))];
}
