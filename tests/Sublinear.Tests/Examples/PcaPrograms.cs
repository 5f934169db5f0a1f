using Sublinear.Applications;
using Sublinear.Matrices;

namespace Sublinear.Tests.Examples;

// The expected values are scikit-learn's.
public class PcaPrograms
{
    [Fact]
    public void OfASparseMatrix()
    {
        // Four documents by five words, as (row, column, count).
        CsrMatrix counts = CsrMatrix.FromTriplets(
            rows: 4, columns: 5, [(0, 0, 3), (0, 1, 1), (1, 0, 2), (1, 2, 1), (2, 3, 4), (3, 3, 3), (3, 4, 1)]);

        Pca pca = Pca.Fit(counts, rank: 2);
        DenseMatrix coordinates = pca.Transform(counts);  // two numbers for each document
        Console.WriteLine(pca);
        Console.WriteLine(coordinates);

        Reference.AssertClose([0.904054, 0.064061], pca.ExplainedVarianceRatio, 1e-5);
        Assert.Equal(-2.494557, coordinates[0, 0], 1e-5);
    }

    [Fact]
    public void OfAnArray()
    {
        float[,] people = { { 160, 55 }, { 170, 68 }, { 180, 77 }, { 190, 92 } };  // height and weight

        Pca pca = Pca.Fit(DenseMatrix.From(people), rank: 1);
        double[] size = pca.Transform([175, 70]);
        double[] restored = pca.InverseTransform(size);
        Console.WriteLine($"{pca.ExplainedVarianceRatio.Span[0]:P1} of the variance");
        Console.WriteLine($"about {restored[0]:F0} cm and {restored[1]:F0} kg");

        Assert.Equal(0.998000, pca.ExplainedVarianceRatio.Span[0], 1e-5);
        Reference.AssertClose([173.525915, 71.222381], restored, 1e-5);
    }
}
