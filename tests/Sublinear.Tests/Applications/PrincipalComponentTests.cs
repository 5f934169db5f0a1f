using Sublinear.Applications;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Spectral;
using Sublinear.Tests.Support;
using static Sublinear.Tests.Support.Queries;

namespace Sublinear.Tests.Applications;

public class PrincipalComponentTests
{
    private const int Rows = 10_000;

    private static readonly double[] Spreads = [5, 3, 2, 1, 1, 1, 1, 1];
    private static readonly Exact Raw = Reference.Gaussian(Rows, 8, 1).MapIndexed((_, j, x) => (Spreads[j] * x) + j);
    private static readonly Exact Mean = (Raw.ColumnSums() / Rows).ToRowMatrix();
    private static readonly Exact Centered = Raw.MapIndexed((_, j, x) => x - Mean[0, j]);
    private static readonly Exact Scatter = Centered.TransposeThisAndMultiply(Centered);
    private static readonly Exact V = Scatter.Svd().U.SubMatrix(0, 8, 0, 3);
    private static readonly double[] Targets = [.. Raw.RowSums() + Reference.Gaussian(Rows, 1, 2).Column(0) + 7];

    [Theory]
    [InlineData(Storage.Dense, 0)]
    [InlineData(Storage.Csr, 1e9)]
    [InlineData(Storage.Dynamic, 0)]
    public void ComponentsConvergeToTheExactOnes(Storage storage, double offset)
    {
        Matrix data = (Raw + offset).As(storage);
        Exact exact = V * V.Transpose() * Scatter;
        double Error(SvdResult pca) => RelativeError(
            exact, pca.V.ToExact() * Exact.Build.DenseOfDiagonalArray(
                [.. pca.SingularValues.ToArray().Select(s => s * s)]) * pca.V.ToExact().Transpose());

        AssertErrorFalls(100, 0.08, (rows, seed) =>
            Error(PrincipalComponents.Fit(data, 3, new() { Rows = rows, Seed = seed })));
        SvdResult whole = PrincipalComponents.Fit(data, 3);
        Assert.InRange(Error(whole), 0, 1e-4);
        Assert.Equal(Mean[0, 5] + offset, whole.Mean.Span[5], 1e-5);
        Estimate share = PrincipalComponents.Fit(data, 3, new() { Rows = 2000 }).CapturedEnergy;
        Assert.Equal(exact.Trace() / Scatter.Trace(), share.Value, 4 * share.StandardError);
    }

    [Fact]
    public void ComponentsAreDrawnByVariance()
    {
        double[] variances = [.. Scatter.Svd().S];
        double[] expected = [.. variances[..3], variances[3..].Sum()];
        int[] drawn = new int[5000];

        PrincipalComponents.Draw(PrincipalComponents.Fit(Raw.ToDense(), 3), new(1), drawn);
        Statistics.AssertDrawnFrom(expected, drawn);

        PrincipalComponents.Draw(ImplicitSvd.Compute(Centered.Sampled(), 3), new(1), drawn);
        Statistics.AssertDrawnFrom(expected, drawn);
    }

    [Theory]
    [InlineData(Storage.Dense)]
    [InlineData(Storage.Csr)]
    [InlineData(Storage.Dynamic)]
    public void RegressionConvergesToTheExactOne(Storage storage)
    {
        Matrix data = Raw.As(storage);
        Exact y = Exact.Build.Dense(Rows, 1, Targets);
        Exact exact = (Centered * V * (Centered * V).Solve(y)) + Targets.Average();
        double Error(PrincipalComponentRegression model) =>
            RelativeError(exact, Exact.Build.Dense(Rows, 1, model.Predict(data)));

        AssertErrorFalls(100, 0.01, (rows, seed) =>
            Error(PrincipalComponentRegression.Fit(data, Targets, 3, new() { Rows = rows, Seed = seed })));
        var whole = PrincipalComponentRegression.Fit(data, Targets, 3);
        Assert.InRange(Error(whole), 0, 1e-4);
        Assert.Equal(exact[4, 0], whole.Predict(Raw.Row(4).ToArray()), 1e-3);
        Assert.Equal(
            Math.Pow(Reference.Length(exact - y), 2) / Rows, whole.MeanSquaredError.Value,
            4 * whole.MeanSquaredError.StandardError);
    }

    [Fact]
    public void TheSampleGrowsToTheToleranceOrGivesWayToAllTheData()
    {
        const int Height = 400_000;
        DenseMatrix data = DenseMatrix.Noise(Height, 1, new(1));
        double[] x = data.ToArray();
        double[] y = [.. DenseMatrix.Noise(Height, 1, new(2)).ToArray().Zip(x, (noise, value) => noise + value)];
        double slope = MathNet.Numerics.Fit.Line(x, y).B;
        PrincipalComponentRegression Fit(double tolerance) =>
            PrincipalComponentRegression.Fit(data, y, 1, new() { Tolerance = tolerance });

        (PrincipalComponentRegression loose, PrincipalComponentRegression tight) = (Fit(0.1), Fit(0.001));

        Assert.Equal((10_000, true), (loose.SampledRows, loose.Quality.Converged));
        Assert.Equal(slope, loose.Coefficients.Span[0], 2 * loose.Quality.Error);
        Assert.Equal((Height, 0), (tight.SampledRows, tight.Quality.Error));
        Assert.Equal(slope, tight.Coefficients.Span[0], 1e-10);
    }

    [Fact]
    public void ConstantDataPredictsTheMean()
    {
        var model = PrincipalComponentRegression.Fit(Exact.Build.Dense(3, 2, 4).ToDense(), [1, 2, 6], 2);

        Assert.Equal([0, 0], model.Coefficients.ToArray());
        Assert.Equal(3, model.Intercept, 1e-12);
    }

    [Fact]
    public void BadInputNamesItsCause()
    {
        DenseMatrix data = Reference.Gaussian(3, 2, 1).ToDense();

        Assert.Contains(
            "Target 1",
            Assert.Throws<ArgumentException>(() => PrincipalComponentRegression.Fit(data, [1, double.NaN, 2], 1))
                .Message);
        Assert.Contains(
            "3 and 2",
            Assert.Throws<ArgumentException>(() => PrincipalComponentRegression.Fit(data, [1, 2], 1)).Message);
        Assert.Contains(
            "from 1 to 2", Assert.Throws<ArgumentOutOfRangeException>(() => PrincipalComponents.Fit(data, 3)).Message);
    }
}
