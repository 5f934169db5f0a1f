using Orleans.Runtime;
using Orleans.Storage;
using Sublinear.Orleans.Storage;

namespace Sublinear.Orleans.Tests;

/// <summary>
/// Storage like a table service's: a record's size is limited, and a cleared one stays as a tombstone. Its changes can
/// fail before or after they take effect.
/// </summary>
internal sealed class FlakyStorage : IGrainStorage
{
    // DynamoDB's limit, less what Base64 adds.
    private const int LargestRecord = 400_000 * 3 / 4;

    private readonly Lock _lock = new();

    public Dictionary<string, (byte[]? Bytes, string Tag)> Records { get; } = [];

    public Random? Chaos { get; set; }

    /// <summary>Each call waits for this, which is given "read" or "write" and the record's name.</summary>
    public Func<string, string, Task> Before { get; set; } = (_, _) => Task.CompletedTask;

    public int Failures { get; private set; }

    public long BytesWritten { get; private set; }

    public long BytesHeld => Records.Values.Sum(record => record.Bytes?.LongLength ?? 0);

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await Before("read", stateName);
        lock (_lock)
        {
            (Content(grainState).Bytes, grainState.ETag) = Records.GetValueOrDefault(stateName);
            grainState.RecordExists = Content(grainState).Bytes is not null;
        }
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Change(stateName, grainState, Content(grainState).Bytes);

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Change(stateName, grainState, null);

    private static StoredRecord Content<T>(IGrainState<T> state) => (StoredRecord)(object)state.State!;

    private async Task Change<T>(string name, IGrainState<T> state, byte[]? bytes)
    {
        await Before("write", name);
        lock (_lock)
        {
            FailSometimes();
            Assert.InRange(bytes?.Length ?? 0, 0, LargestRecord);
            Assert.Equal(Records.GetValueOrDefault(name).Tag, state.ETag);
            Records[name] = (bytes, state.ETag = $"{Guid.NewGuid()}");
            BytesWritten += bytes?.Length ?? 0;
            FailSometimes();
        }
    }

    private void FailSometimes()
    {
        if (Chaos?.Next(40) == 0)
        {
            throw new TimeoutException($"Failure {++Failures}.");
        }
    }
}
