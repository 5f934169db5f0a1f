using Sublinear.Matrices;
using Sublinear.Regression;
using Sublinear.Tests.IO;
using Sublinear.Tests.Support;

namespace Sublinear.Tests.Regression;

public sealed class RidgeResultTests
{
    private static readonly Exact A = Reference.Gaussian(30, 3, 1);
    private static readonly DenseMatrix B = Reference.Gaussian(30, 2, 2).ToDense();

    [Fact]
    public void EveryFormOfPredictionAgrees()
    {
        RidgeResult fit = Ridge.Fit(A.ToDense(), B, 1);
        Exact expected = (A * fit.Coefficients.ToExact()).MapIndexed((_, j, value) => value + fit.Intercepts.Span[j]);
        Assert.All(
            Enum.GetValues<Storage>(),
            storage => Reference.AssertClose(expected, fit.Predict(A.Append(A).As(storage))));
        Assert.Equal(expected[4, 1], fit.Predict(A.Row(4).ToArray(), target: 1), 1e-14);
        Assert.Equal(expected[4, 0], fit.Predict([2, 0, 1, 99], [A[4, 2], A[4, 0], A[4, 1], 7]), 1e-14);
        Assert.Equal(Reference.Length(expected - B.ToExact()), fit.ResidualNorm.Value, 1e-10);
    }

    [Fact]
    public void SingleQueriesAllocateNothing()
    {
        RidgeResult fit = Ridge.Fit(A.ToDense(), B, 1);
        (int[] columns, double[] values) = ([0, 1, 2], [1, 2, 3]);
        double Query() => fit.Predict(values) - fit.Predict(columns, values) + fit.Coefficient(1, 1);
        Query();
        long before = GC.GetAllocatedBytesForCurrentThread();
        double answer = Query();
        Assert.Equal((before, fit.Coefficients[1, 1]), (GC.GetAllocatedBytesForCurrentThread(), answer));
    }

    [Fact]
    public void BadInputIsNamed()
    {
        static void Refuses(string words, Action action) =>
            Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(action).Message, StringComparison.Ordinal);

        var a = DenseMatrix.From(new double[,] { { 1 }, { 2 } });
        double[] b = [1, 2];
        foreach (RidgeMethod method in new[] { RidgeMethod.Auto, RidgeMethod.Sample })
        {
            RidgeOptions options = new() { Method = method };
            Refuses("(1, 0) is NaN", () => Ridge.Fit(DenseMatrix.OfColumn(new[] { 1, double.NaN }), b, 1, options));
            Refuses("Target (1, 0) is Infinity", () => Ridge.Fit(a, new[] { 1, double.PositiveInfinity }, 1, options));
            Refuses("2 rows, and the targets have 3", () => Ridge.Fit(a, new double[3], 1, options));
            Refuses("no rows", () => Ridge.Fit(DenseMatrix.Zeros(0, 2), DenseMatrix.Zeros(0, 1), 1, options));
            Refuses("Weight 1 is -1", () => Ridge.Fit(a, b, 1, options with { Weights = new double[] { 1, -1 } }));
            Refuses("Every weight is zero", () => Ridge.Fit(a, b, 1, options with { Weights = new double[2] }));
            Refuses("there are 1 weights", () => Ridge.Fit(a, b, 1, options with { Weights = new double[] { 1 } }));
            Refuses("rescale", () => Ridge.Fit(a.Copy().Scale(1e200), b, 1, options));
            Refuses("rescale", () => Ridge.Fit(a.Copy().Scale(1e-100), new[] { 1e300, 2e300 }, 0, options));
        }

        Refuses("Lambda is -1", () => Ridge.Fit(a, b, -1));
        Refuses("Lambda is NaN", () => Ridge.Fit(a, b, double.NaN));
        Refuses("takes no number of rows", () => Ridge.Fit(a, b, 1, new() { Rows = 5 }));
        Refuses("samples no columns", () => Ridge.Fit(a, b, 1, new() { Method = RidgeMethod.Sketch, Columns = 5 }));
        RidgeResult fit = Ridge.Fit(A.ToDense(), B, 1);
        Refuses("1 columns, and the model has 3", () => fit.Predict(a));
        Refuses("NaN", () => fit.Predict([1, double.NaN, 2]));
        Refuses("target 2 is outside", () => fit.Coefficient(0, 2));
    }

    [Fact]
    public void EveryMethodCanBeCancelledFromItsProgress() => Assert.All(Enum.GetValues<RidgeMethod>(), method =>
    {
        using CancellationTokenSource source = new();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Ridge.Fit(A.ToDense(), B, 1, new() { Method = method }, new Canceller(source), source.Token));
    });

    [Fact]
    public void AVersionOneFileStillLoadsAndIsStillWritten()
    {
        string path = SnapshotSamples.Fixture("ridge-v1.snapshot");
        var model = RidgeResult.Load(path, out IdMap? ids);
        Assert.Equal([0, 0, 1, 2, 0, 0, -3, 0.5], model.Coefficients.ToArray());
        Assert.Equal([7, -8], model.Intercepts.ToArray());
        Assert.Equal(
            (RidgeMethod.Sample, new Estimate(2, 0.25), 2, 9, 3, true),
            (model.Method, model.ResidualNorm, model.Rank, model.SampledRows, model.Iterations, model.Converged));
        Assert.Equal(double.NaN, model.Quality.Error);
        Assert.Equal(["a", "b", "c", "d"], ids!);
        Assert.Equal(File.ReadAllBytes(path), SnapshotSamples.Bytes(stream => model.Save(stream, ids)));
    }

    [Fact]
    public void AModelComesBackBitForBit()
    {
        RidgeResult fit = Ridge.Fit(A.ToDense(), B, 1);
        var loaded = RidgeResult.Load(new MemoryStream(SnapshotSamples.Bytes(stream => fit.Save(stream))));
        Assert.Equal(fit.Predict(A.ToDense()).ToArray(), loaded.Predict(A.ToDense()).ToArray());
        Assert.Null(loaded.Rank);
        Assert.Equal(fit.ToString(), loaded.ToString());
        Assert.StartsWith("Ridge model of 3 columns by Cholesky: converged, error 0 ", fit.ToString());
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(1, 4)]
    [InlineData(-1, 2)]
    public void AStoredSupportMustFitTheColumns(int first, int second)
    {
        RidgeResult broken = new(new(4, [first, second]), DenseMatrix.Zeros(2, 1), [0]) { Method = RidgeMethod.Exact };
        Assert.Throws<InvalidDataException>(
            () => RidgeResult.Load(new MemoryStream(SnapshotSamples.Bytes(stream => broken.Save(stream)))));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<JobProgress>
    {
        public void Report(JobProgress value) => source.Cancel();
    }
}
