using System.Net;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;
using Sublinear.Orleans;

namespace Sublinear.Cluster;

internal sealed class Redis(int port) : Database(port)
{
    private const string Server = "redis-server";

    public override string Name => "redis";

    public override bool IsInstalled => Find(Server) is not null;

    // Redis answers only once a write is on disk.
    internal override Task<ChildProcess> StartAsync(string folder) => ChildProcess.StartAsync(
        new(
            Server,
            [
                "--bind", "127.0.0.1", "--port", $"{Port}", "--dir", folder,
                "--appendonly", "yes", "--appendfsync", "always", "--save", "",
            ]),
        folder,
        "Ready to accept connections");

    protected override ISiloBuilder Connect(ISiloBuilder silo) => silo
        .UseRedisClustering(clustering => clustering.ConfigurationOptions = Options())
        .AddRedisGrainStorage(SublinearSiloExtensions.StorageName, storage => storage.ConfigurationOptions = Options());

    protected override IClientBuilder Connect(IClientBuilder client) =>
        client.UseRedisClustering(clustering => clustering.ConfigurationOptions = Options());

    private ConfigurationOptions Options() => new()
    {
        EndPoints = { { IPAddress.Loopback, Port } },
        AbortOnConnectFail = false,
        AsyncTimeout = 20_000,
    };
}
