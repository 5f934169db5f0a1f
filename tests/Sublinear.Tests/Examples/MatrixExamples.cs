using Sublinear.Matrices;

namespace Sublinear.Tests.Examples;

/// <summary>The conversions of docs/matrices.md.</summary>
public class MatrixExamples
{
    [Fact]
    public void InAndOut()
    {
        var dense = DenseMatrix.From(new float[,] { { 1, 0, 2 }, { 0, 3, 0 } });
        var sparse = CsrMatrix.FromTriplets(rows: 2, columns: 3, [(0, 0, 1), (1, 1, 3), (0, 2, 2)]);

        double[] product = sparse.Multiply([1, 1, 1]);   // 3, 3
        float[][] columns = dense.Transposed().ToJaggedArray<float>();

        Assert.Equal([3, 3], product);
        Assert.Equal([[1, 0], [0, 3], [2, 0]], columns);
    }
}
