using Sublinear.Hosting.Tests.Storage;

namespace Sublinear.Hosting.Tests.Api;

public class RestoreTests : StorageTests
{
    private static readonly string[] OddIds =
        ["=1+1", "'=1+1", "'", "@home", "-5", "a,b", "say \"hi\"", "two\nlines", "0700", "700", "é", "#1", "NA"];

    private string Copy => Path.Combine(Folder, "copy");

    [Theory]
    [InlineData(RecommenderMethod.Filter)]
    [InlineData(RecommenderMethod.Projection)]
    public async Task ABackupRestoresTheSameAnswersEvenOfAStaleModel(RecommenderMethod method)
    {
        const string Event = "[{'user': '1', 'item': 'late', 'type': 'view', 'mode': 'add', 'key': 'k'}]";
        await using TestApi api = await (await TestApi.Start(options => options.Method = method)).Trained(Ratings(1));
        await api.Live.UpdateAsync(Ratings(2)[..300]);
        await api.Record(Event);
        await api.Do("PUT /items/3", "{'hidden': true}");
        await api.Do("DELETE /items/4");
        await File.WriteAllBytesAsync(Copy, await api.Client.GetByteArrayAsync("/backup"));

        await using TestApi restored = await TestApi.Start(options =>
            (options.Method, options.InitialRatingsFile, options.DataDirectory) = (method, Copy, Folder));
        Assert.Equal(await Answers(api), await Answers(restored));
        Assert.Equal(303, restored.Live.Engine.Refits.StaleUpdates);
        Assert.Equal(await api.History("1"), await restored.History("1"));
        Assert.Equal(1, (await restored.Record(Event))!.Duplicates);
    }

    [Fact]
    public async Task ABackupThatWasCutShortIsRefused()
    {
        await using TestApi api = await (await TestApi.Start()).Trained();
        await File.WriteAllBytesAsync(Copy, (await api.Client.GetByteArrayAsync("/backup"))[..^1]);
        await Assert.ThrowsAsync<InvalidDataException>(() => Start(options => options.InitialRatingsFile = Copy));
        Assert.False(File.Exists(Checkpoint));
    }

    [Fact]
    public async Task AnExportStartsNoFormulaAndTrainsToTheSameAnswers()
    {
        Rating[] odd = [.. OddIds.Select((id, n) => new Rating(id, OddIds[^(n + 1)], 0.1 * (n + 1)))];
        await using TestApi api = await (await TestApi.Start()).Trained([.. odd, .. Ratings(1)]);
        await api.Do("DELETE /users/2");
        await api.Do("POST /refit");
        Assert.NotNull(api.Live.Engine.Refits.Current!.Filter!.ValidationRecall);
        string csv = await api.Client.GetStringAsync("/export");
        await File.WriteAllTextAsync(Copy, csv);

        await using TestApi restored = await TestApi.Start(options => options.InitialRatingsFile = Copy);
        Assert.DoesNotMatch("(?m)(^|,)\"?[=@]", csv);
        Assert.Equal(odd, OddIds.SelectMany(restored.Live.RatingsOf));
        Assert.Equal(await Answers(api), await Answers(restored));
    }

    [Fact]
    public async Task AnExportGivesBackEveryIdAsItWas()
    {
        const string Letters = "a'%=-# \u00a0\ufeff\t\r\n\0\u001a\"\\,;:|é";
        Random random = new(1);
        string[] ids = [.. Enumerable.Range(0, 5000).Select(n => random.GetString(Letters, 1 + (n % 4))).Distinct()];
        Rating[] ratings = [.. ids.Select((id, n) => new Rating(id, n % 2 == 0 ? "1" : "1.0", 1))];
        await using TestApi api = await TestApi.Start();
        await api.Live.UpdateAsync(ratings);
        await File.WriteAllBytesAsync(Copy, await api.Client.GetByteArrayAsync("/export"));

        using TestHost restored = await Start(options => (options.InitialRatingsFile, options.Rank) = (Copy, 1));
        Assert.Equal(ratings, ids.SelectMany(restored.Live.RatingsOf));
    }

    [Theory]
    [InlineData("user,item,rating\n", "")]
    [InlineData("user,item,rating\nu,'=a,5\n", "=a=5")]
    [InlineData("user,item,rating\nu,'=a,5\nu,=a,4\n", "'=a=5 =a=4")]
    public async Task AnExportIsReadWhateverWeightsEventsHave(string csv, string row)
    {
        await File.WriteAllTextAsync(Copy, csv);
        using TestHost host = await Start(options => (options.InitialRatingsFile, options.Reading) =
            (Copy, new() { EventWeights = new Dictionary<string, double> { ["buy"] = 2 } }));
        Assert.Equal(row.Split(' ').Order(), host.Row("u").Split(' ').Order());
    }

    /// <summary>Enough for a filter to choose its parameters, in no order.</summary>
    private static Rating[] Ratings(int seed)
    {
        Random random = new(seed);
        return
        [
            .. from user in Enumerable.Range(0, 2000).Select(_ => random.Next(100))
               select new Rating($"{user}", $"{(user / 10 * 10) + random.Next(40)}", random.Next(1, 6)),
        ];
    }

    private static Task<string[]> Answers(TestApi api) => Task.WhenAll(
        Enumerable.Range(0, 20).Select(user => api.Client.GetStringAsync($"/users/{user}/recommendations?count=30")));
}
