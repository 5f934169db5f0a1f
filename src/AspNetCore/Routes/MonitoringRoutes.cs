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
        api.MapMethods("/health", [HttpMethods.Get, HttpMethods.Head], HealthOf)
            .Is(RouteKind.Probe, "Whether updates, checkpoints and refits succeed")
            .Produces<Health>().Produces<Health>(Status503ServiceUnavailable);
        api.MapGet("/health/live", () => Results.Ok()).Is(RouteKind.Probe, "Whether the process answers");
        api.MapGet("/health/ready", ReadinessOf).Is(RouteKind.Probe, "Whether it should be sent requests")
            .Produces<Health>().Produces<Health>(Status503ServiceUnavailable);
        api.MapGet("/status", () => Results.Json(timeline.Overview(), Json.Default.Overview))
            .Is(RouteKind.Report, "Latency, freshness and the hit rate, now and over the last hour")
            .Produces<Overview>();
        api.MapGet("/", StatusPage.Answer).Is(RouteKind.Report, "The status page")
            .Produces<string>(contentType: "text/html");
        api.MapGet("/openapi/v1.json", (Delegate)ApiDescription.Answer).Is(RouteKind.Lookup, "This description");
        api.MapPrometheusScrapingEndpoint("/metrics").WithMetadata(RouteKind.Report);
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
