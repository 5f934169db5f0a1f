using Microsoft.AspNetCore.Http.Features;
using Sublinear.AspNetCore.Guards;
using Sublinear.Hosting;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Sublinear.AspNetCore.Routes;

/// <summary>The routes that work on everything that is stored.</summary>
internal sealed class OperatorRoutes(LiveRecommender live)
{
    private const string Binary = "application/octet-stream";
    private const string Csv = "text/csv";

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/refit", (CancellationToken gone) => Done("refit", live.Engine.Refits.RequestAfresh(), gone))
            .Is(RouteKind.Chore, "Trains a model afresh, and answers once it serves").Produces(Status204NoContent);
        api.MapPost("/checkpoint", (CancellationToken gone) =>
                Done("checkpoint", live.Engine.Store?.RequestCheckpoint() ?? Task.FromResult<Exception?>(null), gone))
            .Is(RouteKind.Chore, "Replaces the journal by a checkpoint, and answers once no file holds an erased id")
            .Produces(Status204NoContent);
        api.MapGet("/backup", (HttpResponse response) =>
                Download(response, Binary, "sublinear.backup", live.Engine.WriteBackup))
            .Is(RouteKind.Download, "Everything at one moment, with the model").Produces<Stream>(contentType: Binary);
        api.MapGet("/export", (HttpResponse response) =>
                Download(response, $"{Csv}; charset=utf-8", "ratings.csv", live.Engine.WriteExport))
            .Is(RouteKind.Download, "The ratings at one moment, as CSV").Produces<string>(contentType: Csv);
    }

    private static async Task<IResult> Done(string chore, Task<Exception?> run, CancellationToken gone) =>
        await run.WaitAsync(gone) switch
        {
            null => Results.NoContent(),
            IOException => new Refusal(Status507InsufficientStorage, $"The {chore} cannot be written to the disk."),
            _ => new Refusal(Status500InternalServerError, $"The {chore} failed. The service's log has the cause."),
        };

    /// <summary>The writers block, and a client may be slow, so a download has a thread of its own.</summary>
    private static Task Download(
        HttpResponse response, string contentType, string name, Action<Stream, CancellationToken> write)
    {
        HttpContext context = response.HttpContext;
        context.Features.Get<IHttpBodyControlFeature>()?.AllowSynchronousIO = true;
        (response.ContentType, response.Headers.ContentDisposition) = (contentType, $"attachment; filename={name}");
        return Task.Factory.StartNew(
            () => write(response.Body, context.RequestAborted),
            context.RequestAborted,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }
}
