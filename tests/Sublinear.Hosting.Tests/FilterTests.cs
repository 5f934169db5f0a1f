using Sublinear.Hosting.Models;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Tests;

public class FilterTests
{
    [Theory]
    [InlineData(20, null, null, true)]
    [InlineData(2, null, null, false)]
    [InlineData(20, 100, null, false)]
    [InlineData(2, 100, RecommenderMethod.Filter, true)]
    [InlineData(20, null, RecommenderMethod.Projection, false)]
    public async Task TheFilterServesUnlessAProjectionIsAskedFor(
        int rank, int? rows, RecommenderMethod? method, bool isFilter)
    {
        using TestHost host =
            await TestHost.Start(options => (options.Rank, options.SampleRows, options.Method) = (rank, rows, method));
        await host.Live.UpdateAsync(TestHost.Tastes);
        await host.Live.RefitAsync();
        Assert.Equal(isFilter, host.Events.Contains("RefittedFilter"));
        Assert.Equal(Math.Min(rank, 8), host.Live.Model!.Rank);
    }

    [Fact]
    public async Task ItAnswersAsTheLibraryDoesWhateverOrderTheRatingsCameIn()
    {
        Rating[] ratings = Overlapping(users: 30, each: 6);
        new Random(1).Shuffle(ratings);
        using TestHost host = await Trained(ratings);
        using DynamicMatrix matrix = new();
        Array.ForEach(ratings, each => matrix.Set(int.Parse(each.User, null), int.Parse(each.Item, null), each.Value));
        Recommender library = new(matrix, FilterModel.Train(matrix));

        Recommendations top = host.Live.Top("7", 5);
        Assert.Equal(library.Top(7, 5).Select(item => $"{item.Item}"), top.Select(item => item.Id));
        Assert.Equal(library.Top(7, 5)[0].Score, top[0].Score, 1e-6);
        Assert.All(top, item => Assert.Equal(host.Live.IndexOfItem(item.Id!), item.Item));
    }

    [Fact]
    public async Task ABackgroundRefitKeepsTheParametersUntilTheRatingsHaveDoubled()
    {
        using TestHost host = await Trained(Overlapping(users: 30, each: 6));
        using var refits = host.Collect<double>("sublinear.refit.duration");
        List<int> ranks = [];
        foreach (int users in (int[])[50, 64])
        {
            await host.Live.UpdateAsync(Overlapping(users, each: 6));
            host.Clock.Advance(TimeSpan.FromMinutes(1));
            await TestHost.WaitFor(refits, ranks.Count + 1);
            ranks.Add(host.Live.Engine.Refits.Current!.Filter!.Parameters.Rank);
        }

        // With too few ratings to choose by, the rank is an eighth of the users.
        Assert.Equal([30 / 8, 64 / 8], ranks);
    }

    [SkippableFact]
    public async Task OnMovieLensPagesMakeOneRankingAndRecallSurvivesWildValuesAndRefits()
    {
        MatrixData data = MatrixFile.Read(Repository.Data("movielens/ratings.csv"));
        var split = Holdout.AtRandom(data.Matrix);
        using TestHost host = await Trained([.. Entries(split.Training)]);
        Engine engine = host.Live.Engine;
        IEnumerable<ScoredItem> pages = Enumerable.Range(0, 10)
            .SelectMany(page => engine.Top("1", null, new Query(35) { Offset = 35 * page }).Items);
        Assert.Equal(host.Live.Top("1", 350), pages.DistinctBy(item => item.Id));
        Assert.Equal(pages.OrderByDescending(item => item.Score), pages);

        double before = Recall();
        await host.Live.UpdateAsync([.. data.RowIds!.Take(20).Select(user => new Rating(user, "spam", 1000))]);
        await host.Live.RefitAsync();
        Assert.InRange(Recall() / before, 0.99, 1.02);

        // A background refit follows the last model, and must take in a tenth of the ratings as well as a fresh one.
        Rating[] late = [.. Entries(split.Training).Where((_, at) => at % 10 == 0)];
        await host.Live.UpdateAsync([.. late.Select(rating => rating with { Value = 0 })]);
        await host.Live.RefitAsync();
        using var refits = host.Collect<double>("sublinear.refit.duration");
        await host.Live.UpdateAsync(late);
        host.Clock.Advance(TimeSpan.FromMinutes(1));
        await TestHost.WaitFor(refits, 1);
        Assert.InRange(Recall() / before, 0.98, 1.02);

        double Recall() => Entries(split.Test).GroupBy(rating => rating.User).Skip(20).Average(user =>
            user.Join(host.Live.Top(user.Key, 20), each => each.Item, item => item.Id, (_, _) => 1.0).Sum()
                / user.Count());

        IEnumerable<Rating> Entries(CsrMatrix matrix) =>
            from user in Enumerable.Range(0, matrix.Rows)
            from item in matrix.RowIndices(user).ToArray()
            select new Rating(data.RowIds![user], data.ColumnIds![item], matrix[user, item]);
    }

    /// <summary>Each user has a run of items that starts at their own number.</summary>
    private static Rating[] Overlapping(int users, int each) =>
    [
        .. from user in Enumerable.Range(0, users)
           from item in Enumerable.Range(user, each)
           select new Rating($"{user}", $"{item}", 1),
    ];

    private static async Task<TestHost> Trained(Rating[] ratings)
    {
        TestHost host = await TestHost.Start(options => options.Method = RecommenderMethod.Filter);
        await host.Live.UpdateAsync(ratings);
        await host.Live.RefitAsync();
        return host;
    }
}
