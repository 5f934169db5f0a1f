using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace Sublinear.Hosting.Tests.Service;

public sealed class ServiceTests(ServiceTests.Running running) : IClassFixture<ServiceTests.Running>
{
    private HttpClient Client => running.Service.Client;

    [Fact]
    public async Task APostedRatingChangesTheNextAnswer()
    {
        Assert.True((await Get("/users/new/recommendations")).IsFallback);
        using HttpResponseMessage posted =
            await running.Service.PostRatings("""[{"user": "new", "item": "b0", "value": 5}]""");
        Assert.Equal(HttpStatusCode.NoContent, posted.StatusCode);

        Answer answer = await Get("/users/new/recommendations?count=2");
        Assert.False(answer.IsFallback);
        Assert.Equal(["b1", "b2"], answer.Items.Select(item => item.Id));
        Assert.Equal(5.0 * 5 * 4 / 54, answer.Items[0].Score, 1e-6);
        Assert.Equal([new("new", "b0", 5)], await RatingsOf("new"));
    }

    [Fact]
    public async Task SimilarItemsShareATaste() =>
        Assert.Equal(
            ["a1", "a2", "a3"], (await Get("/items/a0/similar?count=3")).Items.Select(item => item.Id).Order());

    [Fact]
    public async Task AnIdMayHoldAnyCharacter()
    {
        Entry[] ratings = [new("a/b%2Fc d?é%", "a0", 1)];
        (await Client.PostAsJsonAsync("/ratings", ratings)).EnsureSuccessStatusCode();
        Assert.Equal(ratings, await RatingsOf(ratings[0].User));
    }

    [Fact]
    public async Task AFullQueueIsAProblemThatSaysWhenToRetry()
    {
        // Removing what is not there keeps the writer busy, and changes nothing.
        Entry[] batch = [.. Enumerable.Repeat(new Entry("u0", "none", 0), 2000)];
        HttpResponseMessage? refused = null;
        for (int round = 0; round < 500 && refused is null; round++)
        {
            var responses = await Task.WhenAll(
                Enumerable.Range(0, 16).Select(_ => Client.PostAsJsonAsync("/ratings", batch)));
            refused = Array.Find(responses, response => !response.IsSuccessStatusCode);
        }

        Assert.Equal(TimeSpan.FromSeconds(1), refused?.Headers.RetryAfter?.Delta);
        await Problem(429, Task.FromResult(refused!));
    }

    [Fact]
    public async Task ItIsHealthy() =>
        Assert.Equal("Healthy", (await Client.GetFromJsonAsync<Health>("/health"))!.Status);

    [Theory]
    [InlineData("""[{"user": "u0", "item": "a0"}]""", "missing member at $[0]")]
    [InlineData("""[{"user": "", "item": "a0", "value": 1}]""", "Rating 0 has no user")]
    [InlineData("""[{"user": "u0", "item": null, "value": 1}]""", "Rating 0 has no item")]
    [InlineData("""[{"user": "u0", "item": "a0", "value": "NaN"}]""", "")]
    [InlineData("""[{"user": "u0", "item": "a0", "value": 1e200}]""", "1e140")]
    [InlineData("""[{"user": "u0", "item": "a0", "value": 1}""", "$")]
    [InlineData("null", "body")]
    public async Task ABadBodyIsAProblemAndChangesNothing(string json, string detail)
    {
        Assert.Contains(detail, await Problem(400, running.Service.PostRatings(json)));
        Assert.Contains(new Entry("u0", "a0", 5), await RatingsOf("u0"));
    }

    [Theory]
    [InlineData("/users/u0/recommendations?count=0", 400)]
    [InlineData("/users/u0/recommendations?count=ten", 400)]
    [InlineData("/items/a0/similar?count=1001", 400)]
    [InlineData("/ratings", 405)]
    [InlineData("/nowhere", 404)]
    public Task ABadQueryIsAProblem(string path, int status) => Problem(status, Client.GetAsync(path));

    [Fact]
    public async Task ABodyThatIsNotJsonIsAProblem() =>
        Assert.Contains("Content-Type", await Problem(415, Client.PostAsync("/ratings", new StringContent("u,i,1"))));

    [Fact]
    public async Task ABodyMayHaveAnyKnownCharset()
    {
        const string Json = """[{"user": "latin", "item": "é", "value": 1}]""";
        await Client.PostAsync("/ratings", new StringContent(Json, Encoding.Latin1, "application/json"));
        Assert.Equal([new("latin", "é", 1)], await RatingsOf("latin"));

        StringContent unknown = new(Json, new MediaTypeHeaderValue("application/json", "none"));
        Assert.Contains("charset", await Problem(415, Client.PostAsync("/ratings", unknown)));
    }

    [Fact]
    public async Task ABodyOverAMebibyteIsAProblem()
    {
        using HttpRequestMessage request = new(HttpMethod.Post, "/ratings");
        request.Content = new StringContent($"[{new string(' ', 1 << 20)}]", null, "application/json");
        request.Headers.ExpectContinue = true;
        await Problem(413, Client.SendAsync(request));
    }

    [Fact]
    public void TheDefaultAddressIsLoopback()
    {
        JsonNode settings = JsonNode.Parse(
            File.ReadAllText(Path.Combine(Repository.Root, "samples", "Service", "appsettings.json")))!;
        Assert.True(new Uri((string)settings["Urls"]!).IsLoopback);
    }

    [Fact]
    public async Task ABadSettingEndsItWithAMessage()
    {
        var failure = await Assert.ThrowsAsync<InvalidOperationException>(
            () => ServiceProcess.Start("Sublinear:Rank=0"));
        Assert.Contains("status 1. The service cannot start. LiveRecommenderOptions.Rank must be", failure.Message);
    }

    [Fact]
    public async Task KillsLoseNoAcknowledgedUpdate()
    {
        KillTrial trial = new(seed: 1);
        await trial.Run(kills: 3);
        Assert.Empty(trial.Faults);
        Assert.NotEqual(0, trial.AcknowledgedUpdates);
    }

    private static async Task<string?> Problem(int status, Task<HttpResponseMessage> call)
    {
        using HttpResponseMessage response = await call;
        Assert.Equal(
            (status, "application/problem+json"),
            ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        return (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"];
    }

    private async Task<Answer> Get(string path) => (await Client.GetFromJsonAsync<Answer>(path))!;

    private async Task<Entry[]> RatingsOf(string user) =>
        (await Client.GetFromJsonAsync<Entry[]>($"/users/{Uri.EscapeDataString(user)}/ratings"))!;

    /// <summary>One service for all the tests, started from a file of ratings.</summary>
    public sealed class Running : IAsyncLifetime
    {
        internal ServiceProcess Service { get; private set; } = null!;

        public async Task InitializeAsync()
        {
            string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.csv");
            var lines = TestHost.Tastes.Select(each => $"{each.User},{each.Item},{each.Value}");
            await File.WriteAllLinesAsync(path, ["user,item,rating", .. lines]);
            Service = await ServiceProcess.Start(
                "Sublinear:Rank=2",
                "Sublinear:MaxPendingUpdates=1",
                "Sublinear:RefitFraction=1e9",
                $"Sublinear:InitialRatingsFile={path}");
            File.Delete(path);
        }

        public Task DisposeAsync()
        {
            Service.Dispose();
            return Task.CompletedTask;
        }
    }
}
