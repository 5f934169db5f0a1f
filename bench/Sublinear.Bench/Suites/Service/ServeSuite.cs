using System.Globalization;
using Sublinear.Hosting.Tests.Service;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites.Service;

/// <summary>SERVE_SECONDS shortens a run, and SERVE_COPIES chooses its sizes, as in "1,10".</summary>
internal sealed class ServeSuite : Suite
{
    private const int WarmUpSeconds = 10;
    private const int Periods = 5;
    private const int Catalogues = 3;

    public override string Name => "serve";

    public override string Title => "The service";

    public override bool IsOnPage => true;

    public override bool IsDefault => false;

    public override string Method => """
        `serve` starts on Gowalla's training part with its defaults. For five minutes, clients on the same two cores ask
        for 2,000 top-20 lists a second, and post 5,000 durable, keyed events a second in batches of 50, drawn from both
        parts. Latency counts from when a request was due. The larger set has each user ten times, over three copies of
        the items.
        """;

    protected override void Run()
    {
        int seconds = int.Parse(Setting("SERVE_SECONDS", "300"), CultureInfo.InvariantCulture);
        (CsrMatrix train, CsrMatrix test) = (DataSets.Sparse("gowalla/train.npz"), DataSets.Sparse("gowalla/test.npz"));
        Report.Table(
            "Under load",
            ["ratings", "query median", "query 99%", "batch 99%", "failed", "refits", "checkpoints", "MB by minute"],
            [.. Setting("SERVE_COPIES", "1,10").Split(',').Select(copies =>
                Load(train, test, int.Parse(copies, CultureInfo.InvariantCulture), seconds))]);

        static string Setting(string name, string usual) => Environment.GetEnvironmentVariable(name) ?? usual;
    }

    private static string[] Load(CsrMatrix train, CsrMatrix test, int copies, int seconds)
    {
        CsrMatrix start = Repeat(copies, train);
        SteadyTraffic traffic = Run(start, Repeat(copies, train, test), seconds);
        IEnumerable<string> memory =
            traffic.Resident.Chunk(seconds / Periods).Select(bytes => $"{Measure.Quantile(bytes, 0.5) / 1e6:F0}");
        return
        [
            $"{start.Stored:N0}", Report.Time(Measure.Quantile(traffic.QueryLatencies, 0.5)),
            Report.Time(Measure.Quantile(traffic.QueryLatencies, 0.99)),
            Report.Time(Measure.Quantile(traffic.BatchLatencies, 0.99)),
            $"{traffic.Failures}", $"{traffic.Refits}", $"{traffic.Checkpoints}", string.Join(", ", memory),
        ];
    }

    /// <summary>The parts together, with each user repeated. A copy's item is the same one in any part.</summary>
    private static CsrMatrix Repeat(int copies, params CsrMatrix[] parts)
    {
        (int users, int items, int catalogues) = (parts[0].Rows, parts[0].Columns, Math.Min(copies, Catalogues));
        return CsrMatrix.FromTriplets(
            copies * users,
            catalogues * items,
            from part in parts
            from user in Enumerable.Range(0, copies * users)
            from item in part.RowIndices(user % users).ToArray()
            select (user, item + (items * (int)(Mix(user, item) % (uint)catalogues)), 1.0));

        static uint Mix(int user, int item) => (uint)((((ulong)user << 32) + (ulong)item) * 0x9E3779B97F4A7C15 >> 40);
    }

    private static SteadyTraffic Run(CsrMatrix start, CsrMatrix pairs, int seconds)
    {
        string folder = Directory.CreateDirectory(DataSets.Generated($"service-{Guid.NewGuid():N}")).FullName;
        try
        {
            string file = Path.Combine(folder, "ratings.snapshot");
            MatrixFile.Write(file, start);
            using ServiceProcess service = ServiceProcess.Serve(file, "--data", folder).GetAwaiter().GetResult();
            new SteadyTraffic(service, folder, pairs, WarmUpSeconds).Run();
            return new SteadyTraffic(service, folder, pairs, seconds).Run();
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
