using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Sublinear.AspNetCore;
using Sublinear.Hosting.Tests.Service;

namespace Sublinear.Hosting.Tests.Api;

/// <summary>
/// The API in a bare app on loopback, with a clock that stands still, and no refit that a test does not ask for.
/// </summary>
internal sealed class TestApi(WebApplication app, FakeTimeProvider clock) : IAsyncDisposable
{
    public HttpClient Client { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };

    public FakeTimeProvider Clock => clock;

    public LiveRecommender Live => app.Services.GetRequiredService<LiveRecommender>();

    public static async Task<TestApi> Start(
        Action<LiveRecommenderOptions>? recommender = null, Action<SublinearApiOptions>? api = null, string prefix = "")
    {
        FakeTimeProvider clock = new(new(2026, 1, 1, 0, 0, 0, default));
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(ServiceProcess.AnyPort);
        builder.Services.AddSingleton<TimeProvider>(clock).AddSublinearApi(api);
        builder.Services.AddSublinearRecommender(options =>
            (options.RefitFraction, options.RefitInterval) = (double.PositiveInfinity, Timeout.InfiniteTimeSpan));
        builder.Services.AddSublinearRecommender(recommender);
        WebApplication app = builder.Build();
        app.MapGroup(prefix).MapSublinear();
        await app.StartAsync();
        return new(app, clock);
    }

    /// <summary>Stores ratings, by default two tastes, and refits.</summary>
    public async Task<TestApi> Trained(IReadOnlyList<Rating>? ratings = null)
    {
        await Live.UpdateAsync(ratings ?? TestHost.Tastes);
        await Live.RefitAsync();
        return this;
    }

    /// <summary>Sends a request such as "POST /events", with JSON in which ' stands for a quote.</summary>
    public Task<HttpResponseMessage> Send(string request, string? json = null, params (string, string)[] headers)
    {
        HttpRequestMessage message = new(new(request.Split(' ')[0]), request.Split(' ', 2)[1])
        {
            Content = json is null ? null : new StringContent(json.Replace('\'', '"'), null, "application/json"),
        };
        Array.ForEach(headers, header => message.Headers.Add(header.Item1, header.Item2));
        return Client.SendAsync(message);
    }

    /// <summary>Sends a request that must succeed.</summary>
    public async Task<HttpContent> Do(string request, string? json = null, params (string, string)[] headers)
    {
        HttpResponseMessage response = await Send(request, json, headers);
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        return response.Content;
    }

    /// <summary>Sends a request that must get problem details with this status, and returns their words.</summary>
    public async Task<string> Refuses(int status, string request, string? json = null)
    {
        using HttpResponseMessage response = await Send(request, json);
        Assert.Equal(
            (status, "application/problem+json"),
            ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        return (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]!;
    }

    public async Task<Answer> Ask(string json) =>
        (await (await Do("POST /recommendations", json)).ReadFromJsonAsync<Answer>())!;

    public async Task<Service.Receipt?> Record(string json, params (string, string)[] headers) =>
        await (await Do("POST /events", json, headers)).ReadFromJsonAsync<Service.Receipt>();

    /// <summary>A user's history, newest first, as "item=value" and then any type and time.</summary>
    public async Task<string[]> History(string user) =>
    [
        .. from each in (await Client.GetFromJsonAsync<JsonArray>($"/users/{user}/ratings"))!
           select $"{each["item"]}={each["value"]} {each["type"]} {each["time"]}".TrimEnd(),
    ];

    /// <summary>Waits for something that happens in the background.</summary>
    public static async Task Until(Func<bool> holds)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));
        while (!holds())
        {
            await Task.Delay(10, patience.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
