using System.Text;
using Sublinear.Hosting.Tests.Storage;

namespace Sublinear.Hosting.Tests.Api;

public class ErasureTests : StorageTests
{
    private const string Secret = "forget/me";
    private const string InPath = "forget%2Fme";

    [Theory]
    [InlineData(RecommenderMethod.Filter)]
    [InlineData(RecommenderMethod.Projection)]
    public async Task AnErasedIdLeavesTheNextAnswerThenTheFilesAndStaysAway(RecommenderMethod method)
    {
        Rating[] ratings = [.. TestHost.Tastes, new(Secret, "a0", 1), new("u0", Secret, 5), new("u1", Secret, 5)];
        int number;
        await using (TestApi api = await (await StartApi(method)).Trained(ratings))
        {
            await api.Record($"[{{'user': '{Secret}', 'item': '{Secret}', 'key': '{Secret}'}}]");
            await api.Do($"PUT /items/{InPath}", $"{{'categories': ['{Secret}']}}");
            await api.Do("PUT /items/last", "{}");
            await api.Do("POST /checkpoint");
            Assert.Contains(Secret, (await api.Ask("{'user': 'u2'}")).Ids);
            number = api.Live.IndexOfItem("last");

            await api.Do($"DELETE /users/{InPath}");
            await api.Do($"DELETE /items/{InPath}");
            await AssertGone(api);
            Assert.False(Holds(await api.Client.GetByteArrayAsync("/backup")));
        }

        for (int life = 0; life < 2; life++)
        {
            await using TestApi api = await StartApi(method);
            await AssertGone(api);
            Assert.Equal((life == 0, number), (IsOnDisk(), api.Live.IndexOfItem("last")));
            await api.Do("POST /checkpoint");
        }
    }

    [Fact]
    public async Task ACheckpointFollowsWithinAMinute()
    {
        using TestHost host = await Start();
        using var checkpoints = host.Collect<double>("sublinear.checkpoint.duration");
        await host.Live.UpdateAsync([new(Secret, "a", 1)]);
        await host.Live.EraseUserAsync(Secret);
        Assert.True(IsOnDisk());

        host.Clock.Advance(TimeSpan.FromMinutes(1));
        await TestHost.WaitFor(checkpoints, 1);
        Assert.False(IsOnDisk());
    }

    [Fact]
    public async Task AnIdThatComesBackStartsAfreshButARetryDoesNotBringItBack()
    {
        const string Event = "[{'user': '..', 'item': 'a0', 'mode': 'add', 'key': 'k'}]";
        await using TestApi api = await (await TestApi.Start()).Trained();
        await api.Record(Event);
        await api.Do("DELETE /users/-?id=..");
        await api.Record(Event);
        Assert.Empty(api.Live.RatingsOf(".."));

        await api.Live.EraseItemAsync("a1");
        await api.Live.UpdateAsync([.. Enumerable.Range(0, 99).Select(user => new Rating($"u{user}", "a1", 9))]);
        await api.Live.RefitAsync();
        Assert.Equal(["a1"], (await api.Ask("{'count': 1}")).Ids);
        Assert.Equal(40 - 6 + 99, api.Live.Count);
    }

    [Fact]
    public async Task AnIdInTheQueryCountsOnlyAloneAndInPlaceOfADash()
    {
        await using TestApi api = await TestApi.Start();
        await api.Live.UpdateAsync([new("ann", "a", 1), new("bob", "a", 1), new("-", "a", 1)]);
        await api.Do("DELETE /users/ann?id=bob");
        Assert.Contains("There are 2 ids", await api.Refuses(400, "DELETE /users/-?id=bob&id=ann"));
        Assert.Equal("user,item,rating\n'-,a,1\nbob,a,1\n", await api.Client.GetStringAsync("/export"));
    }

    [Fact]
    public async Task ErasingEverythingLeavesEmptyAnswers()
    {
        await using TestApi api = await (await TestApi.Start()).Trained([new("u", "a", 1)]);
        await api.Do("DELETE /items/a");
        await api.Do("POST /refit");
        Assert.Empty((await api.Ask("{'user': 'u'}")).Items);
        Assert.Equal("user,item,rating\n", await api.Client.GetStringAsync("/export"));
    }

    private static bool Holds(byte[] bytes) => bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes(Secret)) >= 0
        || bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes(Secret)) >= 0;

    private static async Task AssertGone(TestApi api)
    {
        string[] questions = ["{}", "{'user': 'u2'}", "{'user': 'u0', 'includeSeen': true, 'explain': true}"];
        foreach (string question in questions)
        {
            Assert.DoesNotContain(
                "forget", await (await api.Do("POST /recommendations", question)).ReadAsStringAsync());
        }

        Assert.Equal(8, (await api.Ask("{'count': 8}")).Items.Length);
        Assert.True((await api.Ask($"{{'user': '{Secret}', 'items': ['{Secret}']}}")).IsFallback);
        Assert.Equal((0, 40), ((await api.History(InPath)).Length, api.Live.Count));
        Assert.DoesNotContain(Secret, await api.Client.GetStringAsync("/export"));
        await api.Refuses(404, $"GET /items/{InPath}");
    }

    private Task<TestApi> StartApi(RecommenderMethod method) =>
        TestApi.Start(options => (options.DataDirectory, options.Method) = (Folder, method));

    private bool IsOnDisk() => Segments.Append(Checkpoint).Select(ReadShared).Any(Holds);

    private static byte[] ReadShared(string path)
    {
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }
}
