using MathNet.Numerics.Distributions;
using Sublinear.Leverage;
using Sublinear.Matrices;
using Sublinear.Tests.Support;

namespace Sublinear.Tests.Leverage;

public class LeverageTests
{
    private static readonly LeverageOptions Sketched = new() { Method = LeverageMethod.Sketch };
    private static readonly LeverageOptions Sampled = new() { Method = LeverageMethod.Sample };

    private static readonly Exact Tall = HeavyTailed(6000, 20);
    private static readonly double[] TallScores = Expected(Tall);

    public static TheoryData<Storage, int, int, int?, double> Kinds => new()
    {
        { Storage.Dense, 60, 9, null, 0 },
        { Storage.Csr, 60, 9, 3, 0 },
        { Storage.Dynamic, 60, 9, null, 7 },
        { Storage.Dense, 9, 60, null, 7 },
        { Storage.Csr, 9, 60, 4, 7 },
        { Storage.Dynamic, 9, 60, null, 0 },
        { Storage.Csr, 150, 100, 3, 0 },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ExactScoresFollowTheDefinition(Storage storage, int rows, int columns, int? rank, double lambda)
    {
        Exact a = Reference.Sparse(rows, columns, 0.7, 1);
        double[] expected = Expected(a, rank, lambda);
        Matrix matrix = a.As(storage);
        LeverageResult result = LeverageScores.Compute(matrix, new() { Rank = rank, Lambda = lambda });

        Assert.All(Enumerable.Range(0, rows), row => Assert.Equal(expected[row], result.Scores.Span[row], 1e-7));
        Assert.All(
            Enumerable.Range(0, rows), row => Assert.Equal(expected[row], result.Model.Score(matrix, row), 1e-7));
        Assert.Equal(expected.Max(), result.Coherence, 1e-7);
        Assert.Equal(expected.Sum(), result.Model.StatisticalDimension, 1e-7);
        Assert.Equal(result.Coherence, result.Scores.Span[result.MostInfluential(1)[0]]);
    }

    [Theory]
    [InlineData(LeverageMethod.Exact, 1e-6)]
    [InlineData(LeverageMethod.Sketch, 0.2)]
    public void PlainScoresDependOnlyOnTheColumnSpace(LeverageMethod method, double tolerance)
    {
        Exact mixed =
            Tall * Reference.WithSpectrum(20, 20, [.. Enumerable.Range(0, 20).Select(i => Math.Pow(0.4, i))], 2);
        Exact a = mixed.Append(mixed.SubMatrix(0, 6000, 0, 2)).Append(Exact.Build.Dense(6000, 1));
        a.SetColumn(5, a.Column(5) * 1e-30);
        LeverageResult result = LeverageScores.Compute(a.ToDense(), new() { Method = method });

        Assert.Equal(20, result.Model.StatisticalDimension);
        Reference.AssertClose(TallScores, result.Scores, tolerance);
    }

    [Theory]
    [InlineData(LeverageMethod.Sketch, Storage.Dense, 0)]
    [InlineData(LeverageMethod.Sketch, Storage.Csr, 1e5)]
    [InlineData(LeverageMethod.Sample, Storage.Dynamic, 0)]
    [InlineData(LeverageMethod.Sample, Storage.Dense, 1e5)]
    public void ApproximateScoresMeetTheToleranceAndStateTheirError(
        LeverageMethod method, Storage storage, double lambda)
    {
        LeverageResult result = LeverageScores.Compute(Tall.As(storage), new() { Method = method, Lambda = lambda });
        double[] errors = Errors(Expected(Tall, null, lambda), result);

        Assert.Equal(method, result.Model.Method);
        Assert.InRange(errors.Order().ElementAt(5940), 1e-4, 0.2);
        double measured = Math.Sqrt(errors.Average(error => error * error));
        Assert.InRange(measured / result.Model.RelativeError!.Value, 0.6, 1.5);
        Assert.InRange(errors.Order().ElementAt(5940) / result.Quality.Error, 0.5, 2);
        Assert.True(result.Quality.Converged);
    }

    [Fact]
    public void RareColumnsFailASmallSampleAndGrowTheDefaultOne()
    {
        // Twenty columns have 12 small entries each.
        Exact a = Tall.Append(Exact.Build.Dense(6000, 20, (row, column) => row % 500 == column ? 1 : 0));
        double[] expected = Expected(a);
        LeverageResult small = LeverageScores.Compute(a.ToDense(), Sampled with { Rows = 1000 });
        LeverageResult grown = LeverageScores.Compute(a.ToDense(), Sampled);

        Assert.InRange(Errors(expected, small).Order().ElementAt(5940), 0.2, 2 * small.Quality.Error);
        Assert.Contains("not converged", small.ToString());
        Assert.InRange(Errors(expected, grown).Order().ElementAt(5940), 0, 0.2);
        Assert.True(grown.Quality.Converged);
    }

    [Theory]
    [InlineData(LeverageMethod.Sketch)]
    [InlineData(LeverageMethod.Sample)]
    public void TooFewRowsForARidgeCountAsError(LeverageMethod method)
    {
        DenseMatrix a = Reference.Gaussian(300, 400, 6).ToDense();
        LeverageOptions ridge = new() { Lambda = 1500 };
        LeverageResult result = LeverageScores.Compute(a, ridge with { Method = method, Rows = 40 });
        double truth = Errors(LeverageScores.Compute(a, ridge).Scores.ToArray(), result).Order().ElementAt(297);

        Assert.InRange(truth, 0, 2 * result.Quality.Error);
        Assert.Equal(40, result.Model.SampledRows);
    }

    [Fact]
    public void AWideRidgeModelScoresNewRowsAndIsStored()
    {
        Exact a = Reference.Gaussian(270, 280, 7), fresh = 0.1 * Reference.Gaussian(3, 281, 8);
        Exact known = fresh.SubMatrix(0, 3, 0, 280);
        Exact gram = a.TransposeThisAndMultiply(a) + (9 * Exact.Build.DenseIdentity(280));
        LeverageModel model = LeverageScores.Fit(a.ToDense(), new() { Lambda = 9 });
        var loaded = LeverageModel.Load(new MemoryStream(IO.SnapshotSamples.Bytes(file => model.Save(file))));

        double[] expected = [.. (known * gram.Cholesky().Solve(known.Transpose())).Diagonal()];
        Reference.AssertClose(expected, loaded.ScoreAll(fresh.As(Storage.Csr)).Scores, 1e-9);
        Assert.Equal(expected[1], loaded.Score(fresh.ToDense(), 1), 1e-9);
        Assert.Equivalent(model.Quality, loaded.Quality);
    }

    [Theory]
    [InlineData(LeverageMethod.Sketch)]
    [InlineData(LeverageMethod.Sample)]
    public void RidgeScoresCountWhatAWideSummaryDoesNotSpan(LeverageMethod method)
    {
        DenseMatrix a = HeavyTailed(400, 300).ToDense();
        LeverageOptions ridge = new() { Lambda = 50_000 };
        LeverageResult result = LeverageScores.Compute(a, ridge with { Method = method, Rows = 80 });

        Assert.InRange(Errors(LeverageScores.Compute(a, ridge).Scores.ToArray(), result).Average(), 0, 0.1);
    }

    [Fact]
    public void ASmallSketchWithAProjectionIsUnbiased()
    {
        DenseMatrix a = HeavyTailed(2000, 100).ToDense();
        LeverageResult result = LeverageScores.Compute(a, Sketched with { Rows = 250, Tolerance = 0.5 });

        Assert.Equal(80, result.Model.Whitener.Width);
        Assert.Equal(
            1, result.Scores.ToArray().Zip(LeverageScores.Compute(a).Scores.ToArray(), (x, y) => x / y).Average(),
            0.08);
    }

    [Theory]
    [InlineData(LeverageMethod.Sketch, null, null, 0.01)]
    [InlineData(LeverageMethod.Sample, 200, null, 0.15)]
    [InlineData(LeverageMethod.Sample, 200, 40, 0.15)]
    public void ScoresOfALowRankMatrixNeedFewRowsAndColumns(
        LeverageMethod method, int? rows, int? columns, double tolerance)
    {
        Exact u = Reference.Orthonormal(1000, 4, 1);
        Matrix a =
            ((u * Reference.Gaussian(4, 120, 2)) + (1e-3 * Reference.Gaussian(1000, 120, 3))).As(Storage.Dynamic);
        LeverageResult result = LeverageScores.Compute(
            a, new() { Method = method, Rank = 4, Rows = rows, Columns = columns });

        Assert.InRange(Errors([.. u.PointwisePower(2).RowSums()], result).Average(), 0, tolerance);
        Assert.Equal(result.Scores.Span[17], result.Model.Score(a, 17), 1e-12);
    }

    [Theory]
    [InlineData(LeverageMethod.Sketch)]
    [InlineData(LeverageMethod.Sample)]
    public void AShortRowWithADirectionToItselfIsFound(LeverageMethod method)
    {
        Exact a = Tall.Append(Exact.Build.Dense(6000, 1));
        a.ClearRow(77);
        a[77, 20] = 0.01;
        Assert.InRange(LeverageScores.Compute(a.As(Storage.Csr), new() { Method = method }).Scores.Span[77], 0.9, 1);
        Assert.Contains(77, LeverageScores.Draw(a.As(Storage.Csr), 500, new() { Method = method }).Indices.ToArray());
    }

    // Up to 8 directions every trial is accepted; past that, the proposals come from a projection.
    [Theory]
    [InlineData(Storage.Dense, 5, 0)]
    [InlineData(Storage.Dense, 30, 0)]
    [InlineData(Storage.Csr, 30, 500)]
    [InlineData(Storage.Dynamic, 12, 0)]
    [InlineData(Storage.Csr, 210, 500)]
    public void DrawsFitTheScores(Storage storage, int columns, double lambda)
    {
        Exact a = HeavyTailed(200, columns);
        a.ClearRow(3);
        double[] scores = Expected(a, null, lambda);
        scores[3] = 0;
        LeverageSample sample = LeverageScores.Draw(a.As(storage), 20_000, new() { Lambda = lambda });

        Statistics.AssertDrawnFrom(scores, sample.Indices.ToArray());
        Reference.AssertClose(
            sample.Indices.ToArray().Select(row => Math.Sqrt(scores.Sum() / scores[row] / 20_000)), sample.Scales,
            1e-8);
    }

    [Theory]
    [InlineData(LeverageMethod.Sketch)]
    [InlineData(LeverageMethod.Sample)]
    public void DrawnRowsEmbedTheColumnSpace(LeverageMethod method)
    {
        LeverageSample sample = LeverageScores.Draw(Tall.ToDense(), 2000, new() { Method = method });
        Assert.All(
            (sample.Rows.ToExact() * Tall.QR().R.Inverse()).Svd(computeVectors: false).S,
            value => Assert.InRange(value, 0.85, 1.15));
    }

    [Theory]
    [InlineData(LeverageMethod.Exact)]
    [InlineData(LeverageMethod.Sketch)]
    [InlineData(LeverageMethod.Sample)]
    public void HandlesEmptyAndBadMatrices(LeverageMethod method)
    {
        LeverageOptions options = new() { Method = method };
        double[] values = new double[6000];
        DenseMatrix a = new(3000, 2, values);
        Assert.Equal(0, LeverageScores.Compute(a, options).Coherence);
        Assert.Equal(0, LeverageScores.Draw(a, 5, options).Indices.Length);
        values[9] = double.NaN;
        Assert.Contains("(4, 1)", Assert.Throws<ArgumentException>(() => LeverageScores.Compute(a, options)).Message);
        values[9] = 1e200;
        Assert.Contains("rescale", Assert.Throws<ArgumentException>(() => LeverageScores.Compute(a, options)).Message);

        using DynamicMatrix vast = new();
        vast.Set([0, 7, 499_999], [3, 3, 499_999], [1, 1, 5]);
        LeverageResult result = LeverageScores.Compute(vast, options);
        Assert.Equal(499_999, result.MostInfluential(1)[0]);
        Assert.Equal(0.5, result.Scores.Span[7], 1e-12);
    }

    [Fact]
    public void BadOptionsNameTheCause()
    {
        DenseMatrix a = Tall.ToDense();
        void Refused(string cause, LeverageOptions options) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(() => LeverageScores.Fit(a, options)).Message);

        Refused("from 1 to 20", new() { Rank = 21 });
        Refused("Lambda", new() { Lambda = double.NaN });
        Refused("tolerance", new() { Tolerance = 0 });
        Refused("no columns", Sketched with { Columns = 5 });
        Refused("too few", Sketched with { Rows = 10 });
        Refused("too few", Sampled with { Rows = 10 });
    }

    [Theory]
    [InlineData(LeverageMethod.Sketch, null)]
    [InlineData(LeverageMethod.Sample, 10)]
    public void ThreadsAndStorageChangeNoBit(LeverageMethod method, int? columns)
    {
        DenseMatrix a = Tall.ToDense();
        LeverageOptions options = new() { Method = method, Columns = columns, Threads = 1 };
        LeverageModel model = LeverageScores.Fit(a, options with { Threads = 8 });
        using MemoryStream file = new();
        model.Save(file);
        file.Position = 0;
        var loaded = LeverageModel.Load(file);

        Assert.Equal(LeverageScores.Compute(a, options).Scores.ToArray(), loaded.ScoreAll(a).Scores.ToArray());
        Assert.Equal(
            (model.Score(a, 5), model.RelativeError, method),
            (loaded.Score(a, 5), loaded.RelativeError, loaded.Method));
    }

    [Fact]
    public void AVersionOneFileStillLoads()
    {
        var model = LeverageModel.Load(IO.SnapshotSamples.Fixture("leverage-v1.snapshot"), out IdMap? ids);
        Assert.Equal(["one", "x"], ids!);
        Assert.Equal(0.97, model.Score(DenseMatrix.From(new double[,] { { 1, 9 } }), 0), 1e-12);
    }

    /// <summary>Rows whose lengths, and so whose scores, span orders of magnitude.</summary>
    private static Exact HeavyTailed(int rows, int columns)
    {
        double[] lengths = [.. LogNormal.Samples(new Random(5), 0, 1).Take(rows)];
        return Reference.Gaussian(rows, columns, 4).MapIndexed((row, _, value) => value * lengths[row]);
    }

    private static double[] Expected(Exact a, int? rank = null, double lambda = 0)
    {
        bool tall = a.RowCount > a.ColumnCount;
        var svd = (tall ? a.QR().R : a).Svd();
        Exact u = tall ? a.QR().Q * svd.U : svd.U;
        double[] shares =
            [.. svd.S.Take(rank ?? int.MaxValue).Select(value => value * value / ((value * value) + lambda))];
        return [.. u.EnumerateRows().Select(row => shares.Zip(row, (share, entry) => share * entry * entry).Sum())];
    }

    private static double[] Errors(double[] expected, LeverageResult result) =>
        [.. expected.Zip(result.Scores.ToArray(), (truth, score) => Math.Abs((score / truth) - 1))];
}
