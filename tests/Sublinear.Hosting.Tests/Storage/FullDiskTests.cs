using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Sublinear.Hosting.Tests.Storage;

public class FullDiskTests : StorageTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(60)]
    public async Task AFullDiskGivesErrorsUntilThereIsRoomAndLosesNothing(int freeBytes)
    {
        using (TestHost host = await Start())
        {
            await host.Live.UpdateAsync([new("u", "a", 1)]);
            Disk.FreeBytes = freeBytes;
            for (int attempt = 0; attempt < 2; attempt++)
            {
                var failure = await Assert.ThrowsAsync<IOException>(
                    () => host.Live.UpdateAsync([.. Enumerable.Repeat(new Rating("u", "a", 9), 9)]));
                Assert.Contains("No space", failure.Message);
            }

            Assert.Equal("a=1", host.Row("u"));
            Assert.Equal(HealthStatus.Degraded, (await host.Health()).Status);

            Disk.FreeBytes = long.MaxValue;
            await host.Live.UpdateAsync([new("u", "b", 2)]);
            Assert.Equal(HealthStatus.Healthy, (await host.Health()).Status);
            Assert.Equal(
                ["UpdatesFail", "UpdatesResumed"],
                host.Events.Where(name => name?.StartsWith("Updates", StringComparison.Ordinal) == true));
        }

        Assert.Equal("a=1 b=2", await Recover());
    }

    [Fact]
    public async Task TelemetryThatThrowsStopsNoUpdate()
    {
        using TestHost host = await Start();
        object meters = host.Host.Services.GetRequiredService<IMeterFactory>();
        using MeterListener listener = new();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == meters && instrument is Counter<long>)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        int thrown = 0;
        listener.SetMeasurementEventCallback<long>((_, _, _, _) => throw new IOException($"No space {++thrown}"));
        listener.Start();

        await host.Live.UpdateAsync([new("u", "a", 1)]);
        await host.Live.UpdateAsync([new("u", "b", 2)]);
        Assert.Equal(("a=1 b=2", 2), (host.Row("u"), thrown));
    }

    [Fact]
    public async Task AWriteThatCouldNotBeTakenBackIsRemovedBeforeTheNext()
    {
        using (TestHost host = await Start())
        {
            (Disk.FreeBytes, Disk.IsBroken) = (40, true);
            await Assert.ThrowsAsync<IOException>(() => host.Live.UpdateAsync([new("u", "a", 9), new("u", "c", 9)]));
            (Disk.FreeBytes, Disk.IsBroken) = (long.MaxValue, false);
            await host.Live.UpdateAsync([new("u", "b", 2)]);
        }

        Assert.Equal("b=2", await Recover());
    }

    [Fact]
    public async Task AFailedCheckpointLeavesTheJournalInCharge()
    {
        string aside = Checkpoint + ".aside";
        using (TestHost host = await Start())
        {
            await host.Live.UpdateAsync([new("u", "a", 1)]);
            File.Move(Checkpoint, aside);
            Directory.CreateDirectory(Checkpoint);
            Assert.IsType<IOException>(await WriteCheckpoint(host));
            Assert.Equal("The last checkpoint failed.", (await host.Health()).Description);
            await host.Live.UpdateAsync([new("u", "b", 2)]);
        }

        Directory.Delete(Checkpoint);
        File.Move(aside, Checkpoint);
        Assert.Equal("a=1 b=2", await Recover());
    }

    [SkippableFact]
    public async Task ARealFullDiskLosesNothingAndCanBeStartedFrom()
    {
        string? disk = Environment.GetEnvironmentVariable("SUBLINEAR_SMALL_DISK");
        Skip.If(disk is null, "SUBLINEAR_SMALL_DISK does not name a folder on a file system of a megabyte or so.");
        string folder = Path.Combine(disk, Path.GetRandomFileName());
        string ballast = Path.Combine(Directory.CreateDirectory(folder).FullName, "ballast");
        File.WriteAllBytes(ballast, new byte[100_000]);
        int stored = 0;
        using (TestHost host = await StartThere())
        {
            for (int failures = 0; failures < 20;)
            {
                Assert.True(stored < 20_000, "The disk is not small.");
                Exception? failure = await Record.ExceptionAsync(() => host.Live.UpdateAsync(Batch(stored)));
                Assert.True(failure is null or IOException, $"{failure}");
                _ = failure is null ? stored++ : failures++;
            }

            Assert.Contains("CheckpointFailed", host.Events);
        }

        using (TestHost host = await StartThere())
        {
            Assert.Equal(100 * stored, host.Live.Count);
            File.Delete(ballast);
            await host.Live.UpdateAsync(Batch(stored++));
        }

        using (TestHost host = await StartThere())
        {
            Assert.All(Enumerable.Range(0, stored), user =>
                Assert.Equal(Batch(user).ToHashSet(), host.Live.RatingsOf($"{user}").ToHashSet()));
        }

        Directory.Delete(folder, recursive: true);

        static Rating[] Batch(int user) =>
            [.. Enumerable.Range(0, 100).Select(item => new Rating($"{user}", $"{item}", user + 1))];

        Task<TestHost> StartThere() =>
            TestHost.Start(options => (options.DataDirectory, options.CheckpointBytes) = (folder, 50_000));
    }
}
