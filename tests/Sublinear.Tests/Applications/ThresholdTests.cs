using Sublinear.Applications;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;
using Sublinear.Tests.Support;
using Xunit.Abstractions;
using static Sublinear.Tests.Support.Queries;

namespace Sublinear.Tests.Applications;

public class ThresholdTests(ITestOutputHelper output)
{
    [Fact]
    public void InvertsAMatrixOfDimensionTwoToTheFortyAtTheCostOfASmallOne()
    {
        long Accesses(int bits)
        {
            // The last term of b is outside the range of A.
            WalshMatrix a = new(bits, [4, 3, 2, 1], left: 0, right: 4);
            ImplicitVector x = ThresholdPseudoinverse.Solve(
                a, WalshMatrix.Vector(bits, [4, -6, 2, 1, 3]), rank: 4, options: new() { Threads = 1 });

            double error = RelativeError(WalshMatrix.Vector(bits, [1, -2, 1, 1], first: 4), x);
            output.WriteLine($"2^{bits}: error {error:F4}, estimated {x.RelativeError:F4}, {a.Accesses:N0} accesses");
            Assert.InRange(error, 0, Math.Min(0.1, 2 * x.RelativeError));
            return a.Accesses;
        }

        Assert.InRange(Accesses(40), 1, Accesses(20));
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(0.5, 0)]
    [InlineData(0.016, 15.625)]
    public void ThePseudoinverseRampsUpToTheThreshold(double threshold, double inverseOfSmallest)
    {
        Exact a = Reference.WithSpectrum(60, 50, [2, 1, 0.01], 1);
        Exact b = Reference.Gaussian(60, 1, 3);
        Exact inverse = Reference.Orthonormal(50, 3, 2) * Exact.Build.DenseOfDiagonalArray(
            [0.5, 1, inverseOfSmallest]) * Reference.Orthonormal(60, 3, 1).Transpose();

        Assert.InRange(
            RelativeError(
                inverse * b,
                ThresholdPseudoinverse.Solve(a.Sampled(), b.SampledVector(), 5, threshold).ReadAll()), 0, 1e-6);
    }

    [Fact]
    public void ThePseudoinverseImprovesWithTheBudget() => AssertErrorFalls(256, 0.05, (samples, seed) => RelativeError(
        WalshMatrix.Vector(40, [1, 1], first: 4),
        ThresholdPseudoinverse.Solve(
            new WalshMatrix(40, [2, 1], 0, 4), WalshMatrix.Vector(40, [2, 1, 2]), 2, 0,
            new() { Samples = samples, Seed = seed, Rows = 16 })));

    [Theory]
    [InlineData(Storage.Dense)]
    [InlineData(Storage.Csr)]
    [InlineData(Storage.Dynamic)]
    public void TheThresholdChoosesTheRankOfARecommendationModel(Storage storage)
    {
        Matrix ratings = Reference.WithSpectrum(4000, 40, [.. Enumerable.Repeat(10.0, 9), 2, 2, 1], 1).As(storage);
        Exact v = Reference.Orthonormal(40, 12, 2).SubMatrix(0, 40, 0, 9);

        AssertErrorFalls(100, 0.02, (rows, seed) =>
        {
            SvdResult model = ThresholdRecommendation.Fit(ratings, 5, new() { Rows = rows, Seed = seed });
            Assert.Equal((9, rows), (model.Rank, model.SampledRows));
            return RelativeError(v.TransposeAndMultiply(v), model.V.ToExact().TransposeAndMultiply(model.V.ToExact()));
        });
        Assert.Contains(
            "the largest is about",
            Assert.Throws<ArgumentException>(() => ThresholdRecommendation.Fit(ratings, 50)).Message);
    }

    [Fact]
    public void ARecommendationModelGrowsToItsToleranceOrSaysThatItCouldNot()
    {
        Exact a = Reference.WithSpectrum(3000, 40, [10, 9, 8, .. Enumerable.Repeat(4.0, 30)], 1);
        (bool Converged, double Reported, double True) Fit(FitOptions options)
        {
            SvdResult model = ThresholdRecommendation.Fit(a.ToDense(), 7, options);
            Assert.Equal(3, model.Rank);
            double energy = Math.Pow(Reference.Length(a * model.V.ToExact()), 2);
            return (model.Converged, model.Quality.Error, 1 - (energy / (100 + 81 + 64)));
        }

        var (small, grown) = (Fit(new() { Rows = 200 }), Fit(new() { Tolerance = 0.002 }));

        Assert.True(grown.Converged && !small.Converged);
        Assert.InRange(small.True / small.Reported, 0.5, 2);
        Assert.InRange(grown.True, -1e-12, 0.002);
    }

    [Fact]
    public void ItemsAreDrawnFromTheThresholdedRow()
    {
        ISampleQueryMatrix ratings = Reference.WithSpectrum(200, 100, [5, 4, 2], 1).Sampled();
        Exact kept = Reference.WithSpectrum(200, 100, [5, 4, 0], 1);
        long[] items = new long[3000];

        ThresholdRecommendation.Scores(ImplicitSvd.Compute(ratings, 3), SampleQuery.Row(ratings, 7), threshold: 3)
            .Draw(new(1), items);

        Statistics.AssertDrawnFrom([.. kept.Row(7).PointwisePower(2)], items.Select(item => (int)item));
    }
}
