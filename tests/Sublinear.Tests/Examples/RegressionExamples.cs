using System.Numerics.Tensors;
using Sublinear.Learning;
using Sublinear.Matrices;
using Sublinear.Regression;
using Sublinear.Regression.Constrained;

namespace Sublinear.Tests.Examples;

public sealed class RegressionExamples
{
    [Fact]
    public void FitAndPredict()
    {
        var features = DenseMatrix.From(new double[,] { { 0 }, { 1 }, { 2 } });
        double[] prices = [1, 3, 5];
        double[] weights = [1, 1, 2];

        RidgeResult model = Ridge.Fit(features, prices, lambda: 1, new() { Weights = weights });
        double slope = model.Coefficient(0);   // 22/15
        double forecast = model.Predict([3]);  // 3 × 22/15 + 5/3

        Assert.Equal(22.0 / 15, slope, 1e-12);
        Assert.Equal(91.0 / 15, forecast, 1e-12);
    }

    [Fact]
    public void SampleALiveMatrix()
    {
        var rows = DenseMatrix.Noise(30_000, 4, new(1));
        using var live = DynamicMatrix.From(rows);
        double[] outcomes = rows.Column(2);

        RidgeResult quick = Ridge.Fit(live, outcomes, lambda: 1, new() { Method = RidgeMethod.Sample, Rows = 5000 });
        double error = quick.Quality.Error;  // of the coefficients, relative

        Assert.Equal(1, quick.Coefficient(2), 0.001);
        Assert.InRange(error, 0, 0.001);
        Assert.InRange(quick.ResidualNorm.Value, 0, 0.05);
    }

    [Fact]
    public void Constrain()
    {
        var a = DenseMatrix.From(new double[,] { { 1, 0 }, { 0, 1 }, { 0, 0 } });
        double[] b = [3, -1, 2];

        LeastSquaresResult lasso = LeastSquares.Solve(a, b, Constraint.L1Ball(radius: 1.5));  // (1.5, 0)

        var nonnegative = Constraint.FromProjection(x => TensorPrimitives.Max(x, 0, x));
        LeastSquaresResult parts = LeastSquares.Solve(a, b, nonnegative);                     // (3, 0)

        Support.Reference.AssertClose([1.5, 0], lasso.Coefficients.ToArray(), 1e-9);
        Support.Reference.AssertClose([3, 0], parts.Coefficients.ToArray(), 1e-9);
    }

    [Fact]
    public void LearnTheSketch()
    {
        double[] sizes = [.. Enumerable.Range(0, 300).Select(row => row % 30 == 0 ? 50.0 : 1)];
        DenseMatrix[] earlierDays =
            [.. Enumerable.Range(0, 10).Select(day => DenseMatrix.Noise(300, 5, new(day)).ScaleRows(sizes))];
        DenseMatrix today = DenseMatrix.Noise(300, 5, new(10)).ScaleRows(sizes);
        double[] load = today.Column(0);

        LearnedSketch learned = SketchLearner.ForEmbedding(earlierDays, rows: 90);
        LeastSquaresResult fit = LeastSquares.Solve(today, load, Constraint.L1Ball(15), new() { Sketches = [learned.Sketch] });

        Assert.Equal(1, fit.Coefficients[0, 0], 1e-10);
        Assert.InRange(fit.Iterations, 1, 10);
    }
}
