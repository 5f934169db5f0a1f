using Sublinear.IO;
using Sublinear.Regression;
using static Sublinear.Tests.Regression.RidgeReference;

namespace Sublinear.Tests.Regression;

public sealed class SparsifiedRidgeTests
{
    [Theory]
    [InlineData(200, 120, true)]
    [InlineData(120, 200, false)]
    public void ANumericallySparseMatrixTakesFewerPassesToTheExactAnswer(int rows, int columns, bool intercept)
    {
        // Differences of neighbours are ill-conditioned. The noise makes the matrix dense, and carries little weight.
        Exact a = Reference.Gaussian(rows, columns, 1)
            .MapIndexed(
                (i, j, noise) =>
                    (1e-5 * noise) + (Math.Abs((i % 120) - (j % 120)) == 1 ? -1 : i % 120 == j % 120 ? 2 : 0));
        Exact b = Reference.Gaussian(rows, 2, 2);
        RidgeResult Fit(RidgeMethod method) =>
            Ridge.Fit(a.ToDense(), b.ToDense(), 1e-3, new() { Method = method, Intercept = intercept });

        RidgeResult result = Fit(RidgeMethod.Sparsify);

        AssertMatches(Solve(a, b, 1e-3, intercept, null), result, 1e-9);
        Assert.Equal(RidgeMethod.Sparsify, result.Method);
        Assert.InRange(result.Iterations, 1, Fit(RidgeMethod.ConjugateGradients).Iterations / 4);
    }

    [SkippableFact]
    public void RealDataWhoseWeightIsSpreadTakesFewerPassesToo()
    {
        MatrixData digits = MatrixFile.Read(Repository.Data("regression/optdigits.tra"), new() { Target = "last" });
        RidgeResult Fit(RidgeMethod method) => Ridge.Fit(digits.Matrix, digits.Labels, 1, new() { Method = method });

        RidgeResult result = Fit(RidgeMethod.Sparsify);

        Assert.InRange(Error(Fit(RidgeMethod.Exact).Coefficients.ToExact(), result.Coefficients), 0, 1e-9);
        Assert.Equal(RidgeMethod.Sparsify, result.Method);
        Assert.InRange(result.Iterations, 1, Fit(RidgeMethod.ConjugateGradients).Iterations / 2);
    }
}
