using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Sublinear.Cluster;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Orleans;

namespace Sublinear.Bench.Suites;

internal sealed class ClusterSuite : Suite
{
    private const int Shards = 6;
    private const double ProjectedNonzeros = 1e10;

    // What the suite "sampling" measures for a loaded dynamic matrix, rounded up.
    private const double BytesPerNonzero = 16;

    private static readonly SvdOptions Sample = new() { Method = SvdMethod.Sample, Rows = 5000 };

    public override string Name => "cluster";

    public override string Title => "A sharded matrix";

    public override int Order => 200;

    public override bool IsOnPage => true;

    public override string Method =>
        "Three silos, the client and Redis, which syncs every write, share one machine. The first rows of the large "
        + "matrix lie in 6 shards. The fit is `sample` at rank 20 with 5,000 rows. Bytes are the client's messages, "
        + "by Orleans' counters. Accuracy is the captured energy over that of the same fit on one machine.";

    protected override void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sublinear-cluster");
        RunAsync(folder.FullName).GetAwaiter().GetResult();
        folder.Delete(recursive: true);
    }

    private static async Task RunAsync(string folder)
    {
        using Traffic traffic = new();
        using LocalCluster cluster = await LocalCluster.StartAsync(folder, firstPort: 17379);
        using IHost client = cluster.Database.Client();
        await client.StartAsync();
        CsrMatrix large = DataSets.Large();
        IGrainFactory grains = client.Services.GetRequiredService<IGrainFactory>();
        Costs[] costs =
            [await MeasureAsync(grains, traffic, large, 50_000), await MeasureAsync(grains, traffic, large, 500_000)];
        await client.StopAsync();

        Report.Table(
            "Measured",
            [
                "rows", "nonzeros", "entries stored a second", "fit", "bytes moved by the fit", "over the first row's",
                "accuracy",
            ],
            costs.Select(cost => new[]
            {
                $"{cost.Rows:N0}", $"{cost.Nonzeros:N0}", $"{cost.EntriesPerSecond:N0}", Report.Time(cost.FitSeconds),
                $"{cost.FitBytes:N0}",
                $"{(double)cost.FitBytes / costs[0].FitBytes:F2}", $"{cost.Accuracy:F3}",
            }));
        double gigabytes = ProjectedNonzeros * BytesPerNonzero / 1e9;
        Report.Table(
            "A projection to 10 billion nonzeros, with rows like these. It was not run.",
            ["what", "projected", "from"],
            [
                [
                    "memory", $"{gigabytes:N0} GB, or {Math.Ceiling(gigabytes / 16)} silos holding 16 GB",
                    $"{BytesPerNonzero} bytes a nonzero",
                ],
                [
                    "storage", $"{gigabytes:N0} to {3 * gigabytes:N0} GB",
                    "16 bytes an entry, and a log of twice that while it is rewritten",
                ],
                [
                    "loading", $"{ProjectedNonzeros / costs[1].EntriesPerSecond / 3600:F1} hours",
                    "the measured rate, through one client and one Redis",
                ],
                [
                    "a sampled fit", $"{costs[1].FitBytes / 1e6:F1} MB, and a few messages for each shard",
                    "the sample, whose size does not depend on the rows",
                ],
            ]);
    }

    private static async Task<Costs> MeasureAsync(IGrainFactory grains, Traffic traffic, CsrMatrix large, int rows)
    {
        Matrix local = large.SelectRows([.. Enumerable.Range(0, rows)]);
        ShardedMatrix matrix = await ShardedMatrix.OpenAsync(grains, $"first-{rows}", new() { Shards = Shards });
        long start = Stopwatch.GetTimestamp();
        await matrix.ImportAsync(local);
        double rate = local.Nonzeros / Stopwatch.GetElapsedTime(start).TotalSeconds;

        long before = traffic.Bytes;
        await matrix.TruncatedSvdAsync(20, Sample);
        long bytes = traffic.Bytes - before;
        var fit = Measure.Best(() => matrix.TruncatedSvdAsync(20, Sample).GetAwaiter().GetResult());
        double accuracy = Math.Pow(
            local.Multiply(fit.Result.V).FrobeniusNorm
                / local.Multiply(Svd.Truncated(local, 20, Sample).V).FrobeniusNorm,
            2);
        return bytes > 0
            ? new(rows, local.Nonzeros, rate, fit.Seconds, bytes, accuracy)
            : throw new InvalidOperationException("Orleans counted no bytes.");
    }

    private sealed record Costs(
        int Rows, long Nonzeros, double EntriesPerSecond, double FitSeconds, long FitBytes, double Accuracy);

    private sealed class Traffic : IDisposable
    {
        private readonly MeterListener _listener = new();
        private long _bytes;

        public Traffic()
        {
            _listener.InstrumentPublished = (instrument, listener) =>
            {
                if (instrument.Name is "orleans-messaging-sent-messages-size"
                    or "orleans-messaging-received-messages-size")
                {
                    listener.EnableMeasurementEvents(instrument);
                }
            };
            _listener.SetMeasurementEventCallback<int>((_, size, _, _) => Interlocked.Add(ref _bytes, size));
            _listener.Start();
        }

        public long Bytes => Interlocked.Read(ref _bytes);

        public void Dispose() => _listener.Dispose();
    }
}
