using OpenTelemetry.Metrics;
using Sublinear.AspNetCore.Guards;
using Sublinear.AspNetCore.Routes;
using Sublinear.AspNetCore.Status;
using Sublinear.Hosting;
using Sublinear.Hosting.Diagnostics;

namespace Sublinear.AspNetCore;

/// <summary>Serves a <see cref="LiveRecommender"/> over HTTP.</summary>
public static class SublinearApi
{
    /// <summary>
    /// Adds what <see cref="MapSublinear"/> needs, the recommender included. To give that its settings, also call
    /// <see cref="SublinearServices.AddSublinearRecommender"/>. A second call only adds its settings.
    /// </summary>
    /// <returns>The builder of the API's options, for instance to bind them to configuration.</returns>
    public static OptionsBuilder<SublinearApiOptions> AddSublinearApi(
        this IServiceCollection services, Action<SublinearApiOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        OptionsBuilder<SublinearApiOptions> options = services.AddOptions<SublinearApiOptions>();
        if (!services.Any(service => service.ServiceType == typeof(Gate)))
        {
            services.AddSublinearRecommender();
            services.AddRouting().AddSingleton<Gate>().AddSingleton<Timeline>();
            services.AddOpenApi(ApiDescription.Name, ApiDescription.Configure);
            services.AddOpenTelemetry().WithMetrics(metrics => metrics
                .AddMeter(Telemetry.MeterName, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
            Validate(options);
        }

        return configure is null ? options : options.Configure(configure);
    }

    /// <summary>
    /// Maps every route of the API, at the root or in a group. It needs no middleware, and changes no other route.
    /// </summary>
    /// <returns>The routes, for conventions such as the app's own authorization.</returns>
    /// <exception cref="InvalidOperationException"><see cref="AddSublinearApi"/> has not been called.</exception>
    /// <exception cref="OptionsValidationException">A setting is out of range.</exception>
    public static IEndpointConventionBuilder MapSublinear(this IEndpointRouteBuilder endpoints)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        IServiceProvider services = endpoints.ServiceProvider;
        Gate gate = services.GetService<Gate>() ?? throw new InvalidOperationException(
            $"Call builder.Services.{nameof(AddSublinearApi)}() before {nameof(MapSublinear)}.");
        var live = services.GetRequiredService<LiveRecommender>();

        RouteGroupBuilder api = endpoints.MapGroup("").WithGroupName(ApiDescription.Name).WithTags("Sublinear");
        new QueryRoutes(live).Map(api);
        new UpdateRoutes(live).Map(api);
        new OperatorRoutes(live).Map(api);
        MonitoringRoutes.Map(api, services.GetRequiredService<Timeline>());
        ((IEndpointConventionBuilder)api).Finally(gate.Guard);
        return api;
    }

    private static void Validate(OptionsBuilder<SublinearApiOptions> options)
    {
        const string Key = "visible ASCII characters, or not set";
        Require(given => IsKey(given.ApiKey), nameof(SublinearApiOptions.ApiKey), Key);
        Require(given => IsKey(given.ReadKey), nameof(SublinearApiOptions.ReadKey), Key);
        Require(
            given => given.ReadKey is null || (given.ApiKey is not null && given.ApiKey != given.ReadKey),
            nameof(SublinearApiOptions.ReadKey),
            "set together with an ApiKey that differs from it");
        Require(given => given.MaxBodyBytes > 0, nameof(SublinearApiOptions.MaxBodyBytes), "at least 1");
        Require(
            given => given.MaxConcurrentRequests > 0, nameof(SublinearApiOptions.MaxConcurrentRequests), "at least 1");
        options.ValidateOnStart();

        static bool IsKey(string? key) =>
            key is null || (key != "" && !key.AsSpan().ContainsAnyExceptInRange('!', '~'));

        void Require(Func<SublinearApiOptions, bool> holds, string setting, string range) =>
            options.Validate(holds, $"{nameof(SublinearApiOptions)}.{setting} must be {range}.");
    }
}
