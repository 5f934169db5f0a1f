using System.Net;
using System.Net.Http.Json;
using Sublinear.Hosting.Tests.Storage;

namespace Sublinear.Hosting.Tests.Service;

public class ServeTests : StorageTests
{
    [SkippableFact]
    public async Task TheMainToolHandsOverToTheServerWhichReadsALogAndStopsCleanly()
    {
        Skip.If(OperatingSystem.IsWindows(), "There are no signals.");
        string log = Path.Combine(Folder, "log.csv");
        File.WriteAllText(log, "user,item,event\nann,tea,view\nann,jam,buy\nbob,tea,view\n");
        File.CreateSymbolicLink(Path.Combine(Folder, "sublinear-serve"), ServiceProcess.Built("Sublinear.Server"));
        using ServiceProcess service = await ServiceProcess.Launch(
        [
            "env", $"PATH={Folder}:{Environment.GetEnvironmentVariable("PATH")}", "SUBLINEAR_API_KEY=secret",
            "dotnet", $"{ServiceProcess.Built("Sublinear.Cli")}.dll", "serve", log, "--data", Folder,
            "--urls", ServiceProcess.AnyPort, "--weights", "view=1,buy=5",
        ]);

        Assert.Equal(HttpStatusCode.Unauthorized, (await service.Client.GetAsync("/")).StatusCode);
        service.Client.DefaultRequestHeaders.Authorization = new("Bearer", "secret");
        Assert.Equal(["jam"], (await service.Client.GetFromJsonAsync<Answer>("/users/bob/recommendations"))!.Ids);
        await service.Client.PostAsJsonAsync("/events", new[] { new { User = "u", Item = "tea", Type = "buy" } });

        Programs.Run("sh", "-c", $"kill {service.Process.Id}");
        await service.Process.WaitForExitAsync();
        Assert.Equal((0, "tea=5"), (service.Process.ExitCode, await Recover()));
    }

    [Theory]
    [InlineData("Rnak=2", "'Rnak' is not an option. They are Method, Rank")]
    [InlineData("RefitInterval=30", "takes hours:minutes:seconds")]
    [InlineData("Rank=0", "Rank must be at least 1")]
    [InlineData("ReadKey=k", "ReadKey must be set together with an ApiKey")]
    public async Task ABadSettingIsBadUsage(string setting, string message)
    {
        var failure = await Assert.ThrowsAsync<InvalidOperationException>(() => ServiceProcess.Serve("--set", setting));
        Assert.Matches($"status 2. .*error: .*{message}", failure.Message.ReplaceLineEndings(" "));
    }
}
