using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Sublinear.AspNetCore;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Tests.Examples;

public sealed class HostingExamples : IDisposable
{
    public void Dispose() => Directory.Delete("service-data", recursive: true);

    [Fact]
    public async Task RegisterUpdateAndRecommend()
    {
        HostApplicationBuilder builder = Host.CreateApplicationBuilder();
        builder.Services.AddSublinearRecommender(options => options.DataDirectory = "service-data")
            .BindConfiguration("Sublinear");
        using IHost host = builder.Build();
        await host.StartAsync();

        LiveRecommender live = host.Services.GetRequiredService<LiveRecommender>();
        await live.UpdateAsync([new("ann", "Alien", 5), new("ann", "Brazil", 4), new("bob", "Alien", 5)]);
        await live.RefitAsync();
        Recommendations top = live.Top("bob", count: 10);

        Assert.Equal("Brazil", Assert.Single(top).Id);
        await host.StopAsync();
    }

    [Fact]
    public async Task MapTheApi()
    {
        await using RunningProgram program = await RunningProgram.Start(
            () => Program(["--urls=http://127.0.0.1:0", "--ApiKey=secret", "--Logging:LogLevel:Default=None"]));

        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = program.Address };
        Assert.Equal(404, (int)(await client.GetAsync("/")).StatusCode);
        Assert.Equal(401, (int)(await client.GetAsync("/recommender/metrics")).StatusCode);
        client.DefaultRequestHeaders.Add("X-Api-Key", "secret");
        Assert.Contains("sublinear_ratings", await client.GetStringAsync("/recommender/metrics"));
        Assert.False(program.HasExited);

        static async Task Program(string[] args)
        {
            WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
            builder.Services.AddSublinearRecommender(options => options.DataDirectory = "service-data");
            builder.Services.AddSublinearApi(options => options.ApiKey = builder.Configuration["ApiKey"]);
            WebApplication app = builder.Build();
            app.MapGroup("/recommender").MapSublinear();
            await app.RunAsync();
        }
    }
}
