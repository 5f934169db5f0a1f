using System.Diagnostics;
using Microsoft.AspNetCore.Http.Features;
using Sublinear.AspNetCore.Status;
using Sublinear.Hosting;

namespace Sublinear.AspNetCore.Guards;

/// <summary>
/// Stands before every route: checks the key and the load before a body is read, and words each failure.
/// </summary>
internal sealed class Gate(IOptions<SublinearApiOptions> options, LiveRecommender live, Timeline timeline)
{
    private const int MostChores = 16;
    private const int MostDownloads = 2;

    private readonly Access _access = new(options.Value);
    private readonly long _mostBytes = options.Value.MaxBodyBytes;
    private readonly int _mostRequests = options.Value.MaxConcurrentRequests;
    private readonly int[] _underWay = new int[Enum.GetValues<Lane>().Length];

    public void Guard(EndpointBuilder endpoint)
    {
        RouteKind kind = endpoint.Metadata.OfType<RouteKind>().Single();
        RequestDelegate route = endpoint.RequestDelegate!;
        endpoint.RequestDelegate = async context =>
        {
            context.Response.Headers.XContentTypeOptions = "nosniff";
            Refusal? refusal =
                _access.Check(context, kind.Right) ?? LimitBody(context) ?? await Run(context, kind, route);
            await (refusal?.ExecuteAsync(context) ?? Task.CompletedTask);
        };
    }

    private Refusal? LimitBody(HttpContext context)
    {
        // The server's own limit is then left alone. It discards the rest, so a caller who is still sending can hear.
        if (context.Request.ContentLength is long bytes && bytes > _mostBytes)
        {
            return new(StatusCodes.Status413PayloadTooLarge, $"The body has {bytes} bytes, and may have {_mostBytes}.");
        }

        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = _mostBytes;
        }

        return null;
    }

    private async Task<Refusal?> Run(HttpContext context, RouteKind kind, RequestDelegate route)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            if (Interlocked.Increment(ref _underWay[(int)kind.Lane]) > LimitOf(kind.Lane))
            {
                return new(StatusCodes.Status429TooManyRequests, "Too many such requests are under way.");
            }

            // Going to the back of the thread pool's queue lets the requests that wait there be counted, and refused.
            await Task.Yield();
            await route(context);
            if (kind.IsQuery)
            {
                timeline.NoteQuery(Stopwatch.GetElapsedTime(start));
            }

            // The framework answers so, with no words, when it cannot bind a parameter.
            return context.Response is { StatusCode: StatusCodes.Status400BadRequest, HasStarted: false }
                ? new(StatusCodes.Status400BadRequest, "The count and the offset must be whole numbers.")
                : null;
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested
            && Explain(failure) is { } refusal)
        {
            return refusal;
        }
        finally
        {
            Interlocked.Decrement(ref _underWay[(int)kind.Lane]);
        }
    }

    private int LimitOf(Lane lane) => lane switch
    {
        Lane.Chores => MostChores,
        Lane.Downloads => MostDownloads,
        Lane.Monitoring => int.MaxValue,
        _ => _mostRequests,
    };

    private Refusal? Explain(Exception failure) => failure is InvalidOperationException && live.Running is null
        ? new(StatusCodes.Status503ServiceUnavailable, "The recommender is not running.")
        : Refusal.For(failure);
}
