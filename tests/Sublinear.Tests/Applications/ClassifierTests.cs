using Sublinear.Applications;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Tests.Support;
using Xunit.Abstractions;
using static Sublinear.Tests.Support.Queries;

namespace Sublinear.Tests.Applications;

public class ClassifierTests(ITestOutputHelper output)
{
    private const int Rows = 6000;

    private static readonly int[] Classes = [-4, 0, 9];
    private static readonly int[] Members = [.. Enumerable.Range(0, Rows).Select(row => Math.Min(row % 4, 2))];
    private static readonly int[] Labels = Array.ConvertAll(Members, member => Classes[member]);
    private static readonly Exact X = Reference.Gaussian(Rows, 6, 1)
        .MapIndexed((i, j, x) => ((1 + (j / 2.0)) * x) + (j == Members[i] ? 3 : 0) + 1);
    private static readonly Exact Membership = Exact.Build.Dense(Rows, 3, (i, c) => Members[i] == c ? 1 : 0);
    private static readonly Exact Means = Membership.NormalizeColumns(1).TransposeThisAndMultiply(X);
    private static readonly Exact Within = (X - (Membership * Means))
        .TransposeThisAndMultiply(X - (Membership * Means)) / (Rows - 3);

    [Theory]
    [InlineData(ClassifierMethod.Svm, Storage.Dense)]
    [InlineData(ClassifierMethod.Svm, Storage.Dynamic)]
    [InlineData(ClassifierMethod.Centroid, Storage.Csr)]
    [InlineData(ClassifierMethod.Centroid, Storage.Dynamic)]
    [InlineData(ClassifierMethod.Lda, Storage.Dense)]
    [InlineData(ClassifierMethod.Lda, Storage.Csr)]
    public void ScoresConvergeToTheTextbookOnes(ClassifierMethod method, Storage storage)
    {
        Matrix data = X.As(storage);
        Exact exact = Contrasts(Textbook(method));
        double Error(Classifier model) => RelativeError(exact, Contrasts(model.Scores(data).ToExact()));

        AssertErrorFalls(100, 0.12, (rows, seed) =>
            Error(Classifier.Fit(data, Labels, new() { Method = method, Rows = rows, Seed = seed })));
        var whole = Classifier.Fit(data, Labels, new() { Method = method });
        Assert.InRange(Error(whole), 0, 1e-9);
        Assert.Equal(Classes, whole.Classes.ToArray());
        Assert.Equal(whole.Predict(data)[..50], X.EnumerateRows().Take(50).Select(row => whole.Predict(row.ToArray())));
        Assert.Equal(
            Accuracy(whole.Predict(data), Labels), whole.TrainingAccuracy.Value,
            4 * whole.TrainingAccuracy.StandardError);
    }

    [Theory]
    [InlineData(1e100)]
    [InlineData(1e-100)]
    public void TheErrorOfCentroidsDoesNotDependOnTheScale(double scale)
    {
        static double Error(Exact data) =>
            Classifier.Fit(data.ToDense(), Labels, new() { Method = ClassifierMethod.Centroid, Rows = 200 })
                .Quality.Error;

        Assert.Equal(1, Error(scale * X) / Error(X), 0.01);
    }

    [Fact]
    public void DiscriminantCoordinatesAreWhiteWithinAClass()
    {
        Exact z = Classifier.Fit(X.ToDense(), Labels, new() { Method = ClassifierMethod.Lda }).Transform(X.ToDense())
            .ToExact();

        Exact residuals = z - (Membership * Membership.NormalizeColumns(1).TransposeThisAndMultiply(z));
        Assert.InRange(
            RelativeError(Exact.Build.DenseIdentity(2), residuals.TransposeThisAndMultiply(residuals) / (Rows - 3)), 0,
            1e-9);
        Assert.Throws<InvalidOperationException>(() => Classifier.Fit(X.ToDense(), Labels).Transform(X.ToDense()));
    }

    [Fact]
    public void ComponentsPastTheRankCountAsTheLast()
    {
        Exact centered = X - (Exact.Build.Dense(Rows, 1, 1) * (X.ColumnSums() / Rows).ToRowMatrix());
        var scatter = centered.TransposeThisAndMultiply(centered).Svd();
        Exact inverse = scatter.U * Exact.Build.DenseOfDiagonalArray(
            [.. scatter.S.Select(s => 1 / (Math.Max(s, scatter.S[3]) + 1))]) * scatter.VT;
        Exact signs = (2 * Membership) - 1;
        Exact expected = (centered * (inverse * centered.TransposeThisAndMultiply(signs)))
            .MapIndexed((_, c, x) => x + (c == 2 ? 0 : -0.5));

        var model = Classifier.Fit(X.ToDense(), Labels, new() { Rank = 4 });

        Assert.InRange(RelativeError(expected, model.Scores(X.ToDense()).ToExact()), 0, 1e-6);
    }

    [Theory]
    [InlineData(ClassifierMethod.Svm, Storage.Csr, null)]
    [InlineData(ClassifierMethod.Svm, Storage.Dense, 500)]
    [InlineData(ClassifierMethod.Centroid, Storage.Dense, null)]
    [InlineData(ClassifierMethod.Centroid, Storage.Csr, 500)]
    [InlineData(ClassifierMethod.Lda, Storage.Dynamic, null)]
    public void StandardizedScoresDoNotDependOnUnits(ClassifierMethod method, Storage storage, int? rows)
    {
        // Some entries are zero, and the last column is constant.
        Exact plain = X.Map(x => x < 0 ? 0 : x).Append(Exact.Build.Dense(Rows, 1, 0.1));
        Exact changed = plain.MapIndexed((_, j, x) => j switch { 0 => 1e-9 * x, 1 => 1e9 * x, 2 => 1e6 - x, _ => x });
        Exact Scores(Matrix data) =>
            Classifier.Fit(data, Labels, new() { Method = method, Rows = rows, Standardize = true })
                .Scores(data).ToExact();

        Assert.InRange(RelativeError(Scores(plain.ToDense()), Scores(changed.As(storage))), 0, 1e-8);
    }

    [Fact]
    public void AHugeColumnDoesNotDrownTheOthers()
    {
        DenseMatrix data = X.MapIndexed((_, j, x) => j == 4 ? 1e12 * x : x).ToDense();

        Exact scores = Classifier.Fit(data, Labels, new() { Method = ClassifierMethod.Lda }).Scores(data).ToExact();

        Assert.InRange(RelativeError(Contrasts(Textbook(ClassifierMethod.Lda)), Contrasts(scores)), 0, 1e-9);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void WideDataOfZerosAndOnesGetsTheRidgeClassifier(int classes)
    {
        Exact data = Reference.Gaussian(90, 400, 1).Map(x => x > 1.3 ? 1.0 : 0);
        int[] labels = [.. Enumerable.Range(0, 90).Select(row => row % 5 % classes)];
        Exact signs = Exact.Build.Dense(90, classes, (i, c) => labels[i] == c ? 1 : -1);
        Exact mean = Exact.Build.Dense(90, 90, 1 / 90.0);
        Exact kernel = (data - (mean * data)).TransposeAndMultiply(data - (mean * data));
        Exact exact = (mean * signs) + (kernel * (kernel + Exact.Build.DenseIdentity(90)).Solve(signs));

        var model = Classifier.Fit(data.As(Storage.Csr), labels, new() { Standardize = true, Tolerance = 1e-5 });

        Assert.InRange(RelativeError(exact, model.Scores(data.ToDense()).ToExact()), 0, 1e-5);
        Assert.True(model.Quality.Converged);
    }

    [Theory]
    [InlineData(ClassifierMethod.Svm)]
    [InlineData(ClassifierMethod.Centroid)]
    [InlineData(ClassifierMethod.Lda)]
    public void ASmallBudgetReportsItsError(ClassifierMethod method)
    {
        DenseMatrix data = X.ToDense();
        Exact exact = Contrasts(Textbook(method));

        Classifier[] models = [.. Enumerable.Range(0, 6).Select(seed =>
            Classifier.Fit(data, Labels, new() { Method = method, Rows = 150, Seed = seed, Tolerance = 0.02 }))];

        double truth = models.Average(model => RelativeError(exact, Contrasts(model.Scores(data).ToExact())));
        Assert.InRange(models.Average(model => model.Quality.Error), truth / 1.5, 1.5 * truth);
        Assert.DoesNotContain(models, model => model.Quality.Converged);
    }

    [Fact]
    public void AClassOfOneRowIsNotMissed()
    {
        int[] labels = [.. Labels];
        labels[1234] = 77;

        var model = Classifier.Fit(X.ToDense(), labels, new() { Method = ClassifierMethod.Centroid, Rows = 100 });

        Assert.Equal(77, model.Predict(X.Row(1234).ToArray()));
    }

    [Theory]
    [InlineData(ClassifierMethod.Svm)]
    [InlineData(ClassifierMethod.Centroid)]
    [InlineData(ClassifierMethod.Lda)]
    public void DegenerateDataGivesSensibleAnswers(ClassifierMethod method)
    {
        DenseMatrix wide = Reference.Gaussian(4, 500, 1).ToDense();
        DenseMatrix constant = Exact.Build.Dense(3, 2, 5).ToDense();

        Assert.Equal([0, 1, 1, 0], Classifier.Fit(wide, [0, 1, 1, 0], new() { Method = method }).Predict(wide));
        Assert.Equal([1, 1, 1], Classifier.Fit(constant, [1, 1, 2], new() { Method = method }).Predict(constant));
    }

    [Fact]
    public void BadInputNamesItsCause()
    {
        DenseMatrix data = Reference.Gaussian(3, 2, 1).ToDense();
        var model = Classifier.Fit(data, [0, 1, 1]);

        Assert.Contains(
            "labels is 1;", Assert.Throws<ArgumentException>(() => Classifier.Fit(data, [1, 1, 1])).Message);
        Assert.Contains("3 and 2", Assert.Throws<ArgumentException>(() => Classifier.Fit(data, [0, 1])).Message);
        Assert.Contains(
            "Lambda",
            Assert.Throws<ArgumentException>(() => Classifier.Fit(data, [0, 1, 1], new() { Lambda = double.NaN }))
                .Message);
        Assert.Contains("6 columns", Assert.Throws<ArgumentException>(() => model.Predict(X.ToDense())).Message);
        Assert.Contains(
            "(0, 1)",
            Assert.Throws<ArgumentException>(() => model.Predict(DenseMatrix.From(new[,] { { 1, double.NaN } })))
                .Message);
    }

    [SkippableTheory]
    [InlineData("a9a", "a9a.t", null, ClassifierMethod.Svm, 0.84)]
    [InlineData("optdigits.tra", "optdigits.tes", "-1", ClassifierMethod.Lda, 0.92)]
    public void DefaultsScoreWellOnPublicData(
        string trainingFile, string testFile, string? target, ClassifierMethod method, double least)
    {
        (MatrixData training, MatrixData test) = MatrixFile.ReadPair(
            Repository.Data($"regression/{trainingFile}"), Repository.Data($"regression/{testFile}"),
            new() { Target = target });
        static int[] LabelsOf(MatrixData data) => Array.ConvertAll(data.Labels.ToArray(), label => (int)label);
        double Score(ClassifierOptions options) =>
            Accuracy(Classifier.Fit(training.Matrix, LabelsOf(training), options).Predict(test.Matrix), LabelsOf(test));

        double accuracy = Score(new() { Method = method });
        double centroid = Score(new() { Method = ClassifierMethod.Centroid });
        double exactCentroid = Score(new() { Method = ClassifierMethod.Centroid, Rows = int.MaxValue });

        output.WriteLine($"{method} {accuracy:F4}, centroid {centroid:F4}, exact centroid {exactCentroid:F4}");
        Assert.InRange(accuracy, least, 1);
        Assert.Equal(exactCentroid, centroid, 0.02);

        // The default budget covers all of optdigits, and this one does not.
        Assert.Equal(exactCentroid, Score(new() { Method = ClassifierMethod.Centroid, Rows = 2000 }), 0.02);
    }

    private static double Accuracy(int[] predicted, int[] labels) =>
        predicted.Zip(labels).Average(pair => pair.First == pair.Second ? 1.0 : 0);

    /// <summary>Scores less their mean in each row, since what all classes share decides nothing.</summary>
    private static Exact Contrasts(Exact scores) => scores - (scores * Exact.Build.Dense(3, 3, 1 / 3.0));

    private static Exact Textbook(ClassifierMethod method)
    {
        if (method == ClassifierMethod.Svm)
        {
            Exact design = X.Append(Exact.Build.Dense(Rows, 1, 1));
            Exact normal =
                design.TransposeThisAndMultiply(design) + Exact.Build.DenseOfDiagonalArray([1.0, 1, 1, 1, 1, 1, 0]);
            return design * normal.Solve(design.TransposeThisAndMultiply((2 * Membership) - 1));
        }

        bool lda = method == ClassifierMethod.Lda;
        Exact weights = lda ? Within.Solve(Means.Transpose()) : Means.Transpose();
        double[] offsets = [.. (Means * weights).Diagonal().Zip(Membership.ColumnSums(), (square, count) =>
            (lda ? Math.Log(count) : 0) - (square / 2))];
        return (X * weights).MapIndexed((_, c, score) => score + offsets[c]);
    }
}
