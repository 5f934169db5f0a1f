using Sublinear.Matrices;
using Sublinear.Regression;
using Sublinear.Sampling;
using Sublinear.Tests.Support;
using static Sublinear.Tests.Regression.RidgeReference;

namespace Sublinear.Tests.Regression;

public sealed class RidgeQualityTests
{
    private const int Rows = 40_000;

    private static readonly Exact Tall = Reference.Gaussian(Rows, 10, 1) + 0.5;
    private static readonly DenseMatrix A = Tall.ToDense();
    private static readonly Exact Signal = Tall * Exact.Build.Dense(10, 1, 1);
    private static readonly Exact Noise = Reference.Gaussian(Rows, 1, 2);

    [Theory]
    [InlineData(RidgeMethod.Sample, 30)]
    [InlineData(RidgeMethod.Sample, 400)]
    [InlineData(RidgeMethod.Sketch, 30)]
    [InlineData(RidgeMethod.Sketch, 400)]
    public void ABudgetThatIsTooSmallReportsItsError(RidgeMethod method, int rows)
    {
        Exact b = Signal + (5 * Noise);
        (Exact x, DenseMatrix targets) = (Solve(Tall, b, 1, true).X, b.ToDense());
        double[] ratios = [.. Enumerable.Range(0, 10).Select(seed =>
        {
            RidgeResult fit = Ridge.Fit(A, targets, 1, new() { Method = method, Rows = rows, Seed = seed });
            Assert.False(fit.Converged);
            return fit.Quality.Error / Error(x, fit.Coefficients);
        }).Order()];

        Assert.InRange(ratios[1], 0.5, 2);
        Assert.InRange(ratios[5], 0.5, 2);
    }

    [Theory]
    [InlineData(0.5, RidgeMethod.Sample, 2000, 2000)]
    [InlineData(3.5, RidgeMethod.Sample, 4000, Rows / 4)]
    [InlineData(30, RidgeMethod.Cholesky, 0, 0)]
    public void WithoutABudgetASampleGrowsOrGivesWay(double noise, RidgeMethod used, int fewest, int most)
    {
        Exact b = Signal + (noise * Noise);
        using var live = DynamicMatrix.From(A);

        RidgeResult fit = Ridge.Fit(live, b.ToDense(), 1, new() { Method = RidgeMethod.Sample });

        Assert.InRange(Error(Solve(Tall, b, 1, true).X, fit.Coefficients), 0, 0.1);
        Assert.Equal((used, true, 0.1), (fit.Method, fit.Converged, fit.Quality.Tolerance));
        Assert.InRange(fit.SampledRows, fewest, most);
        Assert.Equal(used is RidgeMethod.Sample, fit.Quality.EntriesRead < A.Stored);
    }

    [Theory]
    [InlineData(false, RidgeMethod.Precondition)]
    [InlineData(true, RidgeMethod.Sample)]
    public void ARowSourceGivesWayToo(bool weighted, RidgeMethod used)
    {
        double[]? weights = weighted ? [.. Enumerable.Range(0, Rows).Select(row => row % 3 * 1.0)] : null;
        using IRowSource source = RowSource.Of(A, new());

        RidgeResult fit = Ridge.Fit(
            source, Noise.ToDense(), 1, new() { Method = RidgeMethod.Sample, Weights = weights }, new());

        AssertMatches(Solve(Tall, Noise, 1, true, weights), fit, 1e-8);
        Assert.Equal(used, fit.Method);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AColumnThatNoSampledRowHasCountsAsError(bool dynamic)
    {
        Exact a = Tall.MapIndexed((i, j, value) => j > 0 ? value : i == 7 ? 1 : 0);
        using var live = DynamicMatrix.From(a.ToDense(), columnAccess: true);
        DenseMatrix b = (a * Exact.Build.Dense(10, 1, 1)).ToDense();

        RidgeResult fit = Ridge.Fit(
            dynamic ? live : a.ToDense(), b, 0, new() { Method = RidgeMethod.Sample, Rows = 100 });

        Assert.Equal(0, fit.Coefficient(0), 1e-9);
        Assert.Equal(Math.Sqrt(0.1), fit.Quality.Error, 0.01);
    }

    [Theory]
    [InlineData(4000, 12, 1.0, 1)]
    [InlineData(40, 400, 0.0, 0.85)]
    [InlineData(40, 400, 1e-6, 0.85)]
    [InlineData(80, 100, 0.1, 0.95)]
    public void WithoutABudgetASketchIsCorrectedToItsTolerance(int rows, int columns, double lambda, double decay)
    {
        Exact a = Reference.Gaussian(rows, Math.Min(rows, columns), 3)
            .MapIndexed((_, j, value) => value * Math.Pow(decay, j))
            * Reference.Orthonormal(columns, Math.Min(rows, columns), 4).Transpose();
        Exact b = Reference.Gaussian(rows, 1, 5);

        RidgeResult fit = Ridge.Fit(
            a.ToDense(), b.ToDense(), lambda, new() { Method = RidgeMethod.Sketch, Tolerance = 0.05 });

        double error = Error(Solve(a, b, lambda, true).X, fit.Coefficients);
        Assert.Equal((RidgeMethod.Sketch, true), (fit.Method, fit.Converged));
        Assert.InRange(error, 1e-6, 0.05);
        Assert.InRange(fit.Quality.Error, error / 2, 0.05);
    }

    [Fact]
    public void AWideSketchGivesWayOnceFactoringIsCheaper()
    {
        Exact a = Reference.WithSpectrum(80, 100, [.. Enumerable.Range(0, 80).Select(i => Math.Pow(0.9, i))], 1);
        Exact b = Reference.Gaussian(80, 1, 5);

        RidgeResult fit = Ridge.Fit(a.ToDense(), b.ToDense(), 1e-7, new() { Method = RidgeMethod.Sketch });

        AssertMatches(Solve(a, b, 1e-7, true), fit, 1e-8);
        Assert.Equal(RidgeMethod.Cholesky, fit.Method);
    }

    [Fact]
    public void AWideSketchThatRunsOutOfIterationsSaysSo()
    {
        (Exact a, Exact b) = (Reference.Gaussian(60, 70, 6), Reference.Gaussian(60, 1, 7));

        RidgeResult fit = Ridge.Fit(
            a.ToDense(), b.ToDense(), 0.01, new() { Method = RidgeMethod.Sketch, Rows = 10, MaxIterations = 3 });

        Assert.Equal((3, false), (fit.Iterations, fit.Converged));
        Assert.InRange(Error(Solve(a, b, 0.01, true).X, fit.Coefficients), 0.1, 2 * fit.Quality.Error);
    }
}
