using Sublinear.Applications;
using Sublinear.Leverage;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Regression;
using Sublinear.Regression.Constrained;
using Sublinear.Sparsification;
using Sublinear.Tests.Support;
using static Sublinear.Tests.Support.Reference;

namespace Sublinear.Tests.Matrices;

/// <summary>Jobs on a dynamic matrix that gains rows before and during the call.</summary>
public sealed class GrowthTests : IDisposable
{
    private const int Rows = 300;
    private const int Columns = 4;

    private static readonly Exact A = Gaussian(Rows, Columns, 1);
    private static readonly double[] X = [1, -2, 3, 0.5];
    private static readonly double[] B = [.. A.EnumerateRows().Select(row => row.Zip(X, (a, x) => a * x).Sum())];

    private readonly DynamicMatrix _matrix = DynamicMatrix.From(A.ToDense());

    public static TheoryData<RidgeMethod> RidgeMethods => [.. Enum.GetValues<RidgeMethod>()];

    public static TheoryData<SvdMethod> SvdMethods => [.. Enum.GetValues<SvdMethod>()];

    public void Dispose() => _matrix.Dispose();

    [Theory]
    [MemberData(nameof(RidgeMethods))]
    public void RidgeFitsTheRowsThatHaveTargets(RidgeMethod method) => WhileRowsArrive(1, () =>
        AssertClose(X, Ridge.Fit(_matrix, B, 0, new() { Method = method }).Coefficients.ToArray(), 1e-6));

    [Theory]
    [InlineData(0.01)]
    [InlineData(1e9)]
    public void ASampleLeavesLaterRowsOutHoweverHeavyTheyAre(double value) => WhileRowsArrive(value, () => AssertClose(
        X, Ridge.Fit(_matrix, B, 0, new() { Method = RidgeMethod.Sample, Rows = 40 }).Coefficients.ToArray(), 1e-6));

    [Fact]
    public void OtherFitsTakeTheRowsThatHaveTargets()
    {
        int[] labels = [.. B.Select(Math.Sign)];
        double[] scores = Classifier.Fit(A.ToDense(), labels).Scores(A.ToDense()).ToArray();
        WhileRowsArrive(100, () =>
        {
            AssertClose(X, LeastSquares.Solve(_matrix, B, Constraint.L1Ball(100)).Coefficients.ToArray(), 1e-3);
            AssertClose(X, PrincipalComponentRegression.Fit(_matrix, B, Columns).Coefficients, 1e-6);
            AssertClose(scores, Classifier.Fit(_matrix, labels).Scores(A.ToDense()).ToArray(), 1e-6);
        });
    }

    [Fact]
    public void TargetsThatNeverFittedTheMatrixAreAnError()
    {
        _matrix.Set(Rows, 0, 1);
        RidgeOptions sampled = new() { Method = RidgeMethod.Sample };
        foreach (double[] targets in new[] { B[1..], [.. B, 1, 1] })
        {
            Assert.Throws<ArgumentException>(() => Ridge.Fit(_matrix, targets, 0));
            Assert.Throws<ArgumentException>(() => Ridge.Fit(_matrix, targets, 0, sampled));
            Assert.Throws<ArgumentException>(() => PrincipalComponentRegression.Fit(_matrix, targets, 1));
            Assert.Throws<ArgumentException>(
                () => ApproximateProduct.MultiplyTransposed(_matrix, DenseMatrix.OfColumn(targets)));
        }
    }

    [Fact]
    public void BothFactorsOfAProductHaveOneShape() => WhileRowsArrive(1e-20, () =>
    {
        Exact gram = A.TransposeThisAndMultiply(A);
        AssertClose(gram, ApproximateProduct.MultiplyTransposed(_matrix, _matrix).Product, 0.2);
        AssertClose(gram, ApproximateProduct.MultiplyTransposed(_matrix, A.ToDense()).Product, 0.2);
        AssertClose(gram, ApproximateProduct.Multiply(A.Transpose().ToDense(), _matrix).Product, 0.2);
        Assert.Equal(0, MatrixMeasures.SpectralDistance(_matrix, _matrix));
    });

    [Theory]
    [MemberData(nameof(SvdMethods))]
    public void AnSvdSeesOneMatrix(SvdMethod method) => WhileRowsArrive(1e-20, () =>
    {
        SvdResult model = Svd.Truncated(_matrix, 2, new() { Method = method });
        AssertClose(A.Svd(computeVectors: false).S.Take(2), model.SingularValues, 0.3);
        Assert.InRange(model.ComputeU(_matrix).Rows, Rows, _matrix.Rows);
    });

    [Fact]
    public void LeverageScoresSeeOneMatrix() => WhileRowsArrive(1, () =>
    {
        foreach (LeverageMethod method in Enum.GetValues<LeverageMethod>())
        {
            LeverageOptions options = new() { Method = method };
            Assert.Equal(Columns, LeverageScores.Compute(_matrix, options).Scores.ToArray().Sum(), 1.5);
            Assert.Equal(Columns, LeverageScores.Fit(_matrix, options).ScoreAll(_matrix).Scores.ToArray().Sum(), 2.5);
        }
    });

    [Theory]
    [MemberData(nameof(RidgeMethods))]
    public void RidgeGivesLaterColumnsNoWeight(RidgeMethod method) => WhileRowsArrive(1, widens: true, check: () =>
    {
        double[] found = Ridge.Fit(_matrix, B, 1e-9, new() { Method = method }).Coefficients.ToArray();
        AssertClose(X, found.AsMemory(..Columns), 1e-6);
        Assert.All(found[Columns..], weight => Assert.Equal(0, weight, 1e-6));
    });

    [Fact]
    public void ColumnsMayArriveDuringAnyFit() => WhileRowsArrive(1e-20, widens: true, check: () =>
    {
        SvdResult[] models =
        [
            .. Enum.GetValues<SvdMethod>().Select(method => Svd.Truncated(_matrix, 1, new() { Method = method })),
            PrincipalComponents.Fit(_matrix, 1),
            ThresholdRecommendation.Fit(_matrix, 1),
        ];
        Assert.All(models, model => Assert.Equal(A.L2Norm(), model.SingularValues.Span[0], 0.3 * A.L2Norm()));
        AssertClose(X, PrincipalComponentRegression.Fit(_matrix, B, Columns).Coefficients[..Columns], 1e-6);
        Assert.Equal(Columns, LeverageScores.Compute(_matrix).Scores[..Rows].ToArray().Sum(), 1.5);
    });

    /// <summary>Repeats a check while another thread appends rows that hold this value, and maybe columns.</summary>
    private void WhileRowsArrive(double value, Action check, bool widens = false)
    {
        using CancellationTokenSource enough = new();
        _matrix.Set(Rows, 0, value);
        Thread appender = new(() =>
        {
            for (int row = Rows + 1; row < 100 * Rows && !enough.IsCancellationRequested; row++)
            {
                _matrix.Set(row, widens ? Math.Min((row - Rows) / 10, 200) : row % Columns, value);
                Thread.Sleep(row % 10 == 0 ? 1 : 0);
            }
        });
        appender.Start();
        try
        {
            for (int round = 0; round < 10; round++)
            {
                check();
            }
        }
        finally
        {
            enough.Cancel();
            appender.Join();
        }
    }
}
