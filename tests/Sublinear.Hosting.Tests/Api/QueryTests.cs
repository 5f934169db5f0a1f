using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Sublinear.Hosting.Tests.Service;

namespace Sublinear.Hosting.Tests.Api;

public sealed class QueryTests(QueryTests.Shop shop) : IClassFixture<QueryTests.Shop>
{
    [Theory]
    [InlineData("'user': 'new'", "a1 a2")]
    [InlineData("'user': 'new', 'includeSeen': true, 'allow': ['a0', 'a3', 'unknown']", "a0")]
    [InlineData("'user': 'new', 'deny': ['a1', 'b0', 'b1', 'b2']", "a2 b3")]
    [InlineData("'user': 'new', 'allow': []", "")]
    [InlineData("'user': 'new', 'categories': ['tea', 'none']", "a2 b1")]
    [InlineData("'user': 'new', 'categories': ['tea', 'jam'], 'deny': ['a2']", "b1 b2")]
    [InlineData("'user': 'new', 'items': ['a0', 'a1'], 'allow': ['a0', 'a1', 'a2']", "a2")]
    [InlineData("'items': ['b0', 'b2', 'b0', 'unknown']", "b1 b3")]
    public async Task AnItemMustPassEveryConditionAndNotBeHidden(string members, string ids)
    {
        Answer answer = await shop.Api.Ask($"{{{members}, 'count': 2}}");
        Assert.Equal((ids, false), (string.Join(' ', answer.Ids.Order()), answer.IsFallback));
    }

    [Theory]
    [InlineData("{'count': 4}")]
    [InlineData("{'user': 'nobody', 'items': ['unknown'], 'count': 4, 'explain': true}")]
    public async Task AStrangerGetsTheMostRatedItemsThatAreNotHidden(string json)
    {
        Answer answer = await shop.Api.Ask(json);
        Assert.True(answer.IsFallback);
        Assert.Equal(["a0", "a1", "a2", "b0"], answer.Ids);
    }

    [Fact]
    public async Task AHiddenItemIsInNoAnswerAndItsDescriptionReadsBack()
    {
        Assert.DoesNotContain("a3", (await shop.Api.Client.GetFromJsonAsync<Answer>("/items/a0/similar"))!.Ids);
        Assert.DoesNotContain(shop.Api.Live.Top("new", 9), item => item.Id == "a3");
        Assert.Equal("""{"categories":["tea"],"hidden":true}""", await shop.Api.Client.GetStringAsync("/items/a3"));
        await shop.Api.Refuses(404, "GET /items/unknown");
    }

    [Fact]
    public async Task TheReasonsAreTheSessionsItemsAndAddUpToTheScore()
    {
        Scored best = (await shop.Api.Ask("{'items': ['b0', 'b1'], 'explain': true}")).Items[0];
        Assert.Equal(["b0", "b1"], best.Because!.Select(reason => reason.Id).Order());
        Assert.Equal(best.Score, best.Because!.Sum(reason => reason.Score), 1e-6);
    }

    [Theory]
    [InlineData("POST /recommendations", "{'count': 0}", "The count is 0, and must be from 1 to 1000")]
    [InlineData("POST /recommendations", "{'offset': 10001}", "The offset is 10001")]
    [InlineData("POST /recommendations", "{'count': 101, 'explain': true}", "explained items is 101")]
    [InlineData("POST /recommendations", "{'items': [null]}", "An id in 'items'")]
    [InlineData("POST /recommendations", "{'user': ''}", "An id in 'user'")]
    [InlineData("POST /recommendations", "{'denied': []}", "denied")]
    [InlineData("GET /users/u/recommendations?offset=x", null, "whole numbers")]
    [InlineData("PUT /items/a0", "{'categories': ['a\\nb']}", "Category 0")]
    [InlineData("DELETE /users/-?id=", null, "The user has 0 characters")]
    public async Task ABadRequestSaysWhatWouldWork(string request, string? json, string fault) =>
        Assert.Contains(fault, await shop.Api.Refuses(400, request, json));

    [Fact]
    public async Task EveryRouteIsDescribed()
    {
        JsonNode document = (await shop.Api.Client.GetFromJsonAsync<JsonNode>("/openapi/v1.json"))!;
        string[] operations =
        [
            .. from path in document["paths"]!.AsObject()
               from method in path.Value!.AsObject()
               select $"{method.Key} {path.Key}",
        ];
        string[] expected =
        [
            "post /events", "post /ratings", "post /recommendations", "put /items/{item}", "delete /items/{item}",
            "delete /users/{user}", "get /users/{user}/recommendations", "post /refit", "post /checkpoint",
            "get /backup", "get /export", "get /health/live", "get /health/ready", "get /status", "get /metrics",
        ];
        Assert.Empty(expected.Except(operations));
        Assert.Equal("number", (string?)document["components"]!["schemas"]!["Item"]!["properties"]!["score"]!["type"]);
        Assert.NotNull(document["paths"]!["/events"]!["post"]!["responses"]!["default"]);
        Assert.Equal(
            ["user", "item", "type", "time", "value", "mode", "key"],
            document["components"]!["schemas"]!["Event"]!["properties"]!.AsObject().Select(member => member.Key));
    }

    [Theory]
    [InlineData("/status", "Overview")]
    [InlineData("/health", "Health")]
    public async Task AnAnswerHasEveryMemberThatIsDescribedEvenIfItIsNull(string path, string schema)
    {
        await using TestApi idle = await TestApi.Start();
        JsonNode document = (await idle.Client.GetFromJsonAsync<JsonNode>("/openapi/v1.json"))!;
        Assert.Equal(
            document["components"]!["schemas"]![schema]!["required"]!.AsArray().GetValues<string>(),
            (await idle.Client.GetFromJsonAsync<JsonObject>(path))!.Select(member => member.Key));
    }

    [Theory]
    [InlineData("POST /events")]
    [InlineData("POST /ratings")]
    [InlineData("POST /recommendations")]
    [InlineData("PUT /items/i")]
    public async Task TheBodyThatARefusalShowsWorks(string request)
    {
        await using TestApi api = await TestApi.Start();
        await api.Do(request, (await api.Refuses(400, request, "7")).Split("This would work: ")[1]);
    }

    /// <summary>Two tastes, a user "new" who has only a0, some categories, and the hidden item a3.</summary>
    public sealed class Shop : IAsyncLifetime
    {
        internal TestApi Api { get; private set; } = null!;

        public async Task InitializeAsync()
        {
            Api = await (await TestApi.Start()).Trained();
            await Api.Record("[{'user': 'new', 'item': 'a0'}]");
            await Api.Do("PUT /items/a1", "{'hidden': true}");
            await Api.Do("PUT /items/a1", "{}");
            await Api.Do("PUT /items/a2", "{'categories': ['tea']}");
            await Api.Do("PUT /items/a3", "{'categories': ['tea'], 'hidden': true}");
            await Api.Do("PUT /items/b1", "{'categories': ['cake', 'tea']}");
            await Api.Do("PUT /items/b2", "{'categories': ['jam']}");
        }

        public async Task DisposeAsync() => await Api.DisposeAsync();
    }
}
