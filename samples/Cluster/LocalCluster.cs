using System.Net;
using System.Net.Sockets;

namespace Sublinear.Cluster;

/// <summary>A database and three silos as child processes on loopback, with their data and log in one folder.</summary>
public sealed class LocalCluster : IDisposable
{
    public const int Silos = 3;

    /// <summary>What a silo prints once it has joined.</summary>
    internal const string Ready = "The silo is ready.";

    private readonly string _folder;
    private readonly int[] _ports;
    private readonly ChildProcess?[] _silos = new ChildProcess?[Silos];
    private ChildProcess? _server;

    private LocalCluster(string folder, Database database, int[] ports) =>
        (_folder, Database, _ports) = (Directory.CreateDirectory(folder).FullName, database, ports);

    public Database Database { get; }

    /// <summary>Starts everything, on the first free ports from <paramref name="firstPort"/> on.</summary>
    /// <exception cref="InvalidOperationException">A program is not installed, or does not start.</exception>
    public static async Task<LocalCluster> StartAsync(string folder, int firstPort, string database = "redis")
    {
        int[] ports = [.. Enumerable.Range(firstPort, 1000).Where(IsFree).Take(1 + (2 * Silos))];
        LocalCluster cluster = Database.Named(database, ports[0]) is { IsInstalled: true } installed
            ? new(folder, installed, ports[1..])
            : throw new InvalidOperationException($"The server of {database} is not installed.");
        try
        {
            await cluster.StartMissingAsync();
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    /// <summary>Starts whichever processes are not running, and waits until they are ready.</summary>
    public async Task StartMissingAsync()
    {
        if (_server?.IsRunning != true)
        {
            _server = await Database.StartAsync(_folder);
        }

        await Task.WhenAll(Enumerable.Range(0, Silos).Where(silo => _silos[silo]?.IsRunning != true).Select(StartSilo));
    }

    /// <summary>Ends one silo as <c>kill -9</c> does.</summary>
    public void Kill(int silo) => Kill(ref _silos[silo]);

    /// <summary>Ends the database as a crash does. What was acknowledged is on disk.</summary>
    public void KillDatabase() => Kill(ref _server);

    public void KillAll()
    {
        for (int silo = 0; silo < Silos; silo++)
        {
            Kill(silo);
        }

        KillDatabase();
    }

    public void Dispose() => KillAll();

    private static void Kill(ref ChildProcess? process)
    {
        process?.Dispose();
        process = null;
    }

    private static bool IsFree(int port)
    {
        try
        {
            using TcpListener listener = new(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private async Task StartSilo(int silo)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "Sublinear.Cluster.dll");
        string[] ports = [$"{Database.Port}", $"{_ports[2 * silo]}", $"{_ports[(2 * silo) + 1]}"];
        _silos[silo] = await ChildProcess.StartAsync(
            new("dotnet", [program, "silo", .. ports, Database.Name]), _folder, Ready);
    }
}
