using System.Numerics;
using Sublinear.Applications;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Tests.Examples;

public class ApplicationExamples
{
    [Fact]
    public void Recommends()
    {
        CsrMatrix ratings = DenseMatrix.From(new double[,] { { 5, 4, 0, 0 }, { 4, 5, 0, 0 }, { 5, 0, 0, 0 }, { 0, 0, 5, 4 } }).ToCsr();
        SvdResult model = ThresholdRecommendation.Fit(ratings, threshold: 5);  // rank 2
        int item = new Recommender(ratings, model).Top(user: 2, count: 1)[0].Item;  // 1

        Assert.Equal((2, 1), (model.Rank, item));
    }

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
    public void InvertsAndRegresses()
    {
        var a = DenseMatrix.From(new double[,] { { 1, 1 }, { 2, 2 }, { 3, 3 } });
        ImplicitVector x = ThresholdPseudoinverse.Solve(SampleQuery.Of(a), SampleQuery.Of([2, 4, 6]), rank: 2, threshold: 0.1);
        double first = x[0];  // 1

        var regression = PrincipalComponentRegression.Fit(a, [3, 5, 7], rank: 1);
        double predicted = regression.Predict([4, 4]);  // 9

        Assert.Equal(1, first, 1e-12);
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

    [Fact]
    public void Evolves()
    {
        ComplexQueryMatrix flip = new(SampleQuery.Of(DenseMatrix.From(new double[,] { { 0, 1 }, { 1, 0 } })));
        ImplicitVector evolved = HamiltonianSimulation.Evolve(flip, new(SampleQuery.Of([1, 0])), time: Math.PI / 2, rank: 2);
        Complex amplitude = ComplexQueryVector.FromEmbedding(evolved)[1];  // i

        Assert.InRange((amplitude - Complex.ImaginaryOne).Magnitude, 0, 1e-12);
    }
}
