using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Sublinear.Cluster;
using Sublinear.Matrices;

namespace Sublinear.Orleans.Tests;

public sealed class RedisCluster() : TestCluster("redis");

public sealed class PostgreSqlCluster() : TestCluster("postgresql");

/// <summary>Three silo processes on a real database, and a client.</summary>
public abstract class TestCluster(string database) : IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sublinear-cluster");
    private IHost? _client;

    public LocalCluster Processes => Started!;

    public IGrainFactory Grains => _client!.Services.GetRequiredService<IGrainFactory>();

    private LocalCluster? Started { get; set; }

    public async Task InitializeAsync()
    {
        if (Database.Named(database, port: 0).IsInstalled)
        {
            // The silos live for seconds, and would spend a third of their time on optimizing their code.
            Environment.SetEnvironmentVariable("DOTNET_TC_CallCountingDelayMs", "FFFF");
            Started = await LocalCluster.StartAsync(_folder.FullName, Random.Shared.Next(20_000, 28_000), database);
            await Reconnect();
        }
    }

    public async Task Reconnect()
    {
        _client?.Dispose();
        _client = Processes.Database.Client();
        await _client.StartAsync();
    }

    public async Task<ShardedMatrix> Open(string name, Matrix? content = null, int shards = 6)
    {
        Skip.If(Started is null, $"The server of {database} is not installed.");
        ShardedMatrix matrix = await ShardedMatrix.OpenAsync(Grains, name, new() { Shards = shards });
        await (content is null ? Task.CompletedTask : matrix.ImportAsync(content));
        return matrix;
    }

    public Task DisposeAsync()
    {
        _client?.Dispose();
        Started?.Dispose();
        _folder.Delete(recursive: true);
        return Task.CompletedTask;
    }
}
