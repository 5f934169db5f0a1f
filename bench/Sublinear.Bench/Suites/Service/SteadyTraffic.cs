using System.Diagnostics;
using Sublinear.Hosting.Tests.Service;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites.Service;

/// <summary>
/// Queries and events on a timetable. A latency counts from the request's moment, so a slow answer also counts against
/// those that it held back.
/// </summary>
internal sealed class SteadyTraffic(ServiceProcess service, string folder, CsrMatrix pairs, int seconds)
{
    public const int QueriesPerSecond = 2000;
    public const int EventsPerSecond = 5000;
    public const int BatchSize = 50;

    private const int Readers = 32;
    private const int Writers = 8;

    private readonly Stopwatch _clock = new();
    private readonly string _run = $"{Guid.NewGuid():N}";
    private int _failures;

    public double[] QueryLatencies { get; } = new double[seconds * QueriesPerSecond];

    public double[] BatchLatencies { get; } = new double[seconds * EventsPerSecond / BatchSize];

    /// <summary>The service's resident bytes, each second.</summary>
    public double[] Resident { get; } = new double[seconds];

    public long Refits { get; private set; }

    public int Checkpoints { get; private set; }

    public int Failures => _failures;

    public SteadyTraffic Run()
    {
        _clock.Start();
        Action[] clients =
        [
            Watch,
            .. Clients(Readers, "/recommendations", Query, QueryLatencies),
            .. Clients(Writers, "/events", Batch, BatchLatencies),
        ];
        Task.WaitAll(clients.Select(client => Task.Factory.StartNew(client, TaskCreationOptions.LongRunning)));
        return this;
    }

    /// <summary>Clients that take the requests in turn, which are spread evenly over the run.</summary>
    private IEnumerable<Action> Clients(int count, string path, Func<Random, int, byte[]> bodyOf, double[] latencies) =>
        Enumerable.Range(0, count).Select<int, Action>(first => () =>
        {
            using Connection connection = new(service.Client.BaseAddress!);
            Random random = new((seconds * latencies.Length) + first);
            for (int number = first; number < latencies.Length; number += count)
            {
                double moment = (double)seconds * number / latencies.Length;
                byte[] body = bodyOf(random, number);
                SleepUntil(moment);
                Interlocked.Add(ref _failures, connection.Post(path, body) ? 0 : 1);
                latencies[number] = _clock.Elapsed.TotalSeconds - moment;
            }
        });

    private byte[] Query(Random random, int number) =>
        Caller.Json(new { User = $"{random.Next(pairs.Rows)}", Count = 20 });

    private byte[] Batch(Random random, int number) => Caller.Json(
        from user in Enumerable.Range(0, BatchSize).Select(_ => random.Next(pairs.Rows))
        let item = pairs.RowIndices(user)[random.Next(pairs.RowIndices(user).Length)]
        select new { User = $"{user}", Item = $"{item}", Type = "visit", Mode = "add", Key = $"{_run}{number}" });

    private void Watch()
    {
        using Caller caller = new(service);
        long before = caller.Models();
        HashSet<DateTime> checkpoints = [];
        for (int second = 0; second < seconds; second++)
        {
            SleepUntil(second);
            service.Process.Refresh();
            Resident[second] = service.Process.WorkingSet64;
            checkpoints.Add(File.GetLastWriteTimeUtc(Path.Combine(folder, "checkpoint")));
        }

        (Refits, Checkpoints) = (caller.Models() - before, checkpoints.Count - 1);
    }

    private void SleepUntil(double moment) =>
        Thread.Sleep((int)Math.Max(0, Math.Ceiling(1000 * (moment - _clock.Elapsed.TotalSeconds))));
}
