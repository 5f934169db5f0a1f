using System.Text.Json;
using Sublinear.Hosting.Tests.Service;

namespace Sublinear.Bench.Suites.Service;

/// <summary>A client with a connection of its own. It blocks, and counts its failures.</summary>
internal sealed class Caller(ServiceProcess service) : IDisposable
{
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = service.Client.BaseAddress,
        Timeout = TimeSpan.FromMinutes(10),
    };

    public int Failures { get; private set; }

    public static byte[] Json<T>(T body) => JsonSerializer.SerializeToUtf8Bytes(body, JsonSerializerOptions.Web);

    /// <summary>
    /// Runs each piece of work on its own thread with its own caller, and returns how many calls failed.
    /// </summary>
    public static int RunAll(ServiceProcess service, IEnumerable<Action<Caller>> clients)
    {
        Task<int>[] running =
            [.. clients.Select(work => Task.Factory.StartNew(() => Run(work), TaskCreationOptions.LongRunning))];
        return running.Sum(client => client.Result);

        int Run(Action<Caller> work)
        {
            using Caller caller = new(service);
            work(caller);
            return caller.Failures;
        }
    }

    /// <summary>Gets a path, or posts a body to it. Says whether that succeeded.</summary>
    public bool Send(string path, byte[]? json = null)
    {
        using HttpResponseMessage? response = Call(path, json);
        return response is not null;
    }

    public T? Get<T>(string path)
    {
        using HttpResponseMessage? response = Call(path, null);
        return response is null
            ? default
            : JsonSerializer.Deserialize<T>(response.Content.ReadAsStream(), JsonSerializerOptions.Web);
    }

    /// <summary>How many models the service has put in use.</summary>
    public long Models() => Get<Health>("/health")?.Counts["models"] ?? 0;

    public void Dispose() => _client.Dispose();

    private HttpResponseMessage? Call(string path, byte[]? json)
    {
        using HttpRequestMessage request = new(json is null ? HttpMethod.Get : HttpMethod.Post, path);
        request.Content = json is null
            ? null
            : new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };
        try
        {
            return _client.Send(request).EnsureSuccessStatusCode();
        }
        catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException)
        {
            Failures++;
            return null;
        }
    }
}
