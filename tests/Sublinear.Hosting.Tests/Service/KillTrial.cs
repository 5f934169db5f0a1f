using System.Net.Http.Json;
using System.Text;

namespace Sublinear.Hosting.Tests.Service;

/// <summary>
/// Kills the service while it takes ratings, events and erasures, and writes checkpoints and backups. It checks what
/// each start recovers. The benchmarks share this file.
/// </summary>
internal sealed class KillTrial(int seed)
{
    private const int ItemsPerBatch = 20;

    private readonly Random _random = new(seed);

    // How many of each writer's batches are known to be stored. The even ones post ratings, and the odd ones events.
    private readonly int[] _stored = new int[4];
    private readonly HashSet<string> _erased = [];
    private int _victims;
    private int _acknowledged;

    public int AcknowledgedUpdates => _acknowledged * (ItemsPerBatch + 1);

    public int AcknowledgedErasures => _erased.Count;

    /// <summary>How many kills fell between a checkpoint's start and its end.</summary>
    public int KillsInCheckpoints { get; private set; }

    public int KillsInBackups { get; private set; }

    /// <summary>Each difference between what a start recovered and what had been acknowledged.</summary>
    public List<string> Faults { get; } = [];

    public async Task Run(int kills)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sublinear-");
        try
        {
            for (int life = 0; life <= kills; life++)
            {
                using ServiceProcess service =
                    await ServiceProcess.Serve("--data", folder.FullName, "--set", "CheckpointBytes=30000");
                await Check(service.Client, folder);
                if (life < kills)
                {
                    await WorkUntilKilled(service);
                    KillsInCheckpoints += folder.GetFiles("journal-*").Length > 1 ? 1 : 0;
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task Succeed(Task<HttpResponseMessage> call) =>
        (await call).EnsureSuccessStatusCode().Dispose();

    private static async Task Repeat(Func<Task> work)
    {
        try
        {
            while (true)
            {
                await work();
            }
        }
        catch (Exception failure) when (failure is IOException or HttpRequestException { StatusCode: null })
        {
            // The service has been killed.
        }
    }

    private async Task WorkUntilKilled(ServiceProcess service)
    {
        HttpClient client = service.Client;
        bool isBackingUp = false;
        var writers = _stored.Select<int, Func<Task>>((_, writer) => () => Post(client, writer));
        Func<Task>[] clients = [.. writers, () => Erase(client), BackUp];

        // A first round warms the code up, so that the kill falls among real work.
        await Task.WhenAll(clients.Select(work => work()));
        Task[] running = [.. clients.Select(Repeat)];
        await Task.Delay(_random.Next(5, 250));
        KillsInBackups += isBackingUp ? 1 : 0;
        service.Kill();
        await Task.WhenAll(running);

        async Task BackUp()
        {
            isBackingUp = true;
            await Succeed(client.GetAsync("/backup"));
            isBackingUp = false;
            await Task.Delay(20);
        }
    }

    /// <summary>
    /// Each batch goes to a user of its own, so nothing later can hide its loss. It also sets its writer's counter, or
    /// adds to it, which shows a replay that is out of order or repeated.
    /// </summary>
    private async Task Post(HttpClient client, int writer)
    {
        int number = _stored[writer] + 1;
        Entry[] batch =
        [
            .. Enumerable.Range(0, ItemsPerBatch).Select(item => new Entry($"{writer}-{number}", $"{item}", number)),
            new($"{writer}", "counter", writer % 2 == 0 ? number : 1),
        ];
        await Succeed(writer % 2 == 0
            ? client.PostAsJsonAsync("/ratings", batch)
            : client.PostAsJsonAsync(
                "/events",
                batch.Select(each => new { each.User, each.Item, each.Value, Mode = "add", Key = $"{number}" })));
        _stored[writer] = number;
        Interlocked.Increment(ref _acknowledged);
    }

    /// <summary>Makes a user and an item, and erases them.</summary>
    private async Task Erase(HttpClient client)
    {
        (string user, string item) = ($"<user {++_victims}>", $"<item {_victims}>");
        await Succeed(client.PostAsJsonAsync<Entry[]>("/ratings", [new(user, "0", 1), new("witness", item, 1)]));
        await Succeed(client.DeleteAsync($"/users/{user}"));
        _erased.Add(user);
        await Succeed(client.DeleteAsync($"/items/{item}"));
        _erased.Add(item);
    }

    private async Task Check(HttpClient client, DirectoryInfo folder)
    {
        // A batch that was in flight may be there or not, but only whole. Its retry must count once either way.
        ILookup<string, string[]> rows = await Export(client);
        for (int writer = 0; writer < _stored.Length; writer++)
        {
            int counter = rows[$"{writer}"].Sum(row => int.Parse(row[2], null));
            Expect(
                counter - _stored[writer] is 0 or 1,
                $"Writer {writer} had {_stored[writer]} batches, and has {counter}.");
            for (int number = 1; number <= counter + 1; number++)
            {
                string[] values = [.. rows[$"{writer}-{number}"].Select(row => row[2])];
                Expect(
                    values.SequenceEqual(Enumerable.Repeat($"{number}", number <= counter ? ItemsPerBatch : 0)),
                    $"Batch {writer}-{number} is not whole.");
            }
        }

        Expect(!rows.SelectMany(row => row).SelectMany(row => row).Any(_erased.Contains), "An erased id is back.");
        await Succeed(client.PostAsync("/checkpoint", null));
        foreach (FileInfo file in folder.GetFiles().Where(file => file.Length > 0))
        {
            byte[] bytes = await File.ReadAllBytesAsync(file.FullName);
            Expect(
                _erased.All(id => bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes(id)) < 0),
                $"{file.Name} holds an erased id.");
        }
    }

    private static async Task<ILookup<string, string[]>> Export(HttpClient client) =>
        (await client.GetStringAsync("/export")).Replace("\"", "", StringComparison.Ordinal)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToLookup(row => row[0]);

    private void Expect(bool condition, string fault)
    {
        if (!condition)
        {
            Faults.Add(fault);
        }
    }
}
