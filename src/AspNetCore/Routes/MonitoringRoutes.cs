using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Sublinear.AspNetCore.Guards;
using Sublinear.AspNetCore.Status;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Sublinear.AspNetCore.Routes;

/// <summary>The routes that tell of the service itself.</summary>
internal static class MonitoringRoutes
{
    private const string Check = "sublinear";

    public static void Map(IEndpointRouteBuilder api, Timeline timeline)
    {
        MapProbe(api, "/health", HealthOf, "Whether updates, checkpoints and refits succeed")
            .Produces<Health>().Produces<Health>(Status503ServiceUnavailable);
        MapProbe(api, "/health/live", () => Results.Ok(), "Whether the process answers");
        MapProbe(api, "/health/ready", ReadinessOf, "Whether it should be sent requests")
            .Produces<Health>().Produces<Health>(Status503ServiceUnavailable);
        api.MapGet("/status", () => Results.Json(timeline.Overview(), Json.Default.Overview))
            .Is(RouteKind.Report, "Latency, freshness and the hit rate, now and over the last hour")
            .Produces<Overview>();
        api.MapGet("/", StatusPage.Answer).Is(RouteKind.Report, "The status page")
            .Produces<string>(contentType: "text/html");
        api.MapGet("/openapi/v1.json", (Delegate)ApiDescription.Answer).Is(RouteKind.Lookup, "This description");
        api.MapPrometheusScrapingEndpoint("/metrics").WithMetadata(RouteKind.Report);
    }

    /// <summary>Load balancers also probe with HEAD and OPTIONS, so any method is answered.</summary>
    private static RouteHandlerBuilder MapProbe(IEndpointRouteBuilder api, string path, Delegate probe, string summary)
    {
        api.Map(path, probe).WithMetadata(RouteKind.Probe).ExcludeFromDescription();
        return api.MapGet(path, probe).Is(RouteKind.Probe, summary);
    }

    private static async Task<IResult> HealthOf(HealthCheckService checks, HttpResponse response)
    {
        HealthReportEntry entry = (await checks.CheckHealthAsync(check => check.Name == Check)).Entries[Check];
        var counts = entry.Data.ToDictionary(pair => pair.Key, pair => (long)pair.Value);
        response.Headers.CacheControl = "no-store";
        return Results.Json(
            new Health($"{entry.Status}", entry.Description, counts),
            Json.Default.Health,
            statusCode: entry.Status is HealthStatus.Unhealthy ? Status503ServiceUnavailable : Status200OK);
    }

    private static async Task<IResult> ReadinessOf(
        HealthCheckService checks, IHostApplicationLifetime lifetime, HttpResponse response) =>
        lifetime.ApplicationStopping.IsCancellationRequested
            ? new Refusal(Status503ServiceUnavailable, "The service is stopping.")
            : await HealthOf(checks, response);
}
