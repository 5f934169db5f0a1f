using Sublinear.Cli.Commands;
using Sublinear.Cli.Output;

namespace Sublinear.Cli.Tests;

/// <summary>What the command asks of the server. No server runs here.</summary>
public sealed class ServeCommandTests
{
    [Theory]
    [InlineData("", "http://127.0.0.1:5080")]
    [InlineData("--urls http://localhost:80;http://[::1]:0/", "http://localhost:80 http://[::1]:0/")]
    [InlineData("--urls http://127.0.0.2", "http://127.0.0.2")]
    [InlineData("--urls http://*:8080 --api-key k", "http://*:8080")]
    public void LoopbackNeedsNoKey(string line, string urls) => Assert.Equal(urls.Split(' '), Ask(line).Request?.Urls);

    [Theory]
    [InlineData("--urls http://0.0.0.0:8080", "needs a key")]
    [InlineData("--urls http://[::]:8080", "needs a key")]
    [InlineData("--urls http://+:8080", "needs a key")]
    [InlineData("--urls http://loopback:8080", "needs a key")]
    [InlineData("--urls http://localhost.example:8080", "needs a key")]
    [InlineData("--urls http://127.0.0.1:1;http://192.0.2.1:1 --read-key k", "192.0.2.1:1 can be reached")]
    [InlineData("--urls 8080", "--urls takes addresses")]
    [InlineData("--urls https://localhost:8080", "use a proxy")]
    [InlineData("--set ApiKey=", "--set takes NAME=VALUE")]
    public void AnyOtherAddressIsRefusedWithoutOne(string line, string message)
    {
        (ServeRequest? request, Outcome outcome) = Ask(line);
        Assert.Equal((null, 2), (request, outcome.Status));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void FlagsBecomeSettings() => Assert.Equal(
        ["DataDirectory=d", "EventWeights:buy=2.5", "InitialRatingsFile=a.csv", "Rank=3", "Threads=2"],
        Ask("a.csv --data d --threads 2 --weights buy=2.5 --set Rank=3").Request!.Settings
            .Select(setting => $"{setting.Key}={setting.Value}").Order(StringComparer.Ordinal));

    private static (ServeRequest? Request, Outcome Outcome) Ask(string line)
    {
        ServeRequest? request = null;
        using Interruption interruption = new();
        using StringWriter error = new();
        string[] arguments = ["serve", .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        int status = Program.Run(arguments, new Terminal(error, error), interruption, (_, asked) => request = asked);
        return (request, new(status, "", error.ToString()));
    }
}
