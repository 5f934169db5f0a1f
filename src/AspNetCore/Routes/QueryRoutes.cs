using Sublinear.AspNetCore.Guards;
using Sublinear.Hosting;
using Sublinear.Hosting.Models;
using Sublinear.Hosting.State;
using Sublinear.Recommendation;
using static Sublinear.AspNetCore.Routes.Requests;

namespace Sublinear.AspNetCore.Routes;

/// <summary>The routes that read.</summary>
internal sealed class QueryRoutes(LiveRecommender live)
{
    private const int MostItems = 1000;
    private const int MostExplained = 100;
    private const int MostListed = 10_000;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/recommendations", Ask)
            .Is(RouteKind.Query, "The best items for a user, a session or both, with filters")
            .Takes<Question>().Produces<Answer>();
        api.MapGet("/users/{user}/recommendations", TopOf).Is(RouteKind.Query, "A user's best items")
            .Produces<Answer>();
        api.MapGet("/items/{item}/similar", SimilarTo).Is(RouteKind.Query, "The items most like one")
            .Produces<Answer>();
        api.MapGet("/users/{user}/ratings", RatingsOf).Is(RouteKind.Lookup, "A user's history")
            .Produces<StoredRating[]>();
        api.MapGet("/items/{item}", DescriptionOf)
            .Is(RouteKind.Lookup, "An item's categories, and whether it is hidden")
            .Produces<ItemDescription>().ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static Query Page(int? count, int? offset) => new(Within(count ?? DefaultCount, 1, MostItems, "count"))
    {
        Offset = Within(offset ?? 0, 0, MostListed, "offset"),
    };

    private static IResult Answer(Recommendations found, Func<ScoredItem, ScoredItem[]>? reasonsFor = null)
    {
        Item[] items = [.. found.Select(item => new Item(item.Id!, item.Score, Reasons(reasonsFor?.Invoke(item))))];
        return Results.Json(new Answer(items, found.IsFallback), Json.Default.Answer);

        static Reason[]? Reasons(ScoredItem[]? parts) =>
            parts?.Select(part => new Reason(part.Id!, part.Score)).ToArray();
    }

    private static string[]? Checked(string[]? texts, int most, string name)
    {
        Within(texts?.Length ?? 0, 0, most, $"length of '{name}'");
        return texts?.All(text => text is { Length: > 0 and <= Changes.LongestId }) != false
            ? texts
            : throw new BadHttpRequestException($"An id in '{name}' must have 1 to {Changes.LongestId} characters.");
    }

    private async Task<IResult> Ask(HttpRequest request)
    {
        Question question = await request.ReadBody(Json.Default.Question, Examples.Question);
        Checked(question.User is null ? null : [question.User], 1, "user");
        Within(question.Explain ? question.Count : 1, 1, MostExplained, "count of explained items");
        Query query = Page(question.Count, question.Offset) with
        {
            Filter = new()
            {
                Allow = Numbers(Checked(question.Allow, MostListed, "allow")),
                Deny = Numbers(Checked(question.Deny, MostListed, "deny")),
                IncludeSeen = question.IncludeSeen,
            },
            Categories = Checked(question.Categories, Changes.MostCategories, "categories") is [_, ..] categories
                ? [.. categories]
                : null,
        };
        (Recommendations top, Func<ScoredItem, ScoredItem[]> reasonsFor) =
            live.Engine.Top(question.User, Numbers(Checked(question.Items, MostItems, "items")), query);
        return Answer(top, question.Explain ? reasonsFor : null);
    }

    /// <summary>The numbers of those of the items that are known.</summary>
    private HashSet<int>? Numbers(string[]? ids) => ids?.Select(live.IndexOfItem).Where(item => item >= 0).ToHashSet();

    private IResult TopOf(HttpRequest request, string user, int? count, int? offset) =>
        Answer(live.Engine.Top(request.Id(user, ^2), session: null, Page(count, offset)).Items);

    private IResult SimilarTo(HttpRequest request, string item, int? count, int? offset) =>
        Answer(live.Engine.Similar(request.Id(item, ^2), Page(count, offset)));

    private IResult RatingsOf(HttpRequest request, string user)
    {
        IEnumerable<StoredRating> ratings =
            from each in live.Engine.Ratings.RatingsOf(request.Id(user, ^2))
            orderby each.Time descending
            select new StoredRating(each.Rating.User, each.Rating.Item, each.Rating.Value, each.Type, each.Time);
        return Results.Json(ratings.ToArray(), Json.Default.StoredRatingArray);
    }

    private IResult DescriptionOf(HttpRequest request, string item) =>
        live.IndexOfItem(request.Id(item, ^1)) is >= 0 and int number
            && live.Engine.Ratings.Catalogue[number] is var known
            ? Results.Json(new ItemDescription(known.Categories, known.IsHidden), Json.Default.ItemDescription)
            : new Refusal(StatusCodes.Status404NotFound, "No item has this id.");
}
