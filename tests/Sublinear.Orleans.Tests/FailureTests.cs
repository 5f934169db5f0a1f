using Sublinear.Cluster;
using Sublinear.LowRank;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Orleans.Tests;

public class RedisFailureTests(RedisCluster cluster) : FailureTests(cluster, kills: 10), IClassFixture<RedisCluster>;

public class PostgreSqlFailureTests(PostgreSqlCluster cluster)
    : FailureTests(cluster, kills: 3), IClassFixture<PostgreSqlCluster>;

public abstract class FailureTests(TestCluster cluster, int kills)
{
    private const int Size = 60;

    [SkippableFact]
    public async Task KilledSilosAndDatabasesAndAFullRestartLoseAndDoubleNothing()
    {
        ShardedMatrix matrix = await cluster.Open("counts");
        Exact expected = Exact.Build.Dense(Size, Size);
        (int acknowledged, int nextKill) = (0, 0);
        using CancellationTokenSource enough = new();

        // Writers run at full speed around each kill, and leave the cores to a process that is starting.
        int Pause() => acknowledged < nextKill + 15 ? 5 : 300;
        Task writing = Task.WhenAll(Enumerable.Range(0, 2).Select(async seed =>
        {
            for (Random random = new(seed); !enough.IsCancellationRequested; await Task.Delay(Pause()))
            {
                int[] Indices() => [.. Enumerable.Range(0, 12_000).Select(_ => random.Next(Size))];
                (int[] rows, int[] columns) = (Indices(), Indices());
                await matrix.AddAsync(rows, columns, Enumerable.Repeat(1.0, rows.Length).ToArray());
                lock (expected)
                {
                    rows.Zip(columns).ToList().ForEach(entry => expected[entry.First, entry.Second]++);
                    acknowledged++;
                }
            }
        }));

        async Task Interrupt(Action kill)
        {
            for (nextKill = acknowledged + 15; Volatile.Read(ref acknowledged) < nextKill && !writing.IsCompleted;)
            {
                await Task.Delay(7);
            }

            kill();
            await cluster.Processes.StartMissingAsync();
        }

        await Interrupt(cluster.Processes.KillDatabase);
        await Interrupt(cluster.Processes.KillDatabase);
        for (int kill = 0; kill < kills; kill++)
        {
            await Interrupt(() => cluster.Processes.Kill(kill % LocalCluster.Silos));
        }

        await enough.CancelAsync();
        await writing;
        int[] all = [.. Enumerable.Range(0, Size)];
        AssertClose(expected, await matrix.SelectRowsAsync(all), 0);
        await matrix.PublishAsync(await matrix.TruncatedSvdAsync(2));
        Recommendation.Recommendations before = await matrix.TopAsync(1, 3, new() { IncludeSeen = true });

        cluster.Processes.KillAll();
        await cluster.Processes.StartMissingAsync();
        await cluster.Reconnect();
        matrix = await cluster.Open("counts");
        AssertClose(expected, await matrix.SelectRowsAsync(all), 0);
        Assert.Equal(
            before.Select(entry => entry.Item),
            (await matrix.TopAsync(1, 3, new() { IncludeSeen = true })).Select(entry => entry.Item));
    }

    [SkippableFact]
    public async Task AFitThatLosesASiloFailsClearlyAndTheNextIsWhole()
    {
        Exact a = Gaussian(300, 100, 1);
        ShardedMatrix matrix = await cluster.Open("interrupted", a.ToDense());
        Assert.Contains("restarted during the job", (await Assert.ThrowsAsync<ShardUnavailableException>(() =>
            matrix.TruncatedSvdAsync(3, null, new Saboteur(cluster.Processes)))).Message);

        // The silo is still down, so the other two have taken its shards over.
        AssertClose(a.Svd(computeVectors: false).S.Take(3), (await matrix.TruncatedSvdAsync(3)).SingularValues, 1e-3);
        await cluster.Processes.StartMissingAsync();
    }

    private sealed class Saboteur(LocalCluster processes) : IProgress<JobProgress>
    {
        public void Report(JobProgress value) => processes.Kill(0);
    }
}
