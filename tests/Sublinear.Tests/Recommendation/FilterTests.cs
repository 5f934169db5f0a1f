using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Tests.Recommendation;

public class FilterTests
{
    private static readonly FilterParameters Fixed = new() { Rank = 8, Values = ValueTransform.Log };

    /// <summary>Each user rates items of one group, the lower numbers more often, and a few others.</summary>
    internal static CsrMatrix Tastes(int users, int items, int groups, int seed = 1)
    {
        Random random = new(seed);
        using DynamicMatrix ratings = new();
        ratings.Set(0, items - 1, 1);
        for (int user = 0; user < users; user++)
        {
            for (int draw = random.Next(8, 24); draw > 0; draw--)
            {
                int group = random.Next(8) == 0 ? random.Next(groups) : user % groups;
                ratings.Set(user, group + (groups * (int)(items / groups * Math.Pow(random.NextDouble(), 2))), random.Next(1, 6));
            }
        }

        return ratings.ToCsr();
    }

    [Fact]
    public void ScoresFollowTheFormula()
    {
        CsrMatrix ratings = Tastes(120, 60, 3);
        FilterParameters p = Fixed with { Neighbors = 9, Boost = 1.5, Damping = 0.5, HistoryExponent = 0.2 };
        p = p with { Taper = 0.25, LeverageExponent = 0.4 };

        // The median rating is 3, and counts as 1.
        Exact r = ratings.ToExact().Map(value => Math.Log(1 + value) / Math.Log(4));
        (var du, var di) = (r.RowSums(), r.ColumnSums());
        Exact n = r.MapIndexed((u, i, value) => value * Math.Pow(du[u], -p.UserExponent) * Math.Pow(di[i], -p.ItemExponent));
        Exact g = n.TransposeThisAndMultiply(n);
        Exact pruned = g.MapIndexed((i, j, value) =>
            i != j && Enumerable.Range(0, 60).Count(other => other != i && g[i, other] > value) < 9 ? value : 0);
        var svd = n.Svd();
        Exact v = svd.VT.SubMatrix(0, 8, 0, 60);
        double[] gains = [.. svd.S.Take(8).Select((s, j) =>
            ((p.Boost * svd.S[7] * svd.S[7]) - (p.Damping * s * s)) * (j < 4 ? 1 : 1 - p.Taper))];
        double[] lengths = [.. v.ColumnNorms(2)];
        Exact shrink = Exact.Build.DenseDiagonal(60, 60, j =>
            Math.Pow(Math.Max(0.25, lengths[j] / lengths.Order().ElementAt(30)), -p.LeverageExponent));
        Exact filter = (pruned + (v.Transpose() * Exact.Build.DenseOfDiagonalArray(gains) * v * shrink)) * shrink;
        Exact expected = r * filter.MapIndexed((i, j, value) =>
            Math.Pow(di[i], -p.HistoryExponent) * value * Math.Pow(di[j], p.PopularityExponent));

        Recommender recommender = new(ratings, FilterModel.Train(ratings, new() { Parameters = p }));
        for (int user = 0; user < 120; user += 7)
        {
            Recommendations all = recommender.Top(user, 60, new() { IncludeSeen = true });
            Assert.Equal(60, all.Count);
            Assert.All(all, item => Assert.Equal(expected[user, item.Item], item.Score, 1e-4));
            Assert.Equal(all[0].Score, recommender.Explain(user, all[0].Item, 60).Sum(reason => reason.Score), 1e-4);
        }
    }

    [Fact]
    public void TheShortlistFindsWhatScoringEveryItemFindsAndAllocatesNothing()
    {
        CsrMatrix ratings = Tastes(6000, 34_000, 400);
        Recommender recommender = new(ratings, FilterModel.Train(ratings, new() { Parameters = Fixed with { Rank = 64 } }));
        int[] users = [.. Enumerable.Range(0, 40)];
        int shared = users.Sum(user =>
            recommender.Top(user, 10).Intersect(recommender.Top(user, 300).Take(10)).Count());
        Assert.InRange(shared, 392, 400);

        // Lists of far items, and long lists, are whole too.
        HashSet<int> far = [33_001, 33_002, 33_003];
        Assert.Equal(far, recommender.Top(0, 10, new() { Allow = far }).Select(item => item.Item).ToHashSet());
        HashSet<int> best = [.. recommender.Top(0, 5).Select(item => item.Item)];
        Assert.Equal(recommender.Top(0, 10).Skip(5), recommender.Top(0, 5, new() { Deny = best }));
        Assert.Equal(5000, recommender.Top(0, 5000).Count);

        var list = new ScoredItem[10];
        Array.ForEach(users, user => recommender.Top(user, list, out _));
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (int user in users)
        {
            recommender.Top(user, list, out _);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ANewEventChangesTheNextAnswer()
    {
        using var ratings = DynamicMatrix.From(Tastes(300, 90, 3));
        IdMap users = new(Enumerable.Range(0, 300).Select(user => $"u{user}")), items = new(Enumerable.Range(0, 90).Select(item => $"i{item}"));
        Recommender recommender = new(ratings, FilterModel.Train(ratings), users, items);
        Assert.True(recommender.Top("new", 5).IsFallback);

        ratings.Set(users.GetOrAdd("new"), 31, 1);
        Recommendations answer = recommender.Top("new", 5);
        Assert.False(answer.IsFallback);
        Assert.All(answer, item => Assert.Equal(1, item.Item % 3));
        Assert.Equal(answer, recommender.TopFor(["i31", "never heard of"], 5));
        Assert.Equal(answer, recommender.Similar("i31", 5));
        Assert.Equal("i31", Assert.Single(recommender.Explain("new", answer[0].Id!, 3)).Id);
        Assert.Equal(answer, recommender.TopForAll(5).Last());
        Assert.Throws<InvalidOperationException>(() => recommender.Draw(0, 1, new(1)));
    }

    [Theory]
    [InlineData(ValueTransform.Presence)]
    [InlineData(ValueTransform.Log)]
    [InlineData(ValueTransform.AsGiven)]
    public void AWildValueAndHugeUsersLeaveOtherAnswersAlone(ValueTransform values)
    {
        CsrMatrix clean = Tastes(600, 900, 10);
        using var spoilt = DynamicMatrix.From(clean);
        spoilt.Set(599, 5, 1e20);
        spoilt.Set(598, 6, 1e130);
        for (int entry = 0; entry < 5 * 800; entry++)
        {
            spoilt.Set(600 + (entry / 800), entry * 7 % 900, 5);
        }

        Recommender Of(Matrix ratings) => new(ratings, FilterModel.Train(ratings, new() { Parameters = Fixed with { Values = values, Rank = 10 } }));
        (Recommender before, Recommender after) = (Of(clean), Of(spoilt));
        int shared = Enumerable.Range(0, 100).Sum(user =>
            before.Top(user, 10).Select(item => item.Item).Intersect(after.Top(user, 10).Select(item => item.Item)).Count());
        Assert.InRange(shared, 980, 1000);
        Assert.All(after.Top(598, 10), item => Assert.True(double.IsFinite(item.Score)));
    }

    [Fact]
    public void TuningFindsThatOnlyHighValuesMatter()
    {
        // Half of each user's entries are accidents of value 1, on one shared shelf. The rest have 20 times that.
        Random random = new(1);
        using var ratings = DynamicMatrix.From(Tastes(400, 600, 20).ToExact().Map(value => value > 0 ? 20.0 : 0).ToDense());
        for (int entry = 0; entry < 400 * 25; entry++)
        {
            ratings.Add(entry / 25, random.Next(600), 1);
        }

        List<JobProgress> reports = [];
        FilterModel model = FilterModel.Train(ratings, new() { Tune = true, Rank = 24 }, new Recorder(reports));
        Assert.NotEqual(ValueTransform.Presence, model.Parameters.Values);
        Assert.Equal(24, model.Parameters.Rank);
        Assert.InRange(reports.Count(report => report.Stage == "Tuning"), 8, 100);
    }

    [Fact]
    public void AModelIsTheSameOnAnyThreadsAndAfterSaving()
    {
        CsrMatrix ratings = Tastes(500, 400, 8);
        IdMap items = new(Enumerable.Range(0, 400).Select(item => $"i{item}"));
        FilterModel model = FilterModel.Train(ratings, new() { Threads = 3 });
        using MemoryStream saved = new(), serial = new();
        model.Save(saved, items);
        FilterModel.Train(ratings, new() { Threads = 1 }).Save(serial, items);
        Assert.Equal(saved.ToArray(), serial.ToArray());

        saved.Position = 0;
        FilterModel loaded = FilterModel.Load(saved, out IdMap? loadedItems);
        Assert.Equal(items, loadedItems);
        Assert.Equal((model.Parameters, model.ValidationRecall), (loaded.Parameters, loaded.ValidationRecall));
        Assert.Equal(new Recommender(ratings, model).Top(3, 20), new Recommender(ratings, loaded).Top(3, 20));
        Assert.Throws<ArgumentException>(() => new Recommender(ratings, loaded, null, new(items.Reverse())));
    }

    [Fact]
    public void ADamagedOrForeignModelIsRefused()
    {
        CsrMatrix ratings = Tastes(50, 30, 3);
        FilterModel model = FilterModel.Train(ratings);
        using MemoryStream foreign = new(), wrongIds = new();
        Svd.Truncated(ratings, 2).Save(foreign);
        model.ToSnapshot().AddIds("column-ids", ["only one"]).Save(wrongIds);
        string Refusal(MemoryStream file) =>
            Assert.Throws<InvalidDataException>(() => FilterModel.Load(new MemoryStream(file.ToArray()), out _)).Message;
        Assert.Contains("'svd'", Refusal(foreign));
        Assert.Contains("one id for each item", Refusal(wrongIds));
    }

    [Fact]
    public void DegenerateRatingsGetTheFallbackAndBadOnesAnError()
    {
        foreach (double value in (double[])[0, -2])
        {
            DenseMatrix nothing = DenseMatrix.From(new[,] { { value, 0 }, { 0, value } });
            Assert.True(new Recommender(nothing, FilterModel.Train(nothing)).Top(0, 2).IsFallback);
        }

        // The last user has the only rating of the last item.
        DenseMatrix lonely = DenseMatrix.From(new double[,] { { 1, 1, 0 }, { 0, 1, 0 }, { 0, 0, 1 } });
        Recommendations popular = new Recommender(lonely, FilterModel.Train(lonely)).Top(2, 1);
        Assert.Equal((true, 1), (popular.IsFallback, popular[0].Item));

        CsrMatrix ratings = Tastes(10, 9, 3);
        static string Refusal(Func<object> call) => Assert.ThrowsAny<ArgumentException>(call).Message;
        Assert.Contains("(1, 0)", Refusal(() => FilterModel.Train(DenseMatrix.From(new[,] { { 1.0 }, { double.NaN } }))));
        Assert.Contains("0 x 0", Refusal(() => FilterModel.Train(DenseMatrix.From(new double[0, 0]))));
        Assert.Contains("from 1 to 9", Refusal(() => FilterModel.Train(ratings, new() { Rank = 10 })));
        Assert.Contains("Boost is NaN", Refusal(() => FilterModel.Train(ratings, new() { Parameters = new() { Boost = double.NaN } })));
        Assert.Contains("nothing to tune", Refusal(() => FilterModel.Train(ratings, new() { Parameters = new(), Tune = true })));
    }

    [SkippableFact]
    public void TheDefaultBeatsEveryProjectionOnMovieLens()
    {
        var split = Holdout.AtRandom(MatrixFile.Read(Repository.Data("movielens/ratings.csv")).Matrix, seed: 3);
        double projection = ((int[])[10, 20, 30, 45]).Max(rank =>
            new Recommender(split.Training, Svd.Truncated(split.Training, rank)).Evaluate(split.Test, 20).Recall);
        Assert.InRange(
            new Recommender(split.Training, FilterModel.Train(split.Training)).Evaluate(split.Test, 20).Recall, 1.03 * projection, 1);
    }

    private sealed class Recorder(List<JobProgress> reports) : IProgress<JobProgress>
    {
        public void Report(JobProgress value) => reports.Add(value);
    }
}
