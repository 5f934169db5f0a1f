namespace Sublinear.Hosting.Tests.Storage;

/// <summary>Tests that each have a data directory.</summary>
public abstract class StorageTests : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("sublinear-").FullName;

    protected string[] Segments => [.. Directory.GetFiles(Folder, "journal-*").Order()];

    protected string Checkpoint => Path.Combine(Folder, "checkpoint");

    private protected FaultyDisk Disk { get; } = new();

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static Task<Exception?> WriteCheckpoint(TestHost host) =>
        host.Live.Running!.Store!.RequestCheckpoint();

    private protected Task<TestHost> Start(Action<LiveRecommenderOptions>? configure = null) => TestHost.Start(options =>
    {
        (options.DataDirectory, options.Disk) = (Folder, Disk);
        configure?.Invoke(options);
    });

    /// <summary>Starts a host, commits each batch in turn, and stops it.</summary>
    private protected async Task Store(params Rating[][] batches)
    {
        using TestHost host = await Start();
        foreach (Rating[] batch in batches)
        {
            await host.Live.UpdateAsync(batch);
        }
    }

    /// <summary>The ratings of the user "u" after a start.</summary>
    private protected async Task<string> Recover()
    {
        using TestHost host = await Start();
        return host.Row("u");
    }
}
