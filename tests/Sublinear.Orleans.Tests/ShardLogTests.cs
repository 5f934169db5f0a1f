using Microsoft.Extensions.DependencyInjection;
using Orleans.Runtime;
using Orleans.Storage;
using Sublinear.Matrices;
using Sublinear.Orleans.Shards;
using Sublinear.Orleans.Storage;

namespace Sublinear.Orleans.Tests;

public class ShardLogTests
{
    private readonly FlakyStorage _storage = new();

    private RecordStore Store => new(
        new ServiceCollection().AddKeyedSingleton<IGrainStorage>(SublinearSiloExtensions.StorageName, _storage)
            .BuildServiceProvider(),
        GrainId.Create("test", "shard"));

    [Fact]
    public async Task FailuresAtAnyStepLoseAndDoubleNothing()
    {
        Random random = new(1);
        Exact expected = Exact.Build.Dense(30, 30);
        (ShardLog Log, DynamicMatrix Matrix)? shard = null;
        _storage.Chaos = new(2);
        for (int sent = 0; sent < 150; sent++)
        {
            int[] Indices() => [.. Enumerable.Range(0, 20_000).Select(_ => random.Next(30))];
            Batch batch = new(Guid.NewGuid(), 1, Indices(), Indices(), [.. Enumerable.Repeat(1.0, 20_000)]);
            batch.Rows.Zip(batch.Columns).ToList().ForEach(entry => expected[entry.First, entry.Second]++);
            for (bool acknowledged = false; !acknowledged;)
            {
                try
                {
                    await Apply(shard ??= await Open(), batch);
                    acknowledged = true;
                }
                catch (IOException)
                {
                    shard = null;
                }
            }
        }

        _storage.Chaos = null;
        Reference.AssertClose(expected, (await Open()).Matrix, 0);
        Assert.InRange(_storage.Failures, 20, int.MaxValue);
        Assert.InRange(_storage.Records.Count(record => record.Value.Bytes is not null), 2, 30);
    }

    [Fact]
    public async Task AReplacedActivationCanCommitNothing()
    {
        (ShardLog Log, DynamicMatrix Matrix) old = await Open(), current = await Open();
        await Apply(current, new(Guid.NewGuid(), 0, [0], [0], [1]));
        await Assert.ThrowsAsync<IOException>(() => Apply(old, new(Guid.NewGuid(), 0, [0], [0], [2])));
        Assert.Equal(1, (await Open()).Matrix[0, 0]);
    }

    [Fact]
    public async Task ABatchCostsItsOwnSizeAndNotTheShards()
    {
        (ShardLog Log, DynamicMatrix Matrix) shard = await Open();
        await Apply(shard, Diagonal(200_000, 1));
        long before = _storage.BytesWritten;
        await Apply(shard, new(Guid.NewGuid(), 0, [5], [6], [7]));
        Assert.InRange(_storage.BytesWritten - before, 1, 2000);
    }

    [Theory]
    [InlineData("read")]
    [InlineData("write")]
    public async Task AReplacedActivationCannotSpoilAKeyThatIsUsedAgain(string heldUp)
    {
        TaskCompletionSource reached = new(), resume = new();
        (ShardLog Log, DynamicMatrix Matrix) old = await Open();
        _storage.Before = (call, name) =>
            (call, name) == (heldUp, "log-a-0") && reached.TrySetResult() ? resume.Task : Task.CompletedTask;
        Task late = Apply(old, new(Guid.NewGuid(), 0, [0], [0], [2]));
        await reached.Task;

        await Apply(await Open(), new(Guid.NewGuid(), 0, [0], [0], [1]));
        resume.SetResult();
        await Assert.ThrowsAsync<IOException>(() => late);
        Assert.Equal(1, (await Open()).Matrix[0, 0]);
    }

    [Fact]
    public async Task LargeBatchesAndModelsFitInSmallRecordsUnderKeysThatAreUsedAgain()
    {
        (ShardLog Log, DynamicMatrix Matrix) shard = await Open();
        byte[] model = new byte[1_500_000];
        List<int> keys = [];
        for (int round = 1; round <= 24; round++)
        {
            await Apply(shard, Diagonal(100_000, round));
            new Random(round).NextBytes(model);
            await shard.Log.Pages.ReplaceModel(model);
            keys.Add(_storage.Records.Count);

            // The log holds at most twice the shard, the slack and one batch, at 16 bytes an entry.
            Assert.InRange(_storage.BytesHeld, 0, model.Length + (16 * 600_000));
        }

        // Every fourth batch compacts the log, so both of its sets of keys have long been in use.
        Assert.Equal(keys[15], keys[^1]);
        shard = await Open();
        Assert.Equal(Enumerable.Repeat(24.0, 100_000), shard.Matrix.ToCsr().Values.ToArray());
        Assert.Equal(model, await shard.Log.Pages.ReadModel());
    }

    [Fact]
    public async Task WhileCompactionFailsBatchesAreRefusedWithTheCause()
    {
        _storage.Before = (call, name) =>
            (call, name) is ("write", "log-b-1") ? throw new IOException("No room.") : Task.CompletedTask;
        await Apply(await Open(), Diagonal(100_000, 1));
        await Apply(await Open(), Diagonal(100_000, 0));
        await Apply(await Open(), Diagonal(100_000, 0));
        for (int attempt = 0; attempt < 2; attempt++)
        {
            (ShardLog, DynamicMatrix) shard = await Open();
            IOException refusal = await Assert.ThrowsAsync<IOException>(() => Apply(shard, Diagonal(1, 2)));
            Assert.Matches("could not be compacted.*No room", refusal.Message);
        }

        _storage.Before = (_, _) => Task.CompletedTask;
        await Apply(await Open(), Diagonal(1, 3));
        DynamicMatrix matrix = (await Open()).Matrix;
        Assert.Equal((100_000, 100_000, 3), (matrix.Rows, matrix.Columns, matrix.FrobeniusNorm));
        Assert.InRange(_storage.BytesHeld, 0, 10_000);
    }

    [Fact]
    public async Task RecoveryReadsAhead()
    {
        (ShardLog Log, DynamicMatrix Matrix) shard = await Open();
        for (int value = 1; value <= 100; value++)
        {
            await Apply(shard, Diagonal(1, value));
        }

        // The first record comes only once twenty more have been asked for.
        TaskCompletionSource asked = new();
        _storage.Before = (_, name) =>
            name == "log-a-0" ? asked.Task : Task.FromResult(name == "log-a-20" && asked.TrySetResult());
        Assert.Equal(100, (await Open().WaitAsync(TimeSpan.FromMinutes(1))).Matrix[0, 0]);
    }

    [Fact]
    public async Task AMissingOrOutdatedRecordIsAnErrorAndNotAnotherMatrix()
    {
        await Apply(await Open(), Diagonal(1, 1));
        await Apply(await Open(), Diagonal(1, 2));
        _storage.Records["log-a-1"] = _storage.Records["log-a-0"];
        Assert.Contains("lost a write", (await Assert.ThrowsAsync<InvalidDataException>(Open)).Message);
        _storage.Records.Remove("log-a-0");
        Assert.Contains("log-a-0", (await Assert.ThrowsAsync<InvalidDataException>(Open)).Message);
    }

    [Theory]
    [InlineData("v1")]
    [InlineData("v2")]
    public async Task AStoredLogOpensWholeAndGoesOn(string version)
    {
        string folder = Path.Combine(Repository.Root, "tests", "Sublinear.Orleans.Tests", "Fixtures", version);
        foreach (string file in Directory.GetFiles(folder))
        {
            _storage.Records[Path.GetFileName(file)] = (File.ReadAllBytes(file), "stored");
        }

        byte[] model = File.ReadAllBytes(Directory.GetFiles(folder, "model*").Single());
        for (int round = 0; round < 3; round++)
        {
            (ShardLog Log, DynamicMatrix Matrix) shard = await Open();
            Assert.Equal((3, 4, 1L), (shard.Matrix.Rows, shard.Matrix.Columns, shard.Matrix.Nonzeros));
            Assert.Equal(5.5 + (300_000 * round), shard.Matrix[0, 1]);
            Assert.Equal(model, await shard.Log.Pages.ReadModel());
            Assert.True(round == 2 || shard.Log.Holds(new("11111111-2222-3333-4444-555555555555")));

            // This makes the next batch compact the log.
            int[] ones = [.. Enumerable.Repeat(1, 300_000)];
            await Apply(shard, new(Guid.NewGuid(), 1, new int[ones.Length], ones, [.. ones.Select(one => 1.0)]));
            await shard.Log.Pages.ReplaceModel(model);
        }

        Assert.All(
            _storage.Records.Where(record => record.Value.Bytes is not null),
            record => Assert.Matches("^head|-[ab]-", record.Key));
    }

    private static Batch Diagonal(int size, double value)
    {
        int[] indices = [.. Enumerable.Range(0, size)];
        return new(Guid.NewGuid(), 0, indices, indices, [.. indices.Select(_ => value)]);
    }

    private static async Task Apply((ShardLog Log, DynamicMatrix Matrix) shard, Batch batch)
    {
        if (!shard.Log.Holds(batch.Id))
        {
            await shard.Log.MakeRoom();
            batch.ApplyTo(shard.Matrix);
            await shard.Log.Append(batch);
        }
    }

    private async Task<(ShardLog Log, DynamicMatrix Matrix)> Open()
    {
        DynamicMatrix matrix = new();
        return (await ShardLog.Open(Store, matrix), matrix);
    }
}
