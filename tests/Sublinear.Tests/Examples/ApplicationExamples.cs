using Sublinear.Applications;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Tests.Examples;

public class ApplicationExamples
{
    [Fact]
    public void FindsComponents()
    {
        var data = DenseMatrix.From(new double[,] { { 3, 0 }, { -3, 0 }, { 0, 1 }, { 0, -1 } });
        var pca = Pca.Fit(data, rank: 1);
        double share = pca.ExplainedVarianceRatio.Span[0];  // 0.9
        double[] reduced = pca.Transform([2, 1]);           // [2]
        double[] restored = pca.InverseTransform(reduced);  // [2, 0]

        Assert.Equal((0.9, 2, 0), (Math.Round(share, 9), Math.Round(restored[0], 9), Math.Round(restored[1], 9)));
    }

    [Fact]
    public void Classifies()
    {
        var points = DenseMatrix.From(new double[,] { { 0, 0 }, { 2, 1 }, { 1, 2 }, { 5, 5 }, { 7, 6 }, { 6, 7 } });
        int[] labels = [0, 0, 0, 1, 1, 1];
        var model = Classifier.Fit(points, labels, new() { Method = ClassifierMethod.Lda, Standardize = true });
        int near = model.Predict([2, 2]);  // 0

        var sampled = ImplicitClassifier.Fit(SampleQuery.Of(points), row => labels[row]);
        int far = sampled.Predict(SampleQuery.Of([6, 5]));  // 1

        Assert.Equal((0, 1), (near, far));
    }

    [Fact]
    public void Regresses()
    {
        var a = DenseMatrix.From(new double[,] { { 1, 1 }, { 2, 2 }, { 3, 3 } });
        var regression = PrincipalComponentRegression.Fit(a, [3, 5, 7], rank: 1);
        double predicted = regression.Predict([4, 4]);  // 9

        Assert.Equal(9, predicted, 1e-12);
    }

    [Fact]
    public void SolvesAProgram()
    {
        ISampleQueryMatrix gain = SampleQuery.Of(DenseMatrix.From(new double[,] { { 1, 0 }, { 0, 0.5 } }));
        SdpConstraint cap = new(SampleQuery.Of(DenseMatrix.From(new double[,] { { 1, 0 }, { 0, 0 } })), Bound: 0.3);
        SdpStatus status = SemidefiniteProgram.FindFeasible([cap], rank: 2, tolerance: 0.02).Status;  // Feasible
        SdpResult best = SemidefiniteProgram.Maximize(gain, [cap], rank: 2, tolerance: 0.02);         // about 0.65

        Assert.Equal(SdpStatus.Feasible, status);
        Assert.Equal(0.65, best.Objective!.Value, 0.02);
    }
}
