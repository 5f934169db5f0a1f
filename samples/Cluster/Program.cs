using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Hosting;
using Sublinear.Cluster;
using Sublinear.Orleans;

switch (args)
{
    case []:
        await new HostBuilder().UseOrleans(silo => silo.UseSublinearInMemory()).RunConsoleAsync();
        return 0;
    case ["up", string folder, .. var rest] when DatabaseIn(rest) is { } database:
        return await RunCluster(folder, database);
    case ["silo", _, _, _, .. var rest] when DatabaseIn(rest) is { } database:
        await RunSilo(database, [.. args[1..4].Select(port => int.Parse(port, CultureInfo.InvariantCulture))]);
        return 0;
    default:
        Console.Error.WriteLine("""
            Sublinear.Cluster                                one silo on localhost, in memory
            Sublinear.Cluster up FOLDER [DB]                 a database and three silos, until Enter or Ctrl-C
            Sublinear.Cluster silo PORT SILO GATEWAY [DB]    one silo on these ports, until its input ends
            DB is redis, the default, or postgresql. PORT is the database's.
            """);
        return 2;
}

static string? DatabaseIn(string[] arguments) => arguments switch
{
    [] => "redis",
    [("redis" or "postgresql") and string name] => name,
    _ => null,
};

static async Task<int> RunCluster(string folder, string database)
{
    TaskCompletionSource stop = new();
    using var interrupt = PosixSignalRegistration.Create(
        PosixSignal.SIGINT, signal => signal.Cancel = stop.TrySetResult());
    using var terminate = PosixSignalRegistration.Create(
        PosixSignal.SIGTERM, signal => signal.Cancel = stop.TrySetResult());
    try
    {
        using LocalCluster cluster = await LocalCluster.StartAsync(folder, firstPort: 16379, database);
        Console.WriteLine(
            $"Three silos are up. Clients find them through {database} at 127.0.0.1:{cluster.Database.Port}. "
            + "Enter or Ctrl-C stops them.");
        await Task.WhenAny(stop.Task, Task.Run(Console.ReadLine));
        return 0;
    }
    catch (InvalidOperationException failure)
    {
        Console.Error.WriteLine(failure.Message);
        return 1;
    }
}

static async Task RunSilo(string database, int[] ports)
{
    using IHost host = Database.Named(database, ports[0]).Silo(ports[1], ports[2]);
    _ = Task.Run(Console.In.ReadToEnd).ContinueWith(_ => Environment.Exit(0), TaskScheduler.Default);
    await host.StartAsync();
    Console.WriteLine(LocalCluster.Ready);
    await host.WaitForShutdownAsync();
}
