using Sublinear.Lapack;
using Sublinear.Matrices;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.Lapack;

public class FactorizationTests
{
    private static readonly Job Job = new();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(40, 1)]
    [InlineData(30, 30)]
    [InlineData(70, 9)]
    [InlineData(9, 70)]
    public void SvdReconstructsItsMatrix(int rows, int columns)
    {
        Exact a = Gaussian(rows, columns, 1);
        DenseSvd svd = a.ToDense().Svd(Job);
        AssertClose(a.Svd(computeVectors: false).S, svd.Values, 1e-11);
        AssertOrthonormal(svd.U);
        AssertOrthonormal(svd.V);
        AssertClose(a, svd.U.ScaleColumns(svd.Values).Times(svd.V.Transposed(Job), Job));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-5)]
    [InlineData(1e-12)]
    [InlineData(0)]
    public void TallBlocksAreOrthonormalizedAtAnyCondition(double smallest)
    {
        Exact a = WithSpectrum(200, 6, [1, 1, 0.5, 0.1, smallest, smallest], 2);
        (DenseMatrix q, DenseMatrix r) = a.ToDense().Orthonormalize(Job);
        AssertOrthonormal(q);
        AssertClose(a, q.Times(r, Job), 1e-10);
    }

    [Fact]
    public void DeficientAndStructuredMatricesAreFactored()
    {
        Random random = new(5);
        for (int trial = 0; trial < 300; trial++)
        {
            int n = random.Next(1, 60);
            Exact left = Sparse(n + random.Next(20), random.Next(1, 5), trial % 2 == 0 ? 1 : 0.2, trial);
            Exact a = left * (trial % 3 == 0
                ? Exact.Build.Dense(left.ColumnCount, n, 1)
                : Sparse(left.ColumnCount, n, 0.7, -trial));
            DenseSvd svd = a.ToDense().Svd(Job);
            AssertOrthonormal(svd.U);
            AssertClose(a, svd.U.ScaleColumns(svd.Values).Times(svd.V.Transposed(Job), Job));

            Exact gram = a.TransposeThisAndMultiply(a);
            Spectrum eigen = gram.ToDense().Eigen(Job);
            AssertOrthonormal(eigen.Vectors);
            AssertClose(gram * eigen.Vectors.ToExact(), eigen.Vectors.ScaleColumns(eigen.Values));
        }
    }

    [Fact]
    public void QrGivesTheSameTriangleWithOrWithoutQ()
    {
        Exact a = Gaussian(7, 3, 6);
        (DenseMatrix q, DenseMatrix r) = a.ToDense().Qr(Job);
        AssertClose(a, q.Times(r, Job));
        AssertClose(r.ToExact(), a.ToDense().QrTriangle(Job));
    }

    [Fact]
    public void QrOfZerosHasAnOrthonormalFactor() => AssertOrthonormal(DenseMatrix.Zeros(9, 4).Qr(Job).Q);

    [Theory]
    [InlineData(new[] { 5.0 })]
    [InlineData(new[] { 3, 2, 1e-3, -2, -3, -7 })]
    [InlineData(new[] { 1.0, 1, 1, -1, -1 })]
    public void EigenKeepsSignsAndSortsDescending(double[] values)
    {
        Exact q = Orthonormal(values.Length, values.Length, 3);
        Exact a = (q * Exact.Build.DenseOfDiagonalArray(values)).TransposeAndMultiply(q);
        Spectrum found = a.ToDense().Eigen(Job);
        AssertClose(values, found.Values, 1e-10);
        AssertOrthonormal(found.Vectors);
        AssertClose(a * found.Vectors.ToExact(), found.Vectors.ScaleColumns(found.Values));
    }

    [Fact]
    public void CholeskyFactorsAndSolves()
    {
        Exact a = Gaussian(40, 12, 4);
        Exact gram = a.TransposeThisAndMultiply(a);
        DenseMatrix r = gram.ToDense().Cholesky(Job)!;
        AssertClose(gram.Cholesky().Factor.Transpose(), r);
        AssertClose(r.ToExact().Inverse(), r.InvertUpper());
        Assert.Null(DenseMatrix.From(new double[,] { { 1, 2 }, { 2, 1 } }).Cholesky(Job));
    }

    // Too large for the shortcut that small matrices take, so this reaches whichever provider was found.
    [Fact]
    public void ALargeMatrixIsFactoredByTheChosenProvider()
    {
        double[] values = [.. Enumerable.Range(1, 210).Select(i => 1.0 / i)];
        DenseMatrix a = Gaussian(260, 210, 7).ToDense().Qr(Job).Q.ScaleColumns(values)
            .Times(Orthonormal(210, 210, 8).ToDense(), Job);
        AssertClose(values, a.Svd(Job).Values, 1e-10);
        AssertClose(values.Select(value => value * value), a.TransposeTimes(a, Job).Eigen(Job).Values, 1e-9);
    }

    [Fact]
    public void NaNNeverReachesTheProvider() =>
        Assert.Throws<ArithmeticException>(() => DenseMatrix.From(new[,] { { 1, double.NaN }, { 2, 1 } }).Svd(Job));

    [Fact]
    public void AProviderThatCannotBeHadNamesWhatWasTried()
    {
        string message = Assert.Throws<DllNotFoundException>(() => LapackProvider.Choose("no-such-lapack")).Message;
        Assert.Contains("SUBLINEAR_LAPACK is 'no-such-lapack'", message);
        Assert.True(
            OperatingSystem.IsWindows() || message.Contains(Path.Combine(AppContext.BaseDirectory, "no-such-lapack")),
            message);
    }

    [SkippableFact]
    public void ALibraryWithoutLapackIsRefused()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The file name is Linux's.");
        Assert.Contains(
            "dgesdd_",
            Assert.Throws<DllNotFoundException>(() => LapackProvider.Choose("libsublinear_native.so")).Message);
    }
}
