using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Sublinear.Hosting.Diagnostics;

/// <summary>
/// Unhealthy when the recommender is not running or needs a restart, and degraded while something else fails.
/// </summary>
internal sealed class RecommenderHealthCheck(LiveRecommender recommender) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(recommender.Running is { } engine
            ? Check(engine, context.Registration.FailureStatus)
            : new HealthCheckResult(context.Registration.FailureStatus, "The recommender is not running."));

    private static HealthCheckResult Check(Engine engine, HealthStatus unhealthy)
    {
        Dictionary<string, object> data = new()
        {
            ["ratings"] = engine.Ratings.Count,
            ["pendingUpdates"] = engine.Updates.Pending,
            ["models"] = engine.Refits.Generation,
        };
        if (engine.Store?.Halt is { } halt)
        {
            return new(unhealthy, "Nothing more is stored until a restart.", halt, data);
        }

        return Degraded("update", engine.Updates.Failure)
            ?? Degraded("checkpoint", engine.Store?.Failure)
            ?? Degraded("refit", engine.Refits.Failure)
            ?? HealthCheckResult.Healthy(data: data);

        HealthCheckResult? Degraded(string what, Exception? failure) =>
            failure is null ? null : HealthCheckResult.Degraded($"The last {what} failed.", failure, data);
    }
}
