using Sublinear.Applications;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Tests.Support;
using static Sublinear.Tests.Support.Queries;

namespace Sublinear.Tests.Applications;

public class ImplicitLearnerTests
{
    private const long Huge = 1L << 40;

    [Fact]
    public void FindsComponentsAtDimensionTwoToTheForty()
    {
        Clusters data = new();

        var pca = ImplicitPca.Fit(data, 2, new() { Rows = 400, Tolerance = 0.2 });

        // A component's entries are ±1 over the root of the width, and the mean is 1 everywhere.
        Assert.Equal(4, pca.ExplainedVariance.Span[0] / Huge, 0.4);
        Assert.Equal(0.2, pca.ExplainedVarianceRatio.Span[1], 0.04);
        Assert.Equal(1, Math.Abs(pca.Component(0)[12345]) * Math.Sqrt(Huge), 0.2);
        Assert.Equal(1, pca.Mean[6789], 0.4);
        Assert.Equal(2, Math.Abs(pca.Transform(SampleQuery.Row(data, 5))[0]) / Math.Sqrt(Huge), 0.4);
        Assert.True(pca.Quality.Converged);
        Assert.InRange(pca.Quality.EntriesRead, 400 * 400, 1_000_000);
    }

    [Theory]
    [InlineData(ClassifierMethod.Svm)]
    [InlineData(ClassifierMethod.Centroid)]
    [InlineData(ClassifierMethod.Lda)]
    public void ClassifiesAtDimensionTwoToTheForty(ClassifierMethod method)
    {
        Clusters data = new();

        var model =
            ImplicitClassifier.Fit(data, row => (int)(row & 1), new() { Method = method, Rank = 3, Rows = 100 });

        Assert.Equal(
            [0, 1, 0, 1],
            new long[] { 0, 1, Huge - 2, Huge - 1 }.Select(row => model.Predict(SampleQuery.Row(data, row))));
        Assert.Equal(1, model.TrainingAccuracy.Value);
        Assert.Throws<ArgumentException>(() => model.Predict(SampleQuery.Of([1, 2])));
    }

    [Fact]
    public void TheSampleGrowsUntilTheErrorIsMet()
    {
        Clusters data = new();
        Quality Fit(double tolerance) => ImplicitClassifier.Fit(
            data, row => (int)(row & 1), new() { Method = ClassifierMethod.Centroid, Tolerance = tolerance }).Quality;

        (Quality loose, Quality tight) = (Fit(0.5), Fit(0.04));

        Assert.True(loose.Converged && tight.Converged);
        Assert.True(tight.EntriesRead > 2 * loose.EntriesRead);
    }

    [Fact]
    public void TheSampleGrowsUntilItHasTwoClasses()
    {
        // One row in 4,000 has the class 0, and no weight by which to be drawn.
        double[] column = [.. Enumerable.Range(0, 200_000).Select(row => row % 4000 == 0 ? 0.0 : 1)];

        var model = ImplicitClassifier.Fit(
            SampleQuery.Of(DenseMatrix.OfColumn(column)), row => (int)column[row], new() { Tolerance = 0.9 });

        Assert.Equal([0, 1], model.Classes.ToArray());
    }

    [Theory]
    [InlineData(Storage.Csr)]
    [InlineData(Storage.Dynamic)]
    public void ASmallStoredMatrixIsReadWhole(Storage storage)
    {
        Exact data = Reference.Gaussian(30, 4, 1) + 3;
        var exact = Pca.Fit(data.ToDense(), 2);

        var pca = ImplicitPca.Fit(data.Sampled(storage), 2);

        Assert.InRange(
            RelativeError(exact.Components.ToExact().Row(1).ToColumnMatrix(), pca.Component(1).ReadAll()), 0, 1e-9);
        Assert.Equal(exact.ExplainedVariance.Span[1], pca.ExplainedVariance.Span[1], 1e-9);
        Assert.Equal((0, true), (pca.Quality.Error, pca.Quality.Converged));
    }

    [Fact]
    public void AnOutliersVarianceIsSharedAmongTheTrueNumberOfRows()
    {
        Exact data = Reference.Gaussian(3000, 4, 1);
        data[5, 0] = 1e8;

        Assert.All(Enumerable.Range(1, 5), seed => Assert.Equal(
            1e16 / 3000,
            ImplicitPca.Fit(data.Sampled(), 1, new() { Rows = 128, Seed = seed }).ExplainedVariance.Span[0],
            1e12 / 3000));
    }

    [Fact]
    public void AZeroMatrixHasNoVariance() => Assert.Equal(
        [0], ImplicitPca.Fit(Exact.Build.Dense(50, 50).Sampled(), 1, new() { Rows = 9 }).ExplainedVariance.ToArray());

    /// <summary>Entries are 1 ± 2 ± 1, by the last two bits of the row and the column.</summary>
    private sealed class Clusters : ISampleQueryMatrix
    {
        private const double Weight = 16;

        public long Rows => Huge;

        public long Columns => Huge;

        public double TotalWeight => Weight * Huge * Huge;

        public double this[long row, long column] =>
            1 + (2 * Sign(row) * Sign(column)) + (Sign(row >> 1) * Sign(column >> 1));

        public double RowWeight(long row) => Weight * Huge;

        public void ProposeRows(RandomSource random, Span<long> rows) =>
            new IdentityView(Huge).ProposeRows(random, rows);

        public void ProposeInRow(long row, RandomSource random, Span<long> columns) => ProposeRows(random, columns);

        public void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
        {
            weights.Fill(Weight);
            for (int at = 0; at < values.Length; at++)
            {
                values[at] = this[rows[at / columns.Length], columns[at % columns.Length]];
            }
        }

        private static int Sign(long bits) => 1 - (2 * (int)(bits & 1));
    }
}
