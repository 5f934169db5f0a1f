using System.Numerics.Tensors;
using CsCheck;
using Sublinear.Matrices;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.Matrices;

public class ConversionTests
{
    private static readonly double[,] Table = { { 1, 0, 2.5 }, { 0, -4, 6 } };

    [Fact]
    public void EveryLayoutGivesTheSameMatrix()
    {
        float[][] jagged = [[1, 0, 2.5f], [0, -4, 6]];
        float[] byColumn = [1, 0, 0, -4, 2.5f, 6], stored = [1, 2.5f, -4, 6];
        int[] offsets = [0, 2, 4], indices = [0, 2, 1, 2];
        var padded = Tensor.Create<double>([9, 1, 0, 2.5, 9, 0, -4, 6], [2, 4]);
        Matrix[] all =
        [
            DenseMatrix.From(Table),
            DenseMatrix.From(new float[,] { { 1, 0, 2.5f }, { 0, -4, 6 } }),
            DenseMatrix.From(new decimal[,] { { 1, 0, 2.5m }, { 0, -4, 6 } }),
            DenseMatrix.From(jagged),
            DenseMatrix.From([[1, 0, 2.5], [0, -4, 6]]),
            DenseMatrix.FromColumnMajor(2, 3, byColumn),
            DenseMatrix.From(padded.Slice(.., 1..)),
            DenseMatrix.From(Tensor.Transpose(Tensor.Create(byColumn, [3, 2]))),
            CsrMatrix.From(2, 3, offsets, indices, stored),
            CsrMatrix.FromTriplets(2, 3, [0, 0, 1, 1], indices, stored),
            CsrMatrix.FromTriplets(2, 3, [(1, 2, 6), (0, 2, 2.5), (1, 1, -4), (0, 0, 1)]),
            CsrMatrix.FromTriplets(2, 3, stored.Select((value, p) => (p / 2, indices[p], value))),
        ];
        Assert.All(all, matrix => AssertClose(Exact.Build.DenseOfArray(Table), matrix));
    }

    [Theory]
    [InlineData(Storage.Dense)]
    [InlineData(Storage.Csr)]
    [InlineData(Storage.Dynamic)]
    public void EveryKindConvertsBackTransposesAndMultipliesVectors(Storage storage)
    {
        Matrix a = Exact.Build.DenseOfArray(Table).As(storage);
        Assert.Equal(Table, a.ToRectangularArray<double>());
        Assert.Equal([[1, 0, 2.5f], [0, -4, 6]], a.ToJaggedArray<float>());
        Assert.Equal([1, 0, 0, -4, 2.5, 6], a.ToColumnMajor<double>());
        Assert.Equal([2, 3], a.ToTensor<float>().Lengths.ToArray());
        Assert.Equal([1, 0, 2.5f, 0, -4, 6], a.ToTensor<float>().ToArray());
        Assert.Equal([(0, 0, 1), (0, 2, 2.5), (1, 1, -4), (1, 2, 6)], a.ToTriplets().Order());
        Assert.Equal([[1, 0], [0, -4], [2.5, 6]], a.Transposed().ToJaggedArray<double>());
        Assert.Equal(storage is Storage.Dense, a.Transposed() is DenseMatrix);
        Assert.Equal([8.5, 10], a.Multiply([1, 2, 3]));
        Assert.Equal([1, -8, 14.5], a.MultiplyTransposed([1, 2]));
        AssertRefused("x", "2 values; it needs one for each of the matrix's 3 columns", () => a.Multiply([1, 2]));
        AssertRefused("y", "2 rows", () => a.MultiplyTransposed([1, 2, 3]));
    }

    [Fact]
    public void TripletsInAnyOrderAddUp() =>
        Gen.Select(Gen.Int[0, 6], Gen.Int[0, 4], Gen.Int[-9, 9]).Array[0, 150].SampleSeeded(40, entries =>
        {
            Exact sum = Exact.Build.Dense(8, 5);
            Array.ForEach(entries, entry => sum[entry.Item1, entry.Item2] += entry.Item3);
            var built = CsrMatrix.FromTriplets(8, 5, entries);
            Assert.Equal(
                sum.ToArray(),
                new CsrMatrix(8, 5, built.Offsets, built.Indices, built.Values).ToRectangularArray<double>());
        });

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 3)]
    [InlineData(3, 0)]
    public void EmptyMatricesKeepTheirShape(int rows, int columns)
    {
        var dense = DenseMatrix.From(new float[rows, columns]);
        Matrix[] all =
        [
            DenseMatrix.From(dense.ToRectangularArray<float>()),
            DenseMatrix.From(dense.ToTensor<double>()),
            DenseMatrix.FromColumnMajor(rows, columns, dense.ToColumnMajor<double>()),
            CsrMatrix.FromTriplets(columns, rows, []).Transposed(),
        ];
        Assert.All(all, matrix => Assert.Equal((rows, columns), (matrix.Rows, matrix.Columns)));
        Assert.All(all, matrix => Assert.Equal(new double[rows], matrix.Multiply(new double[columns])));
        Assert.Equal($"DenseMatrix {rows} x {columns}", dense.ToString());
    }

    [Fact]
    public void TripletsNeedNoMemoryForEmptyColumns() =>
        Assert.Equal(7, CsrMatrix.FromTriplets(2, int.MaxValue, [(1, int.MaxValue - 1, 7)])[1, int.MaxValue - 1]);

    [Fact]
    public void MistakesNameTheArgumentAndThePlace()
    {
        AssertRefused("values", "(1, 0) is NaN", () => DenseMatrix.From(new[,] { { 1f, 2f }, { float.NaN, 3f } }));
        AssertRefused("values", "(1, 0) is NaN", () => DenseMatrix.FromColumnMajor(2, 2, [1, double.NaN, 2, 3]));
        AssertRefused("values", "2 x 3 matrix has 6 values, not 1", () => DenseMatrix.FromColumnMajor(2, 3, [1]));
        AssertRefused("rows", "(0, 1) is -Infinity", () => DenseMatrix.From([[1, double.NegativeInfinity]]));
        AssertRefused("rows", "Row 1 has 1 values and row 0 has 2", () => DenseMatrix.From([[1, 2], [3]]));
        AssertRefused("rows", "Row 0 is null", () => DenseMatrix.From(new float[2][]));
        AssertRefused("tensor", "[2, 1, 3]", () => DenseMatrix.From(Tensor.Create(new float[6], [2, 1, 3])));
        AssertRefused("columnIndices", "1 column indices", () => CsrMatrix.FromTriplets(2, 2, [0, 1], [0], [1, 1]));
        AssertRefused("rowIndices", "1 has the row 2", () => CsrMatrix.FromTriplets(2, 2, [1, 2], [0, 0], [1, 1]));
        AssertRefused("entries", "the column -1", () => CsrMatrix.FromTriplets(2, 2, [(0, -1, 1)]));
        AssertRefused("entries", "with 0 rows", () => CsrMatrix.FromTriplets(0, 2, [(0, 0, 1)]));
        AssertRefused("entries", "(1, 0) is NaN", () => CsrMatrix.FromTriplets(2, 2, [(1, 0, double.NaN)]));
        AssertRefused("rows", "-1", () => CsrMatrix.FromTriplets(-1, 2, []));
        Assert.Throws<InsufficientMemoryException>(() => CsrMatrix.FromTriplets(int.MaxValue, 1, []));
        Assert.Contains(
            "(0, 1) is 1E+200",
            Assert.Throws<OverflowException>(() => DenseMatrix.From([[1, 1e200]]).ToTensor<float>()).Message);
    }

    [Fact]
    public void CallsWithoutTypesStillChooseTheBlockAndTheWideOverloads()
    {
        var a = DenseMatrix.From(Table);
        Assert.Equal([1, 0], a.Multiply(new(3, 1, new double[] { 1, 0, 0 })).ToArray());
        AssertRefused("y", "null", () => a.MultiplyTransposed(null!));
        AssertRefused("values", "null", () => DenseMatrix.From(null!));
        AssertRefused("offsets", "not 0", () => CsrMatrix.From(0, 0, default, default, []));
    }

    [Fact]
    public void TextShowsTheKindTheShapeAndACorner()
    {
        Assert.Equal(
            ["DenseMatrix 2 x 3", "  1   0  2.5", "  0  -4    6"],
            DenseMatrix.From(Table).ToString().Split(Environment.NewLine));
        var large = DynamicMatrix.From(CsrMatrix.FromTriplets(1000, 7, [(0, 1, 3)]));
        string[] lines = large.ToString().Split(Environment.NewLine);
        Assert.Equal(["DynamicMatrix 1,000 x 7, 1 stored entry", "  0  3  0  0  0  0  ..."], lines[..2]);
        Assert.Equal(["  ..."], lines[7..]);
        large.Dispose();
        Assert.Equal("DynamicMatrix, disposed", large.ToString());
    }

    private static void AssertRefused(string argument, string text, Func<object> call)
    {
        ArgumentException refusal = Assert.ThrowsAny<ArgumentException>(call);
        Assert.Equal(argument, refusal.ParamName);
        Assert.Contains(text, refusal.Message);
    }
}
