using Sublinear.Matrices;
using Sublinear.Regression;
using Sublinear.Sparsification;

namespace Sublinear.Tests.Examples;

public class SparsificationExamples
{
    private static readonly Exact Counts = Reference.Gaussian(400, 50, 1).PointwiseExp();

    [Fact]
    public void SampleAndMeasure()
    {
        Matrix matrix = Counts.ToDense();

        SparsifyResult fifth = Sparsifier.Sample(matrix, new() { Fraction = 0.2 });
        SparsifyResult close = Sparsifier.Sample(matrix, new() { Tolerance = 0.3 });
        CsrMatrix sparse = close.Matrix;
        double estimated = fifth.Quality.Error;

        MatrixMeasures measures = MatrixMeasures.Of(matrix);
        double error = MatrixMeasures.SpectralDistance(matrix, fifth.Matrix) / measures.SpectralNorm;

        Assert.Equal(4000, fifth.Matrix.Nonzeros);
        Assert.InRange((Counts - sparse.ToExact()).L2Norm() / Counts.L2Norm(), 0.1, 0.3);
        Assert.Equal((Counts - fifth.Matrix.ToExact()).L2Norm() / Counts.L2Norm(), error, 1e-3);
        Assert.InRange(estimated, error / 2, 2 * error);
    }

    [Fact]
    public void Stream()
    {
        IEnumerable<Matrix> blocks =
            Enumerable.Range(0, 4).Select(block => Counts.SubMatrix(100 * block, 100, 0, 50).ToDense());

        SparsifyResult streamed = Sparsifier.SampleStream(blocks, new() { Nonzeros = 1000 });

        Assert.Equal((400, 1000), (streamed.Matrix.Rows, streamed.Matrix.Nonzeros));
    }

    [Fact]
    public void Product()
    {
        Matrix matrix = Counts.ToDense();

        ProductResult gram = ApproximateProduct.MultiplyTransposed(matrix, matrix, new() { Tolerance = 0.2 });

        Assert.InRange(
            Reference.Length(Counts.TransposeThisAndMultiply(Counts) - gram.Product.ToExact()), 1, gram.ErrorBound);
    }

    [Fact]
    public void Regression()
    {
        Matrix matrix = Counts.PointwisePower(4).ToDense();
        DenseMatrix targets = Reference.Gaussian(400, 1, 2).ToDense();

        RidgeResult fit = Ridge.Fit(matrix, targets, lambda: 0.01, new() { Method = RidgeMethod.Sparsify });

        Assert.Equal(RidgeMethod.Sparsify, fit.Method);
        Reference.AssertClose(
            Ridge.Fit(matrix, targets, 0.01, new() { Method = RidgeMethod.Exact }).Coefficients.ToExact(),
            fit.Coefficients, 1e-9);
    }
}
