using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using Sublinear.IO;

namespace Sublinear.Orleans.Storage;

/// <summary>What the storage provider sees. Its name is stored by some serializers, so it must not change.</summary>
[GenerateSerializer, Alias("sublinear-record")]
internal sealed class StoredRecord
{
    [Id(0)]
    public byte[]? Bytes { get; set; }
}

/// <summary>A record as it was read: its bytes or null, and the tag that the next write of it must show.</summary>
internal readonly record struct Stored(string Name, byte[]? Bytes, string? Tag);

/// <summary>
/// One grain's named records in an Orleans storage provider. Its failures come out as <see cref="IOException"/>.
/// </summary>
internal sealed class RecordStore(IServiceProvider services, GrainId grain)
{
    /// <summary>How many calls to have under way, so that a store's latency is not paid for each record.</summary>
    public const int CallsAtOnce = 32;

    private IGrainStorage Storage => services.GetKeyedService<IGrainStorage>(SublinearSiloExtensions.StorageName)
        ?? throw new NotSupportedException(
            $"The silo has no grain storage named '{SublinearSiloExtensions.StorageName}'.");

    public async Task<Stored> Read(string name)
    {
        GrainState<StoredRecord> state = new(new());
        await Call(Storage.ReadStateAsync, name, state);
        return new(name, state.RecordExists ? state.State?.Bytes : null, state.ETag);
    }

    /// <summary>Gives records in order, while the next ones are being read.</summary>
    public async IAsyncEnumerable<Stored> ReadAhead(IEnumerable<string> names)
    {
        Queue<Task<Stored>> reads = [];
        foreach (Task<Stored> read in names.Select(Read))
        {
            // If an earlier read fails, this one is never awaited.
            read.Ignore();
            reads.Enqueue(read);
            if (reads.Count == CallsAtOnce)
            {
                yield return await reads.Dequeue();
            }
        }

        foreach (Task<Stored> read in reads)
        {
            yield return await read;
        }
    }

    /// <summary>
    /// Writes a record unless somebody else has since <paramref name="tag"/> was read, and returns its new tag.
    /// </summary>
    public async Task<string?> Write(string name, byte[]? bytes, string? tag)
    {
        GrainState<StoredRecord> state = new(new() { Bytes = bytes }, tag);
        await Call(Storage.WriteStateAsync, name, state);
        return state.ETag;
    }

    public async Task Delete(string name)
    {
        if (await Read(name) is (_, not null, var tag))
        {
            await Call(Storage.ClearStateAsync, name, new(new(), tag));
        }
    }

    // A provider's own exception types may not be known to the client.
    private async Task Call(
        Func<string, GrainId, IGrainState<StoredRecord>, Task> operation, string name, GrainState<StoredRecord> state)
    {
        try
        {
            await operation(name, grain, state);
        }
        catch (Exception failure)
        {
            throw new IOException($"Storage failed on the record '{name}' of {grain}: {failure.Message}");
        }
    }
}

/// <summary>Records are snapshots, so each has a version and checksums.</summary>
internal static class SnapshotBytes
{
    public static byte[] ToBytes(this Snapshot snapshot)
    {
        using MemoryStream stream = new();
        snapshot.Save(stream);
        return stream.ToArray();
    }

    public static Snapshot ToSnapshot(this byte[] bytes, string? kind) =>
        Snapshot.Load(new MemoryStream(bytes), kind, snapshot => snapshot);
}
