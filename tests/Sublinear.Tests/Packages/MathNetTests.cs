using MathNet.Numerics.LinearAlgebra;
using Sublinear.Matrices;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.Packages;

public class MathNetTests
{
    [Theory]
    [InlineData(Storage.Dense)]
    [InlineData(Storage.Csr)]
    [InlineData(Storage.Dynamic)]
    public void MatricesKeepTheirEntriesAndTheirKindBothWays(Storage storage)
    {
        Exact a = Sparse(7, 5, 0.4, 1), there = a.As(storage).ToMathNet();
        Assert.Equal(a, there);
        Assert.Equal(storage is Storage.Dense, there.Storage.IsDense);
        AssertClose(a, there.ToSublinear(), 0);
        AssertClose(a, there.ToSingle().ToSublinear(), 1e-7);
        Assert.Equal(storage is Storage.Dense, there.ToSublinear() is DenseMatrix);
    }

    [Fact]
    public void AHugeSparseMatrixWithUnsortedRowsAndStoredZerosIsNeverMadeDense()
    {
        const int Size = 200_000;
        int[] offsets = [0, .. Enumerable.Repeat(4, Size)], indices = [9, 2, 7, 5];
        Exact there = new CsrMatrix(Size, Size, offsets, indices, new double[] { 1, 2, 0, 3 }).ToMathNet();
        Assert.Equal([2, 3, 1], [there[0, 2], there[0, 5], there[0, 9]]);
        Assert.Equal([(0, 2, 2), (0, 5, 3), (0, 9, 1)], there.EnumerateIndexed(Zeros.AllowSkip));
        Assert.Equal([(0, 2, 2), (0, 5, 3), (0, 9, 1)], there.ToSublinear().ToTriplets());
        Assert.Equal(Size, Assert.IsType<CsrMatrix>(Exact.Build.DiagonalIdentity(Size).ToSublinear()).Nonzeros);
    }

    [Fact]
    public void EmptyMatricesKeepTheirShape() =>
        Assert.All([Exact.Build.Dense(0, 3), Exact.Build.Sparse(3, 0), Exact.Build.Sparse(2, 2)], a =>
            Assert.Equal(a, a.ToSublinear().ToMathNet()));

    [Fact]
    public void NaNIsRefusedByItsCell() => Assert.All([Exact.Build.Dense(2, 3), Exact.Build.Sparse(2, 3)], a =>
    {
        a[1, 2] = double.NaN;
        Assert.Contains("(1, 2) is NaN", Assert.Throws<ArgumentException>("matrix", a.ToSublinear).Message);
    });
}
