using Microsoft.ML;
using Microsoft.ML.Data;
using Sublinear.Matrices;
using Sublinear.ML;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.Packages;

public class PipelineTests
{
    // About their mean (10, 20, 30), these vary most along (0.6, 0.8, 0) and then along (0, 0, 1).
    private static readonly Example[] Examples =
    [
        new() { Features = [13, 24, 30], Label = 5 }, new() { Features = [7, 16, 30], Label = -5 },
        new() { Features = [10, 20, 32] }, new() { Features = [10, 20, 28] },
    ];

    private readonly MLContext _ml = new(seed: 1);

    private IDataView Data => _ml.Data.LoadFromEnumerable(Examples);

    [Fact]
    public void CoordinatesAreThoseOfAnExactSvdUpToSign()
    {
        Exact a = Data.ToMatrix("Features").ToExact();
        Exact expected = a.TransposeAndMultiply(a.Svd().VT.SubMatrix(0, 2, 0, 3));
        TruncatedSvdTransformer fitted = _ml.Transforms.TruncatedSvd("Features", rank: 2).Fit(Data);
        AssertClose(a.Svd().S.Take(2), fitted.Model.SingularValues, 1e-6);
        Matrix found = fitted.Transform(Data).ToMatrix("Features");
        AssertClose(expected.PointwiseAbs(), found.ToExact().PointwiseAbs().ToDense(), 1e-6);
    }

    [Fact]
    public void APipelineWithTwoStepsAndATrainerLoadsWithOnlyMicrosoftsTransformers()
    {
        var pipeline = _ml.Transforms.TruncatedSvd("Plane", "Features", rank: 2, new() { Center = true })
            .Append(_ml.Transforms.TruncatedSvd("Line", "Plane", rank: 1))
            .Append(_ml.Regression.Trainers.OnlineGradientDescent(
                featureColumnName: "Line", learningRate: 0.01f, numberOfIterations: 200));
        ITransformer fitted = pipeline.Fit(Data);
        using MemoryStream file = new();
        _ml.Model.Save(fitted, Data.Schema, file);
        ITransformer loaded = new MLContext().Model.Load(file, out _);
        AssertPredicts(fitted);
        AssertPredicts(loaded);
        Assert.All(
            Assert.IsType<TransformerChain<ITransformer>>(loaded),
            step => Assert.StartsWith("Microsoft.ML.", step.GetType().Assembly.FullName));
    }

    [Fact]
    public void APipelineThatAnEarlierVersionSavedStillPredicts() => AssertPredicts(_ml.Model.Load(
        Path.Combine(Repository.Root, "tests", "Sublinear.Tests", "Packages", "Fixtures", "pipeline-v1.zip"), out _));

    [Fact]
    public void SparseVectorsAreFittedAndProjectedWithoutBeingMadeDense()
    {
        // Dense, these would take 80 GB. Half of the rows are 2 in slot 7, and half are 1 in slot 9.
        IDataView data = _ml.Data.LoadFromEnumerable(Enumerable.Range(0, Wide.Size).Select(row =>
            new Wide { Features = new(Wide.Size, 1, [2 - (row % 2)], [7 + (2 * (row % 2))]) }));
        TruncatedSvdTransformer fitted = _ml.Transforms.TruncatedSvd("Features", rank: 1).Fit(data);
        AssertClose([Math.Sqrt(2 * Wide.Size)], fitted.Model.SingularValues, 1e-6);
        Matrix found = _ml.Data.TakeRows(fitted.Transform(data), 2).ToMatrix();
        AssertClose(Exact.Build.Dense(2, 1, [2, 0]), found, 1e-5);
    }

    [Theory]
    [InlineData("Label", 1, "'Label' is of the type Single")]
    [InlineData("Other", 1, "'Other' is absent")]
    [InlineData("Features", 4, "from 1 to 3")]
    [InlineData("Features", 0, "rank")]
    [InlineData(" ", 1, "inputColumnName")]
    public void MistakesAreExplainedAloneAndInAPipeline(string column, int rank, string text)
    {
        TruncatedSvdEstimator Step() => _ml.Transforms.TruncatedSvd("Out", column, rank);
        Action[] fits = [() => Step().Fit(Data), () => Step().Append(_ml.Transforms.DropColumns("Out")).Fit(Data)];
        Assert.All(fits, fit => Assert.Contains(text, Assert.ThrowsAny<ArgumentException>(fit).Message));
    }

    private void AssertPredicts(ITransformer model)
    {
        using var engine = _ml.Model.CreatePredictionEngine<Example, Prediction>(model);
        Prediction found = engine.Predict(new() { Features = [16, 28, 33] });
        double[] coordinates = [.. found.Plane, .. found.Line];
        AssertClose([10, 3, 10], coordinates, 1e-5);
        Assert.Equal(10, found.Score, 0.2);
    }

    private sealed class Example
    {
        [VectorType(3)]
        public float[] Features { get; set; } = [];

        public float Label { get; set; }
    }

    private sealed class Prediction
    {
        public float[] Plane { get; set; } = [];

        public float[] Line { get; set; } = [];

        public float Score { get; set; }
    }

    private sealed class Wide
    {
        public const int Size = 100_000;

        [VectorType(Size)]
        public VBuffer<float> Features { get; set; }
    }
}
