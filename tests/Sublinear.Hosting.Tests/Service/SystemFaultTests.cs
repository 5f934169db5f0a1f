using System.Net;
using Sublinear.Hosting.Tests.Storage;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Hosting.Tests.Service;

/// <summary>The service as a process of its own, under a system that really fails it or limits it.</summary>
public class SystemFaultTests : StorageTests
{
    private const string NoLocking = "DOTNET_SYSTEM_IO_DISABLEFILELOCKING=1";

    private string Data => $"Sublinear:DataDirectory={Folder}";

    [SkippableFact]
    public async Task AfterOneFailedFlushNothingIsAcknowledgedUntilARestart()
    {
        await Store([new Rating("u", "a", 1)]);

        // The journal is flushed when it is opened, and then for each commit.
        string[] wrapper = Programs.Failing("fsync", "error=EIO:when=3", Segments[0]);
        using (ServiceProcess service = await ServiceProcess.StartUnder(wrapper, Data))
        {
            List<int> statuses = [];
            foreach (char item in "bcd")
            {
                using HttpResponseMessage answer =
                    await service.PostRatings($$"""[{"user": "u", "item": "{{item}}", "value": 2}]""");
                statuses.Add((int)answer.StatusCode);
            }

            Assert.Equal([204, 507, 507], statuses);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Client.GetAsync("/health")).StatusCode);
            Assert.Equal(HttpStatusCode.OK, (await service.Client.GetAsync("/users/u/recommendations")).StatusCode);
        }

        Assert.Equal("a=1 b=2", await Recover());
    }

    [SkippableFact]
    public async Task AFileSystemWithoutLocksIsRefused() =>
        Assert.Contains("No locks available", await Refusal(Programs.Failing("flock", "error=ENOLCK")));

    [SkippableFact]
    public async Task TheLockHoldsWithTheRuntimesLockingSwitchedOff()
    {
        Skip.If(OperatingSystem.IsWindows(), "The switch is for Unix.");
        using ServiceProcess first = await ServiceProcess.StartUnder(["env", NoLocking], Data);
        Assert.Contains("one recommender", await Refusal(["env", NoLocking]));
        Assert.Contains("one recommender", (await Assert.ThrowsAsync<IOException>(Recover)).Message);
    }

    [SkippableFact]
    public async Task TheLockHoldsIfItsFileIsDeleted()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows does not let it be deleted.");
        using TestHost first = await Start();
        File.Delete(Path.Combine(Folder, "lock"));
        Assert.Contains("one recommender", (await Assert.ThrowsAsync<IOException>(Recover)).Message);
    }

    [SkippableFact]
    public async Task AHeapLimitBindsNeitherNativeMemoryNorWhatOtherProcessesUse()
    {
        Skip.If(OperatingSystem.IsWindows(), "There is no env.");
        const int Users = 60_000, Each = 100;
        string file = Path.Combine(Folder, "ratings.snapshot");
        new MatrixSnapshot(new CsrMatrix(
            Users, Each, Enumerable.Range(0, Users + 1).Select(user => (long)user * Each).ToArray(),
            Enumerable.Range(0, Users * Each).Select(at => at % Each).ToArray(),
            Enumerable.Repeat(1.0, Users * Each).ToArray())).Save(file);

        // The ratings take 72 MB on the heap and 84 MB in the core, and the heap is limited to 192 MiB.
        string[] settings = [Data, $"Sublinear:InitialRatingsFile={file}", "Sublinear:Rank=1", "Sublinear:SampleRows=9"];
        for (int start = 0; start < 2; start++)
        {
            using var service = await ServiceProcess.StartUnder(["env", "DOTNET_GCHeapHardLimit=C000000"], settings);
            string health = await service.Client.GetStringAsync("/health");
            Assert.Contains("\"Healthy\"", health);
            Assert.Contains($"\"ratings\":{Users * Each}", health);
            File.Delete(file);
        }
    }

    private async Task<string> Refusal(string[] wrapper) => (await Assert.ThrowsAsync<InvalidOperationException>(
        async () => (await ServiceProcess.StartUnder(wrapper, Data)).Dispose())).Message;
}
