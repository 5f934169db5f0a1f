using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Orleans.Shards;
using Sublinear.Recommendation;
using Sublinear.Regression;
using Sublinear.Sketching;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Orleans.Tests;

public class ClusterTests(RedisCluster cluster) : IClassFixture<RedisCluster>
{
    [SkippableFact]
    public async Task MovieLensGetsTheSingleMachineAccuracy()
    {
        Matrix local = MatrixFile.Read(Repository.Data("movielens/ratings.csv")).Matrix;
        ShardedMatrix matrix = await cluster.Open("movielens", local);
        double Error(SvdResult model) =>
            (Math.Sqrt(1_345_934.5 - Math.Pow(local.Multiply(model.V).FrobeniusNorm, 2)) / 857.083837) - 1;
        SvdResult[] sampled = await Task.WhenAll(Enumerable.Range(1, 10).Select(seed =>
            matrix.TruncatedSvdAsync(20, new() { Method = SvdMethod.Sample, Rows = 300, Seed = seed })));
        Assert.InRange(sampled.Average(Error), 0, 0.005);
        Assert.InRange(Error(await matrix.TruncatedSvdAsync(20)), -1e-8, 1e-4);
    }

    [SkippableFact]
    public async Task FitsAndSketchesMatchTheDenseAnswers()
    {
        Exact a = WithSpectrum(2001, 70, [90, 70, 50], 1) + (0.05 * Sparse(2001, 70, 0.3, 3));
        ShardedMatrix matrix = await cluster.Open("fits", a.ToDense());
        double[] values = [.. a.TransposeThisAndMultiply(a).Svd(computeVectors: false).S.Take(3).Select(Math.Sqrt)];
        AssertClose(values, (await matrix.TruncatedSvdAsync(3)).SingularValues, 1e-4);
        AssertClose(
            values, (await matrix.TruncatedSvdAsync(3, new() { Method = SvdMethod.Exact })).SingularValues, 1e-10);
        AssertClose(
            values, (await matrix.TruncatedSvdAsync(3, new() { Method = SvdMethod.Sketch })).SingularValues, 1e-2);
        AssertClose(
            values, (await matrix.TruncatedSvdAsync(3, new() { Method = SvdMethod.Sample, Rows = 400 })).SingularValues,
            0.1);

        var sketch = Sketch.CountSketch(20, 2001, new(4));
        AssertClose(sketch.ToMatrix().ToExact() * a, await matrix.SketchAsync(sketch));

        Exact b = a * Gaussian(70, 1, 5);
        Exact x = (a.TransposeThisAndMultiply(a) + (0.1 * Exact.Build.DenseIdentity(70)))
            .Solve(a.TransposeThisAndMultiply(b));
        RidgeOptions plain = new() { Intercept = false };
        AssertClose(a * x, (await matrix.RidgeAsync(b.ToDense(), 0.1, plain)).Predict(a.ToDense()), 1e-9);
        AssertClose(
            a * x,
            (await matrix.RidgeAsync(b.ToDense(), 0.1, plain with { Method = RidgeMethod.Sample, Rows = 400 }))
                .Predict(a.ToDense()),
            0.01);
    }

    [SkippableFact]
    public async Task DrawsOnVeryUnevenShardsFollowSquaredNorms()
    {
        // Shard 0 holds nearly all the weight, and shard 3 none.
        double[] values =
        [.. Enumerable.Range(0, 200).Select(row => (row % 6) switch { 0 => 30.0 + row, 3 => 0, _ => 1 + (row % 11) })];
        ShardedMatrix matrix = await cluster.Open("uneven", new DenseMatrix(200, 1, values));
        Statistics.AssertDrawnFrom(
            [.. values.Select(value => value * value)], await matrix.DrawRowsAsync(500_000, new(1)));
    }

    [SkippableFact]
    public async Task ShardsAreSpreadEvenly()
    {
        await cluster.Open("spread", shards: 8);
        ShardSummary[] shards = await Task.WhenAll(Enumerable.Range(0, 8).Select(index =>
            cluster.Grains.GetGrain<IShardGrain>(new ShardKey("spread", index, 8).ToString()).Measure()));
        Assert.Equal([2, 3, 3], shards.CountBy(shard => shard.Silo).Select(silo => silo.Value).Order());
    }

    [SkippableFact]
    public async Task TheOwningShardRecommendsFromCurrentRatings()
    {
        using var local = DynamicMatrix.From(Sparse(50, 90, 0.2, 6).PointwiseAbs().ToDense());
        ShardedMatrix matrix = await cluster.Open("ratings", local);
        await Assert.ThrowsAsync<InvalidOperationException>(() => matrix.TopAsync(1, 5));
        SvdResult model = await matrix.TruncatedSvdAsync(4);
        await matrix.PublishAsync(model);
        Assert.True((await matrix.TopAsync(77, 5)).IsFallback);

        local.Set(77, 3, 5);
        await matrix.SetAsync(new[] { 77 }, new[] { 3 }, new[] { 5.0 });
        ItemFilter filter = new() { Deny = new HashSet<int> { 1, 2 } };
        foreach (int user in new[] { 0, 13, 77 })
        {
            Assert.Equal(new Recommender(local, model).Top(user, 5, filter), await matrix.TopAsync(user, 5, filter));
        }
    }

    [SkippableFact]
    public async Task ARepeatedBatchCountsOnceAndABadOneNotAtAll()
    {
        ShardedMatrix matrix = await cluster.Open("batches");
        int[] rows = [0, 1, 8];
        var id = Guid.NewGuid();
        await matrix.AddAsync(rows, rows, new[] { 3.0, 4, 9 }, id);
        await matrix.AddAsync(rows, rows, new[] { 3.0, 4, 9 }, id);
        await matrix.RemoveAsync(new[] { 8, 500 }, new[] { 8, 500 }, id); // Other updates are no repeat.
        await Assert.ThrowsAsync<ArgumentException>(() => matrix.AddAsync(rows, rows, new[] { 1.0, 1, 1 }, Guid.Empty));
        await Assert.ThrowsAsync<ArgumentException>(() => matrix.AddAsync(rows, rows, new[] { 1, 1, double.NaN }));
        Assert.Equal(new(9, 9, 2, 5), await matrix.MeasureAsync());
        Assert.Contains(
            "6 shards, not 7",
            (await Assert.ThrowsAsync<ArgumentException>(() => cluster.Open("batches", shards: 7))).Message);
    }
}
