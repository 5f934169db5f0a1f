using System.Text;
using Sublinear.Hosting.Tests.Storage;

namespace Sublinear.Hosting.Tests.Api;

public class AccessTests : StorageTests
{
    private static readonly string[] Probes =
        ["GET /health", "OPTIONS /health", "GET /health/live", "HEAD /health/live", "GET /health/ready"];

    private static readonly string[] Reads =
    [
        "GET /", "GET /status", "GET /metrics", "GET /openapi/v1.json", "GET /users/u/recommendations",
        "GET /users/u/ratings", "GET /items/a0/similar", "GET /items/a0", "POST /recommendations",
    ];

    private static readonly string[] Writes = ["POST /events", "POST /ratings"];

    private static readonly string[] Operations =
    [
        "PUT /items/i", "DELETE /items/i", "DELETE /users/u", "POST /refit", "POST /checkpoint", "GET /backup",
        "GET /export",
    ];

    [Fact]
    public async Task EachKeyOpensItsOwnRoutes()
    {
        await using TestApi api =
            await TestApi.Start(api: options => (options.ApiKey, options.ReadKey) = ("full", "read"));
        await api.Trained();
        string password = Convert.ToBase64String(Encoding.UTF8.GetBytes("anyone:full"));

        Assert.Equal("ok 401 401 401", await Outcomes(api));
        Assert.Equal("ok 401 401 401", await Outcomes(api, ("X-Api-Key", "ful")));
        Assert.Equal("ok 401 401 401", await Outcomes(api, ("Authorization", "Basic full")));
        Assert.Equal("ok ok 403 403", await Outcomes(api, ("X-Api-Key", "read")));
        Assert.Equal("ok ok 403 403", await Outcomes(api, ("Authorization", $"Basic {password}")));
        Assert.Equal("ok ok ok ok", await Outcomes(api, ("X-Api-Key", "full")));
        Assert.Equal("ok ok ok ok", await Outcomes(api, ("Authorization", "bearer full")));
    }

    [Fact]
    public async Task WithoutAKeyOnlyThisMachineOperates()
    {
        await using TestApi api = await (await TestApi.Start()).Trained();
        Assert.Equal("ok ok ok ok", await Outcomes(api));
        Assert.Equal("ok ok ok 403", await Outcomes(api, ("Host", "shop.example")));
        Assert.Equal("ok ok ok 403", await Outcomes(api, ("X-Forwarded-For", "192.0.2.1")));
    }

    [Fact]
    public async Task ABodyOverTheLimitIsRefusedWhetherOrNotItsLengthIsTold()
    {
        await using TestApi api = await TestApi.Start(api: options => options.MaxBodyBytes = 100);
        string body = $"[{new string(' ', 99)}]";
        Assert.Equal("The body has 101 bytes, and may have 100.", await api.Refuses(413, "POST /events", body));
        using HttpResponseMessage large = await api.Send("POST /events", new string(' ', 16 << 20));
        Assert.Equal((413, true), ((int)large.StatusCode, large.Headers.ConnectionClose));
        api.Client.DefaultRequestHeaders.TransferEncodingChunked = true;
        await api.Refuses(413, "POST /events", body);
    }

    [Fact]
    public async Task WritesThatPileUpAreRefusedAndQueriesGoOn()
    {
        const string Event = "[{'user': 'u', 'item': 'a', 'mode': 'add'}]";
        TaskCompletionSource stall = new();
        await using (TestApi api = await TestApi.Start(
            options => (options.DataDirectory, options.Disk) = (Folder, Disk), api => api.MaxConcurrentRequests = 1))
        {
            Disk.Gate = stall.Task;
            Task held = api.Record(Event);
            await Disk.Blocked;
            using HttpResponseMessage refused = await api.Send("POST /events", Event);
            using HttpResponseMessage query = await api.Send("POST /recommendations", "{}");
            stall.SetResult();
            await held;

            Assert.Equal((429, TimeSpan.FromSeconds(1)), ((int)refused.StatusCode, refused.Headers.RetryAfter?.Delta));
            Assert.True(query.IsSuccessStatusCode);
        }

        Assert.Equal("a=1", await Recover());
    }

    /// <summary>What becomes of the probes, the reads, the writes and the operations.</summary>
    private static async Task<string> Outcomes(TestApi api, params (string, string)[] headers)
    {
        List<string> outcomes = [];
        foreach (string[] requests in (string[][])[Probes, Reads, Writes, Operations])
        {
            HashSet<string> statuses = [];
            foreach (string request in requests)
            {
                string? json = request[0] != 'P' ? null : requests == Writes ? "[]" : "{}";
                using HttpResponseMessage response = await api.Send(request, json, headers);
                statuses.Add(response.IsSuccessStatusCode ? "ok" : $"{(int)response.StatusCode}");
            }

            outcomes.Add(string.Join('/', statuses));
        }

        return string.Join(' ', outcomes);
    }
}
