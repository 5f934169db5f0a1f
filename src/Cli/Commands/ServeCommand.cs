using System.CommandLine;
using System.Net;

namespace Sublinear.Cli.Commands;

/// <summary>What <c>serve</c> was asked for.</summary>
/// <param name="Urls">Where to listen.</param>
/// <param name="Settings">The options of the recommender and of its API, by name.</param>
internal sealed record ServeRequest(string[] Urls, Dictionary<string, string?> Settings);

/// <summary>Checks what is asked of the service, and hands it to whatever runs that.</summary>
internal sealed class ServeCommand : CliCommand
{
    private const string ApiKeyVariable = "SUBLINEAR_API_KEY";
    private const string ReadKeyVariable = "SUBLINEAR_READ_KEY";
    private const string DefaultUrl = "http://127.0.0.1:5080";

    private readonly Action<Invocation, ServeRequest> _serve;

    private readonly Argument<string> _file =
        Declare.File("FILE", "Ratings, an export or a backup to start from, if nothing is stored yet.", optional: true);

    private readonly Option<string?> _data =
        Declare.Text("--data", "DIR", "The folder that keeps the ratings. Without it they are only in memory.");

    private readonly Option<string?> _urls = Declare.Text(
        "--urls", "URL;...", $"Where to listen. Default: {DefaultUrl}. Any address but loopback needs an API key.");

    private readonly Option<string?> _apiKey = Declare.Text(
        "--api-key", "KEY", $"The key that callers need. Default: {ApiKeyVariable}, which other users cannot see.");

    private readonly Option<string?> _readKey =
        Declare.Text("--read-key", "KEY", $"A second key, which may only read. Default: {ReadKeyVariable}.");

    private readonly Option<string[]> _settings = new("--set")
    {
        Description = "An option of the recommender or its API, such as RefitInterval=00:05:00. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    public ServeCommand(Action<Invocation, ServeRequest> serve)
        : base(
            "serve",
            "Serve recommendations over HTTP, and take events, until stopped.",
            "serve ratings.csv --data service-data",
            "serve --data service-data --urls http://0.0.0.0:8080 --api-key KEY")
    {
        _serve = serve;
        Common.Threads.Description = "The most threads for a refit. Default: half the processors.";
        Takes(_file, _data, _urls, _apiKey, _readKey, _settings);
    }

    protected override void Run(Invocation run)
    {
        Dictionary<string, string?> settings = SettingsOf(run);
        string[] urls = (run.Get(_urls) ?? DefaultUrl).Split(';', StringSplitOptions.TrimEntries);
        foreach (string url in urls)
        {
            if (!IsLoopback(url) && !settings.ContainsKey("ApiKey"))
            {
                throw new UsageException(
                    $"{url} can be reached from other machines, so it needs a key: set {ApiKeyVariable} or --api-key.");
            }
        }

        _serve(run, new(urls, settings));
    }

    /// <summary>The server listens everywhere for any host name but localhost, and for * and +.</summary>
    private static bool IsLoopback(string url)
    {
        string named = url.Replace('*', 'x').Replace('+', 'x');
        if (!Uri.TryCreate(named, UriKind.Absolute, out Uri? uri)
            || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" })
        {
            throw new UsageException(
                $"--urls takes addresses such as {DefaultUrl}, not '{url}'. For HTTPS, use a proxy.");
        }

        // Uri would also take spellings of loopback that the server does not.
        string host = url["http://".Length..].TrimEnd('/');
        host = host.EndsWith($":{uri.Port}", StringComparison.Ordinal) ? host[..host.LastIndexOf(':')] : host;
        return host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));
    }

    private Dictionary<string, string?> SettingsOf(Invocation run)
    {
        (string Name, object? Value)[] flags =
        [
            ("InitialRatingsFile", run.Get(_file)), ("DataDirectory", run.Get(_data)), ("Threads", run.Threads),
            ("Seed", run.Get(Common.Seed)),
            ("ApiKey", run.Get(_apiKey) ?? Environment.GetEnvironmentVariable(ApiKeyVariable)),
            ("ReadKey", run.Get(_readKey) ?? Environment.GetEnvironmentVariable(ReadKeyVariable)),
            .. run.ReadOptions.EventWeights?.Select(type => ($"EventWeights:{type.Key}", (object?)type.Value)) ?? [],
        ];
        var settings = flags.Where(flag => flag.Value is not (null or "")).ToDictionary(
            flag => flag.Name, string? (flag) => FormattableString.Invariant($"{flag.Value}"),
            StringComparer.OrdinalIgnoreCase);
        foreach (string setting in run.Get(_settings) ?? [])
        {
            string[] parts = setting.Split('=', 2);
            settings[parts[0]] = parts is [not "", not ""]
                ? parts[1]
                : throw new UsageException($"--set takes NAME=VALUE, not '{setting}'.");
        }

        return settings;
    }
}
