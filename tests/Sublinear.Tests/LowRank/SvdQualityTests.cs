using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sketching;
using Sublinear.Tests.Support;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.LowRank;

/// <summary>Reported errors against true ones, on a spectrum that falls as slowly as real ones do.</summary>
public class SvdQualityTests
{
    private const int Rank = 4;

    private static readonly double[] Values = [.. Enumerable.Range(1, 120).Select(i => Math.Pow(i, -0.4))];
    private static readonly DenseMatrix Slow = WithSpectrum(1200, 120, Values, 1).ToDense();

    [Theory]
    [InlineData(SvdMethod.Sample, 100, null)]
    [InlineData(SvdMethod.Sample, 600, 12)]
    [InlineData(SvdMethod.Cur, 60, 20)]
    [InlineData(SvdMethod.Sketch, 12, null)]
    [InlineData(SvdMethod.Sketch, 12, 12)]
    public void ASmallBudgetStatesItsErrorAndDoesNotConverge(SvdMethod method, int rows, int? columns)
    {
        SvdResult model = Svd.Truncated(Slow, Rank, new() { Method = method, Rows = rows, Columns = columns });

        Assert.InRange(model.Quality.Error / TrueError(model), 0.5, 2);
        Assert.False(model.Converged);
        Assert.Contains("not converged", model.ToString());
    }

    [Theory]
    [InlineData(SvdMethod.Sample)]
    [InlineData(SvdMethod.Cur)]
    [InlineData(SvdMethod.Sketch)]
    public void WithoutABudgetTheToleranceIsMet(SvdMethod method)
    {
        SvdResult model = Svd.Truncated(Slow, Rank, new() { Method = method });

        Assert.True(model.Converged);
        Assert.InRange(TrueError(model), -1e-12, model.Quality.Tolerance);
    }

    [Fact]
    public void MoreRowsDoNotMakeUpForTooFewColumns()
    {
        SvdResult model =
            Svd.Truncated(Slow, Rank, new() { Method = SvdMethod.Sample, Columns = 12, Tolerance = 0.02 });

        Assert.True(TrueError(model) > 0.02);
        Assert.False(model.Converged);
    }

    [Fact]
    public void ASketchThatIsBlindToTheLargestValueIsFoundOut()
    {
        DenseMatrix a = Exact.Build.DenseOfDiagonalArray([3, 2, 10, .. Enumerable.Repeat(1.0, 40)]).ToDense();
        var blind = Sketch.From(Exact.Build.DenseIdentity(2, 43).ToDense());
        SvdResult model = Svd.Truncated(a, 2, new() { Method = SvdMethod.Sketch, Sketch = blind });

        Assert.Equal(1 - (13.0 / 109), model.Quality.Error, 0.01);
    }

    [Fact]
    public void ASampleOfADynamicMatrixCountsOnlyWhatItReadAndKeepsItsQuality()
    {
        using var live = DynamicMatrix.From(Slow);
        SvdResult model = Svd.Truncated(live, Rank, new() { Method = SvdMethod.Sample, Rows = 100 });
        var loaded = SvdResult.Load(new MemoryStream(IO.SnapshotSamples.Bytes(file => model.Save(file))));

        Assert.Equal((100 + 1024) * 120, model.Quality.EntriesRead);
        Assert.Equivalent(model.Quality, loaded.Quality);
        Assert.True(double.IsNaN(SvdResult.Load(IO.SnapshotSamples.Fixture("svd-v1.snapshot")).Quality.Error));
    }

    [Fact]
    public void AutoDrawsNoSampleThatItCannotUse()
    {
        Assert.Equal(0, Svd.Truncated(Slow, Rank, new() { Rows = 50 }).SampledRows);
        Assert.Equal(50, Svd.Truncated(Gaussian(400, 300, 2).ToDense(), Rank, new() { Rows = 50 }).SampledRows);
    }

    [Theory]
    [InlineData(SvdMethod.Auto)]
    [InlineData(SvdMethod.Cur)]
    [InlineData(SvdMethod.Sketch)]
    public void CentringLeavesOutEmptyColumns(SvdMethod method)
    {
        const int Rows = 400, Columns = 200_000;
        var a = CsrMatrix.FromTriplets(Rows, Columns, [(7, 123_456, 20)]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        SvdResult model = Svd.Truncated(a, 2, new() { Method = method, Center = true, Threads = 1 });

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 12 * sizeof(double) * Columns);
        AssertClose([Math.Sqrt(399), 0], model.SingularValues, 0.01);
        Assert.Equal(1, model.V[123_456, 0], 1e-12);
    }

    // The optimum is from SciPy's svds.
    [SkippableTheory]
    [InlineData(SvdMethod.Sketch)]
    [InlineData(SvdMethod.Cur)]
    public void TheDefaultsReachNineTenthsOfTheOptimumOnGowalla(SvdMethod method)
    {
        Matrix a = MatrixFile.Read(Repository.Data("gowalla/train.npz")).Matrix;
        DenseMatrix coordinates = a.Multiply(Svd.Truncated(a, 10, new() { Method = method }).V);
        Assert.InRange(coordinates.Dot(coordinates) / 30984.38, 0.9, 1.0001);
    }

    private static double TrueError(SvdResult model) =>
        1 - (Math.Pow(Slow.Multiply(model.V).FrobeniusNorm, 2) / Values.Take(Rank).Sum(value => value * value));
}
