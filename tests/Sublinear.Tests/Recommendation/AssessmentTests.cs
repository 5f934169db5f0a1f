using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Tests.Recommendation;

public class AssessmentTests
{
    [Fact]
    public void TheMetricsMatchACaseWorkedOutOnPaper()
    {
        // Items 0 to 5 have 4, 3, 2, 1, 0 and 0 ratings, and rank 1 scores them in that order too.
        DenseMatrix training = DenseMatrix.From(new double[,]
        {
            { 1, 0, 0, 0, 0, 0 }, { 1, 1, 0, 0, 0, 0 }, { 1, 1, 1, 0, 0, 0 }, { 1, 1, 1, 1, 0, 0 },
        });

        // User 0 is offered 1, 2, 3 and has 1, 3, 4, 5: hits at 1 and 3. User 1 is offered 2, 3, 4 and has 3: a hit
        // at 2. User 2 has nothing hidden. User 3 is offered 4, 5 and has the new item 6: no hit.
        DenseMatrix test = DenseMatrix.From(new double[,]
        {
            { 0, 1, 0, 1, 1, 1, 0 }, { 0, 0, 0, 1, 0, 0, 0 }, { 0, 0, 0, 0, 0, 0, 0 }, { 0, 0, 0, 0, 0, 0, 1 },
        });
        Assessment found = new Recommender(training, Svd.Truncated(training, 1)).Assess(test, 3);
        Assert.All([found.Model, found.Popularity], quality =>
        {
            Assert.Equal(3, quality.Users);
            Assert.Equal((0.5 + 1) / 3, quality.Recall, 1e-12);
            Assert.Equal(((2 / 3.0) + (1 / 3.0)) / 3, quality.Precision, 1e-12);
            Assert.Equal(((1.5 / 2.130930) + 0.630930) / 3, quality.Ndcg, 1e-6);
            Assert.Equal((((1 + (2 / 3.0)) / 3) + 0.5) / 3, quality.Map, 1e-12);
            Assert.Equal(2 / 3.0, quality.HitRate, 1e-12);
            Assert.Equal(5 / 6.0, quality.Coverage, 1e-12);
        });
        Assert.All([found.ModelRecalls, found.PopularityRecalls], recalls =>
            Reference.AssertClose([0.25 / 3, 1.25 / 3, 1.5 / 3], recalls));
        Assert.Equal("recall 0.5000, NDCG 0.4449 for 3 users (most popular: recall 0.5000, NDCG 0.4449)", $"{found}");
    }

    [Fact]
    public void ARandomSplitHidesAFifthOfEachUserAndLosesNothing()
    {
        CsrMatrix ratings = FilterTests.Tastes(200, 90, 3);
        var split = Holdout.AtRandom(ratings, seed: 1);
        Assert.Equal(ratings.ToExact(), split.Training.ToExact() + split.Test.ToExact());
        Assert.Equal(ratings.Nonzeros, split.Training.Nonzeros + split.Test.Nonzeros);
        Assert.All(Enumerable.Range(0, 200), user =>
            Assert.Equal(0.2 * ratings.RowIndices(user).Length, split.Test.RowIndices(user).Length, 0.5));
        Assert.NotEqual(split.Test.Indices.ToArray(), Holdout.AtRandom(ratings, seed: 2).Test.Indices.ToArray());
        Assert.Throws<ArgumentOutOfRangeException>(() => Holdout.AtRandom(ratings, share: 1));
    }

    [Fact]
    public void ASplitByTimeHidesEachUsersLatest()
    {
        CsrMatrix ratings = DenseMatrix.From(new double[,] { { 1, 2, 3, 4 }, { 0, 5, 0, 0 }, { 6, 0, 7, 0 } }).ToCsr();
        double[] times = [30, 40, double.NaN, 10, 99, 1, 1];
        var split = Holdout.ByTime(ratings, times, share: 0.5);
        Assert.Equal([1, 2, 7], split.Test.Values.ToArray());
        Assert.Equal([3, 4, 5, 6], split.Training.Values.ToArray());
        Assert.Equal("4 ratings to train on, 3 hidden", split.ToString());
        Assert.Throws<ArgumentException>(() => Holdout.ByTime(ratings, times.AsMemory(1)));
    }
}
