using Sublinear.IO;
using Sublinear.Orleans.Storage;

namespace Sublinear.Orleans.Shards;

/// <summary>Remembers how many shards a matrix has, so that every client routes rows alike.</summary>
[Alias("sublinear-catalog")]
internal interface ICatalogGrain : IGrainWithStringKey
{
    /// <summary>The number of shards, which the first call fixes.</summary>
    Task<int> Open(int? shards);
}

[GrainType("sublinear-catalog")]
internal sealed class CatalogGrain : Grain, ICatalogGrain
{
    private const string Kind = "shard-catalog";
    private const int DefaultShards = 16;

    public async Task<int> Open(int? shards)
    {
        RecordStore store = new(ServiceProvider, this.GetGrainId());
        (_, byte[]? stored, string? tag) = await store.Read("catalog");
        int count = stored?.ToSnapshot(Kind).GetInteger("shards", least: 1) ?? shards ?? DefaultShards;
        if (stored is null)
        {
            await store.Write("catalog", new Snapshot(Kind).AddInteger("shards", count).ToBytes(), tag);
        }

        return count == (shards ?? count)
            ? count
            : throw new ArgumentException(
                $"The matrix '{this.GetPrimaryKeyString()}' has {count} shards, not {shards}.");
    }
}
