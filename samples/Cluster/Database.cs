using System.Net;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Sublinear.Orleans;

namespace Sublinear.Cluster;

/// <summary>A database on loopback that holds a cluster's membership and its shards.</summary>
public abstract class Database(int port)
{
    // Loopback is quick, so failures can be noticed sooner than by Orleans' defaults.
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);

    public int Port => port;

    public abstract string Name { get; }

    public abstract bool IsInstalled { get; }

    /// <exception cref="ArgumentException">The name is neither "redis" nor "postgresql".</exception>
    public static Database Named(string name, int port) =>
        Array.Find<Database>([new Redis(port), new PostgreSql(port)], database => database.Name == name)
        ?? throw new ArgumentException($"The database is '{name}'; it must be redis or postgresql.");

    public IHost Silo(int siloPort, int gatewayPort) => new HostBuilder()
        .ConfigureLogging(
            logging =>
                logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                    .SetMinimumLevel(LogLevel.Warning))
        .UseOrleans(silo => Connect(silo)
            .AddSublinear()
            .ConfigureEndpoints(IPAddress.Loopback, siloPort, gatewayPort)
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = TimeSpan.FromSeconds(2);
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(2);
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            }))
        .Build();

    public IHost Client() => new HostBuilder()
        .UseOrleansClient(client => Connect(client)
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1)))
        .Build();

    /// <summary>Starts the server on the data in a folder. Disposing the result ends it as a crash would.</summary>
    internal abstract Task<ChildProcess> StartAsync(string folder);

    protected abstract ISiloBuilder Connect(ISiloBuilder silo);

    protected abstract IClientBuilder Connect(IClientBuilder client);

    /// <summary>The path of a program on the search path or in one of these folders, or null.</summary>
    protected static string? Find(string program, params IEnumerable<string> folders) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(folders)
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
}
