using Sublinear.Applications;
using Sublinear.Matrices;
using static Sublinear.Tests.IO.SnapshotSamples;

namespace Sublinear.Tests.Applications;

public class StoredModelTests
{
    private static readonly DenseMatrix Points =
        DenseMatrix.From(new double[,] { { 0, 0 }, { 2, 1 }, { 1, 2 }, { 5, 5 }, { 7, 6 }, { 6, 7 } });
    private static readonly int[] Labels = [-1, -1, -1, 4, 4, 4];
    private static readonly double[] Targets = [1, 4, 4, 11, 14, 14];

    [Theory]
    [InlineData(ClassifierMethod.Svm)]
    [InlineData(ClassifierMethod.Centroid)]
    [InlineData(ClassifierMethod.Lda)]
    public void AClassifierComesBackWithTheSameBits(ClassifierMethod method)
    {
        var model = Classifier.Fit(Points, Labels, new() { Method = method });
        using MemoryStream stream = new();

        model.Save(stream);
        stream.Position = 0;
        var loaded = Classifier.Load(stream);

        Assert.Equal(model.Scores(Points).ToArray(), loaded.Scores(Points).ToArray());
        Assert.Equal((method, 6, model.TrainingAccuracy), (loaded.Method, loaded.SampledRows, loaded.TrainingAccuracy));
        Assert.Equal(model.ToString(), loaded.ToString());
    }

    [Fact]
    public void ARegressionComesBackWithTheSameBits()
    {
        var model = PrincipalComponentRegression.Fit(Points, Targets, 1);
        using MemoryStream stream = new();

        model.Save(stream);
        stream.Position = 0;

        Assert.Equal(model.Predict(Points), PrincipalComponentRegression.Load(stream).Predict(Points));
    }

    [Fact]
    public void TheFirstVersionOfEachFormatStillLoads()
    {
        var classifier = Classifier.Load(Fixture("classifier-v1.snapshot"));
        var regression = PrincipalComponentRegression.Load(Fixture("pcr-v1.snapshot"));

        Assert.Equal(Labels, classifier.Predict(Points));
        Assert.Equal((double.NaN, double.NaN), (classifier.Quality.Error, regression.Quality.Error));
        Assert.Equal(7 / Math.Sqrt(3), Math.Abs(classifier.Transform(Points)[0, 0]), 1e-12);
        Assert.Equal(8, regression.Predict([3, 4]), 1e-12);
        Assert.Equal(1, regression.Intercept, 1e-12);
        Assert.Contains(
            "kind", Assert.Throws<InvalidDataException>(() => Classifier.Load(Fixture("pcr-v1.snapshot"))).Message);
    }
}
