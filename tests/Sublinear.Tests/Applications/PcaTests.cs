using System.Numerics.Tensors;
using Sublinear.Applications;
using Sublinear.Matrices;
using Sublinear.Tests.Support;
using static Sublinear.Tests.IO.SnapshotSamples;

namespace Sublinear.Tests.Applications;

public class PcaTests
{
    private static readonly Exact Small =
        Exact.Build.DenseOfArray(new double[,] { { 2, 0, 1 }, { 0, 3, 0 }, { 4, 1, 0 }, { 0, 0, 5 }, { 7, 2, 1 } });

    [Theory]
    [InlineData(Storage.Dense)]
    [InlineData(Storage.Csr)]
    [InlineData(Storage.Dynamic)]
    public void GivesTheNumbersOfScikitLearn(Storage storage)
    {
        var pca = Pca.Fit(Small.As(storage), 2);

        AssertNear([9.939528399897, 3.952353256087], pca.ExplainedVariance.Span);
        AssertNear([0.67158975675, 0.267050895682], pca.ExplainedVarianceRatio.Span);
        AssertNear([0.428271956671, -0.444719724402, 0.786643183316], pca.Components.Row(1));
        AssertNear([-1.979617752464, 0.21761818311], pca.Transform([1, 2, 3]));
        AssertNear([0.909344029542, 0.81623621713, 2.380128495657], pca.InverseTransform(pca.Transform([1, 2, 3])));
        AssertNear(pca.Transform([7, 2, 1]), pca.Transform(Small.As(storage)).Row(4));
        Assert.Equal("PCA of 5 x 3: 2 components explain 93.9% of the variance", pca.ToString());
    }

    [Fact]
    public void TheDefaultIsAccurateOnAFlatSpectrum()
    {
        Exact data = Reference.Gaussian(300, 150, 1).Map(x => x > 1.5 ? x : 0);
        double[] means = [.. data.ColumnSums() / 300];
        double[] exact = [.. data.MapIndexed((_, j, x) => x - means[j], MathNet.Numerics.LinearAlgebra.Zeros.Include)
            .Svd(computeVectors: false).S.Take(3).Select(value => value * value / 299)];

        AssertNear(exact, Pca.Fit(data.As(Storage.Csr), 3).ExplainedVariance.Span, 1e-7);
    }

    [Fact]
    public void ConstantDataExplainsNothing() =>
        Assert.Equal([0, 0], Pca.Fit(Exact.Build.Dense(3, 2, 4).ToDense(), 2).ExplainedVarianceRatio.ToArray());

    [Fact]
    public void ComesBackWithTheSameBits()
    {
        var pca = Pca.Fit(Small.ToDense(), 2);

        var loaded = Pca.Load(Pipe(Bytes(pca.Save)));

        Assert.Equal(pca.Transform([1, 2, 3]), loaded.Transform([1, 2, 3]));
        Assert.Equal(pca.ExplainedVariance.ToArray(), loaded.ExplainedVariance.ToArray());
    }

    [Fact]
    public void TheFirstVersionOfTheFormatStillLoads() =>
        AssertNear([-1.979617752464, 0.21761818311], Pca.Load(Fixture("pca-v1.snapshot")).Transform([1, 2, 3]));

    [Fact]
    public void BadInputNamesItsCause()
    {
        var pca = Pca.Fit(Small.ToDense(), 2);
        static string Fault(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;

        Assert.Contains("is 4; it must be 3", Fault(() => pca.Transform([1, 2, 3, 4])));
        Assert.Contains("is 5; it must be 3", Fault(() => pca.Transform(Small.Transpose().As(Storage.Csr))));
        Assert.Contains("is 3; it must be 2", Fault(() => pca.InverseTransform([1, 2, 3])));
        Assert.Contains("NaN", Fault(() => pca.InverseTransform([1, double.NaN])));
        Assert.Contains("at least 2 rows", Fault(() => Pca.Fit(Small.SubMatrix(0, 1, 0, 3).ToDense(), 1)));
    }

    private static void AssertNear(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double limit = 1e-10) =>
        Assert.InRange(TensorPrimitives.Distance(expected, actual), 0, limit);
}
