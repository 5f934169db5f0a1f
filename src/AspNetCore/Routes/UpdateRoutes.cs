using Microsoft.AspNetCore.Mvc;
using Sublinear.AspNetCore.Guards;
using Sublinear.Hosting;
using Sublinear.Hosting.State;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Sublinear.AspNetCore.Routes;

/// <summary>The routes that change what is stored. Each answers once its change is on the disk.</summary>
internal sealed class UpdateRoutes(LiveRecommender live)
{
    private const int MostEvents = 10_000;

    private static readonly Refusal Full =
        new(Status429TooManyRequests, "Too many ratings are queued, and none of these was stored.");

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/events", Record).Is(RouteKind.Update, "Stores a batch of events, whole or not at all")
            .Takes<Event[]>().Produces<EventReceipt>();
        api.MapPost("/ratings", Rate).Is(RouteKind.Update, "Sets ratings; the value 0 removes one")
            .Takes<Rating[]>().Produces(Status204NoContent);
        api.MapPut("/items/{item}", Describe).Is(RouteKind.Edit, "Sets an item's categories, and whether it is hidden")
            .Takes<ItemDescription>().Produces(Status204NoContent);
        api.MapDelete("/items/{item}", (HttpRequest request, string item) =>
                Store(request, Changes.EraseItem(request.Id(item, ^1))))
            .Is(RouteKind.Edit, "Erases an item").Produces(Status204NoContent);
        api.MapDelete("/users/{user}", (HttpRequest request, string user) =>
                Store(request, Changes.EraseUser(request.Id(user, ^1))))
            .Is(RouteKind.Edit, "Erases a user").Produces(Status204NoContent);
    }

    private static UserEvent Convert(Event? each, int index, string? batchKey) => each switch
    {
        null => default,
        { Mode: not (EventMode.Set or EventMode.Add) } =>
            throw new BadHttpRequestException($"Event {index} has the mode {each.Mode}; it must be set or add."),
        _ => new(
            each.User, each.Item, each.Value, each.Mode is EventMode.Add, each.Type, InUtc(each.Time),
            each.Key ?? (batchKey is null ? null : $"{batchKey}#{index}")),
    };

    private static DateTimeOffset? InUtc(DateTime? given) =>
        given is { } time ? new(time.Kind is DateTimeKind.Local ? time.ToUniversalTime() : time, default) : null;

    private async Task<IResult> Record(HttpRequest request, [FromHeader(Name = "Idempotency-Key")] string? key)
    {
        Event[] events = await request.ReadBody(Json.Default.EventArray, Examples.Events);
        Requests.Within(events.Length, 0, MostEvents, "number of events");
        Receipt receipt = await live.Engine.TryRecordAsync(
            [.. events.Select((each, index) => Convert(each, index, key is "" ? null : key))],
            request.HttpContext.RequestAborted);
        EventReceipt counts = new(events.Length - receipt.Repeats, receipt.Repeats);
        return receipt.IsStored ? Results.Json(counts, Json.Default.EventReceipt) : Full;
    }

    private async Task<IResult> Rate(HttpRequest request)
    {
        Rating[] ratings = await request.ReadBody(Json.Default.RatingArray, Examples.Ratings);
        return await live.TryUpdateAsync(ratings, request.HttpContext.RequestAborted) ? Results.NoContent() : Full;
    }

    private async Task<IResult> Describe(HttpRequest request, string item)
    {
        ItemDescription given = await request.ReadBody(Json.Default.ItemDescription, Examples.Description);
        return await Store(request, Changes.Describe(request.Id(item, ^1), given.Categories ?? [], given.Hidden));
    }

    /// <summary>
    /// An erasure should get through a flood of events, so it waits its turn. The gate bounds how many do.
    /// </summary>
    private async Task<IResult> Store(HttpRequest request, Change change)
    {
        await live.Engine.SubmitAsync([change], waitForRoom: true, request.HttpContext.RequestAborted);
        return Results.NoContent();
    }
}
