using Sublinear.Hosting.Tests.Service;
using static Sublinear.Bench.Harness.Measure;

namespace Sublinear.Bench.Suites.Service;

internal class LoadSuite : Suite
{
    private const int IdleSeconds = 5;
    private const int WarmUpSeconds = 3;
    private const int Periods = 5;

    public override string Name => "service";

    public override string Title => "The projection under a flood of ratings";

    public override string Method => $"""
        The sample service holds the large matrix, with a data directory, and refits rank 20 from 20,000 rows every 3 s.
        Over loopback, from the same cores, one client asks for a random user's top 10, with 1 ms between an answer and the
        next query. For {Seconds} s others post 100,000 ratings a second, in JSON batches of 1,000, to a fixed set of
        entries, and one checks that a new rating changes its user's next answer. The corrected percentile also counts the
        queries that a slow answer held back.
        """;

    protected virtual int Seconds => 15;

    protected override void Run()
    {
        string folder = DataSets.Generated($"service-{Guid.NewGuid():N}");
        byte[][] batches = Traffic.Batches(DataSets.Large());
        Resident();
        try
        {
            using ServiceProcess service = ServiceProcess.Start(
                $"Sublinear:InitialRatingsFile={DataSets.LargeFile}",
                $"Sublinear:DataDirectory={folder}",
                "Sublinear:SampleRows=20000",
                "Sublinear:RefitInterval=00:00:03").GetAwaiter().GetResult();
            Run(service, batches);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string[] LatencyRow(string name, Traffic traffic, Traffic idle) =>
    [
        name,
        $"{traffic.Latencies.Count:N0}",
        .. new[] { 0.5, 0.99, 0.999, 1 }.Select(share => Report.Time(Quantile(traffic.Latencies, share))),
        Report.Figure(Quantile(traffic.Latencies, 0.99) / Quantile(idle.Latencies, 0.99)),
        Report.Figure(Quantile(Corrected(traffic), 0.99) / Quantile(Corrected(idle), 0.99)),
    ];

    private static IEnumerable<double> Corrected(Traffic traffic) =>
        from latency in traffic.Latencies
        from heldBack in Enumerable.Range(0, Math.Max(1, (int)(latency / Traffic.PauseSeconds)))
        select latency - (heldBack * Traffic.PauseSeconds);

    private void Run(ServiceProcess service, byte[][] batches)
    {
        Traffic.Run(service, WarmUpSeconds, batches: null);
        var idle = Traffic.Run(service, IdleSeconds, batches: null);
        var warmUp = Traffic.Run(service, WarmUpSeconds, batches);
        var load = Traffic.Run(service, Seconds, batches);
        int failures = idle.Failures + warmUp.Failures + load.Failures;

        Report.Table(
            "Latency of a top 10",
            ["service", "queries", "median", "99%", "99.9%", "longest", "99% / idle", "corrected 99% / idle"],
            [LatencyRow("idle", idle, idle), LatencyRow("under load", load, idle)]);
        Report.Table(
            "The load",
            ["updates a second", "refits", "failed requests", "new ratings that changed the next answer"],
            [[$"{load.UpdateRate:N0}", $"{load.Refits}", $"{failures}", $"{load.FreshAnswers} of {load.Probes}"]]);
        int length = (load.Resident.Count + Periods - 1) / Periods;
        Report.Table(
            "The service's resident memory under load",
            ["from second", "least", "median", "most"],
            load.Resident.Chunk(length).Select<double[], string[]>((bytes, period) =>
                [
                    $"{period * length}",
                    .. new[] { 0, 0.5, 1 }.Select(share => $"{Quantile(bytes, share) / 1e6:N0} MB"),
                ]));
    }
}

internal sealed class SoakSuite : LoadSuite
{
    public override string Name => "service-soak";

    public override string Title => "The projection under a flood of ratings for ten minutes";

    public override bool IsDefault => false;

    protected override int Seconds => 600;
}
