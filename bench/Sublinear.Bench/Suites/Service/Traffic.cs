using System.Diagnostics;
using Sublinear.Hosting.Tests.Service;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites.Service;

/// <summary>One spell of requests to the service. Each client has a thread and a connection, and blocks.</summary>
internal sealed class Traffic(ServiceProcess service, int seconds)
{
    public const double PauseSeconds = 0.001;

    private const int Users = 1_000_000;
    private const int BatchSize = 1000;
    private const int BatchesPerSecond = 100;
    private const int Writers = 16;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private int _nextBatch;
    private int _storedBatches;

    public List<double> Latencies { get; } = [];

    /// <summary>The service's resident bytes, each second.</summary>
    public List<double> Resident { get; } = [];

    public double UpdateRate { get; private set; }

    public long Refits { get; private set; }

    public int Failures { get; private set; }

    public int Probes { get; private set; }

    public int FreshAnswers { get; private set; }

    private bool IsOver => _clock.Elapsed.TotalSeconds >= seconds;

    /// <summary>Request bodies that go twice over the same entries of a matrix, with other values.</summary>
    public static byte[][] Batches(CsrMatrix ratings)
    {
        Random random = new(1);
        (int User, int Item)[] entries =
        [
            .. from user in Enumerable.Range(0, 500 * BatchSize).Select(_ => random.Next(ratings.Rows))
               let count = ratings.RowIndices(user).Length
               where count > 0
               select (user, ratings.RowIndices(user)[random.Next(count)]),
        ];
        return
        [
            .. entries.Concat(entries).Select(entry => new Entry($"{entry.User}", $"{entry.Item}", random.Next(1, 6)))
                .Chunk(BatchSize).Where(batch => batch.Length == BatchSize).Select(Caller.Json),
        ];
    }

    /// <summary>Sends queries and, if there are batches, updates.</summary>
    public static Traffic Run(ServiceProcess service, int seconds, byte[][]? batches)
    {
        Traffic traffic = new(service, seconds);
        Action<Caller>[] clients = batches is null
            ? [traffic.Query]
            : [traffic.Query, traffic.Probe, traffic.Watch, .. Enumerable.Repeat<Action<Caller>>(Write, Writers)];
        traffic.Failures = Caller.RunAll(service, clients);
        traffic.UpdateRate = (double)traffic._storedBatches * BatchSize / traffic._clock.Elapsed.TotalSeconds;
        return traffic;

        void Write(Caller client) => traffic.Write(client, batches!);
    }

    private void Query(Caller client)
    {
        for (Random random = new(seconds); !IsOver; Thread.Sleep(TimeSpan.FromSeconds(PauseSeconds)))
        {
            string path = $"/users/{random.Next(Users)}/recommendations?count=10";
            long start = Stopwatch.GetTimestamp();
            client.Send(path);
            Latencies.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
    }

    /// <summary>Each batch has its moment, so a writer that was held up catches up.</summary>
    private void Write(Caller client, byte[][] batches)
    {
        while (!IsOver && Interlocked.Increment(ref _nextBatch) - 1 is int number
            && number < seconds * BatchesPerSecond)
        {
            SleepUntil((double)number / BatchesPerSecond);
            Interlocked.Add(ref _storedBatches, client.Send("/ratings", batches[number % batches.Length]) ? 1 : 0);
        }
    }

    /// <summary>Rates a user's best item, which must then leave the answer, and takes the rating back.</summary>
    private void Probe(Caller client)
    {
        for (Random random = new(seconds + 1); !IsOver; Thread.Sleep(100), Probes++)
        {
            string user = $"{random.Next(Users)}";
            if (client.Get<Answer>($"/users/{user}/recommendations") is { Items: [Scored best, ..] })
            {
                client.Send("/ratings", Caller.Json<Entry[]>([new(user, best.Id, 5)]));
                Answer? next = client.Get<Answer>($"/users/{user}/recommendations");
                FreshAnswers += next?.Items.All(item => item.Id != best.Id) == true ? 1 : 0;
                client.Send("/ratings", Caller.Json<Entry[]>([new(user, best.Id, 0)]));
            }
        }
    }

    private void Watch(Caller client)
    {
        long before = client.Models();
        for (int second = 1; second <= seconds; second++)
        {
            service.Process.Refresh();
            Resident.Add(service.Process.WorkingSet64);
            SleepUntil(second);
        }

        Refits = client.Models() - before;
    }

    private void SleepUntil(double moment) =>
        Thread.Sleep((int)Math.Max(0, 1000 * (moment - _clock.Elapsed.TotalSeconds)));
}
