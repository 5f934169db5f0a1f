using Sublinear.Matrices;
using Sublinear.Sparsification;

namespace Sublinear.Tests.Sparsification;

public class ApproximateProductTests
{
    [Theory]
    [InlineData(ProductNorm.Frobenius, Storage.Dense, Storage.Dense)]
    [InlineData(ProductNorm.Frobenius, Storage.Csr, Storage.Dynamic)]
    [InlineData(ProductNorm.Spectral, Storage.Dense, Storage.Csr)]
    [InlineData(ProductNorm.Spectral, Storage.Dynamic, Storage.Dense)]
    public void TheBoundHoldsWithFewOuterProducts(ProductNorm norm, Storage first, Storage second)
    {
        (Exact a, Exact b) = (Reference.Gaussian(12, 6000, 1) + 1, Reference.Sparse(6000, 9, 0.7, 2) + 1);
        double Length(Exact x) => norm is ProductNorm.Frobenius ? Reference.Length(x)
            : Math.Sqrt(
                (x.RowCount < x.ColumnCount ? x.TransposeAndMultiply(x) : x.TransposeThisAndMultiply(x)).L2Norm());
        (Matrix left, Matrix right, Exact exact, double allowed) =
            (a.As(first), b.As(second), a * b, 0.2 * Length(a) * Length(b));
        for (int seed = 0; seed < 20; seed++)
        {
            ProductResult result = ApproximateProduct.Multiply(
                left, right, new() { Norm = norm, Tolerance = 0.2, Seed = seed });

            Assert.InRange(Length(exact - result.Product.ToExact()), 1e-3 * allowed, allowed);
            Assert.Equal(allowed, result.ErrorBound, 0.01 * allowed);
            Assert.InRange(result.OuterProducts, 100, 1500);
        }
    }

    // Without means, the terms of the product cancel, and little of it is left in the estimate.
    [Theory]
    [InlineData(ProductNorm.Frobenius, 0)]
    [InlineData(ProductNorm.Frobenius, 1)]
    [InlineData(ProductNorm.Spectral, 0)]
    [InlineData(ProductNorm.Spectral, 1)]
    public void TheErrorIsAShareOfTheProduct(ProductNorm norm, double mean)
    {
        (Exact a, Exact b) = (Reference.Gaussian(5000, 10, 1) + mean, Reference.Gaussian(5000, 12, 2) + mean);
        double Length(Exact x) => norm is ProductNorm.Frobenius ? Reference.Length(x) : x.L2Norm();
        Exact exact = a.TransposeThisAndMultiply(b);

        ProductResult result =
            ApproximateProduct.MultiplyTransposed(a.ToDense(), b.ToDense(), new() { Norm = norm, Tolerance = 0.5 });

        double error = Length(exact - result.Product.ToExact()) / Length(exact);
        Assert.InRange(result.Quality.Error, error / 2, 2 * error);
        Assert.Equal(mean == 0, error > 1);
        Assert.InRange(error, 0, result.Quality.Tolerance);
    }

    [Theory]
    [InlineData(ProductNorm.Frobenius)]
    [InlineData(ProductNorm.Spectral)]
    public void NumericallySparseRowsLoseTheirSmallEntries(ProductNorm norm)
    {
        // Each row has one large entry among many that are tiny.
        Exact a = Reference.Gaussian(6, 6000, 3).MapIndexed((i, j, value) => i == j ? 1 : 1e-5 * value);
        Exact b = Exact.Build.DenseIdentity(6);

        Exact product =
            ApproximateProduct.MultiplyTransposed(
                b.As(Storage.Csr), a.As(Storage.Csr), new() { Norm = norm, Tolerance = 0.9 }).Product.ToExact();

        Assert.InRange(product.Enumerate().Count(value => value != 0), 6, 18_000);
        Assert.InRange(Reference.Length(a - product), 0, 0.9);
    }

    // Each of the 6 means is within 4.4 standard errors but for a chance of 1e-5.
    [Fact]
    public void TheEstimateIsUnbiased()
    {
        (Exact a, Exact b) = (Reference.Gaussian(50, 1, 4), Reference.Gaussian(50, 60, 5).MapIndexed((i, j, x) =>
            j == i % 6 ? 40 * x : x));
        (Matrix left, Matrix right) = (a.ToDense(), b.As(Storage.Csr));
        Matrix[] products = [.. Enumerable.Range(0, 2000).Select(seed =>
            ApproximateProduct.MultiplyTransposed(left, right, new() { Tolerance = 0.8, Seed = seed }).Product)];

        Assert.All(Enumerable.Range(3, 6), j =>
        {
            var mean = Estimate.OfMean([.. products.Select(product => product[0, j])]);
            Assert.Equal(a.Column(0) * b.Column(j), mean.Value, 4.4 * mean.StandardError);
        });
    }

    [Theory]
    [InlineData(0.03, typeof(CsrMatrix))]
    [InlineData(0.5, typeof(DenseMatrix))]
    public void ATightToleranceGivesTheExactProduct(double density, Type storage)
    {
        (Exact a, Exact b) = (Reference.Sparse(40, 70, density, 6), Reference.Sparse(70, 50, density, 7));

        Matrix product =
            ApproximateProduct.Multiply(a.As(Storage.Csr), b.As(Storage.Csr), new() { Tolerance = 1e-200 }).Product;

        Assert.IsType(storage, product);
        Reference.AssertClose(a * b, product);
    }

    [Theory]
    [InlineData(ProductNorm.Frobenius)]
    [InlineData(ProductNorm.Spectral)]
    public void AZeroProductIsZero(ProductNorm norm)
    {
        (DenseMatrix top, DenseMatrix bottom) = (new(2, 1, new double[] { 1, 0 }), new(2, 1, new double[] { 0, 1 }));
        Assert.Equal(0, ApproximateProduct.MultiplyTransposed(top, bottom, new() { Norm = norm }).Product[0, 0]);
        Assert.Equal(
            0,
            ApproximateProduct.MultiplyTransposed(
                top, new DenseMatrix(2, 1, new double[2]), new() { Norm = norm }).Product[0, 0]);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var a = DenseMatrix.From(new[,] { { 1, double.NaN }, { 2, 3 } });
        DenseMatrix b = Reference.Gaussian(2, 3, 1).ToDense();
        Assert.Contains("(0, 1)", Assert.Throws<ArgumentException>(() => ApproximateProduct.Multiply(a, b)).Message);
        Assert.Contains("3 columns", Assert.Throws<ArgumentException>(() => ApproximateProduct.Multiply(b, b)).Message);
        Assert.Contains(
            "tolerance",
            Assert.Throws<ArgumentException>(
                () => ApproximateProduct.MultiplyTransposed(b, b, new() { Tolerance = 0 })).Message);
    }
}
