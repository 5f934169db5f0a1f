using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Sparsification;

namespace Sublinear.Tests.Sparsification;

public class SparsifierTests
{
    private static readonly Exact Uneven = Reference.Sparse(60, 45, 0.6, 1).PointwisePower(3);

    public static TheoryData<SparsifyMethod> Methods => [.. Enum.GetValues<SparsifyMethod>()];

    [Theory]
    [InlineData(Storage.Dense)]
    [InlineData(Storage.Csr)]
    [InlineData(Storage.Dynamic)]
    public void ABudgetIsMetExactlyAndAlikeInEveryStorage(Storage storage)
    {
        CsrMatrix sample = Sparsifier.Sample(Uneven.As(storage), new() { Nonzeros = 300 }).Matrix;

        Assert.Equal(300, sample.Nonzeros);
        Reference.AssertClose(Sparsifier.Sample(Uneven.ToDense(), new() { Nonzeros = 300 }).Matrix.ToExact(), sample);
    }

    [Fact]
    public void KeptEntriesAreDividedByTheTheoremsChances()
    {
        (double[] r, double[] c) = ([.. Uneven.RowAbsoluteSums()], [.. Uneven.ColumnAbsoluteSums()]);
        (double total, double rowSquares, double columnSquares) = (r.Sum(), r.Sum(x => x * x), c.Sum(x => x * x));
        double Weight(int i, int j) =>
            Math.Abs(Uneven[i, j]) * Math.Max(1 / total, Math.Max(r[i] / rowSquares, c[j] / columnSquares));

        var kept = Sparsifier.Sample(Uneven.ToDense(), new() { Nonzeros = 300 }).Matrix.ToExact()
            .EnumerateIndexed().Where(entry => entry.Item3 != 0)
            .Select(entry => (
                Chance: Uneven[entry.Item1, entry.Item2] / entry.Item3,
                Weight: Weight(entry.Item1, entry.Item2))).ToList();

        double effort = kept.Max(entry => entry.Chance / entry.Weight);
        Assert.All(kept, entry => Assert.Equal(Math.Min(1, effort * entry.Weight), entry.Chance, 1e-12));
    }

    // Each of the 20 means is within 4.6 standard errors but for a chance of 4e-6, so the false-alarm rate is 1e-4.
    [Theory]
    [InlineData(SparsifyMethod.Hybrid, 3L, null)]
    [InlineData(SparsifyMethod.Hybrid, null, 0.7)]
    [InlineData(SparsifyMethod.PerRow, 2L, null)]
    [InlineData(SparsifyMethod.PerColumn, 1L, null)]
    public void TheSampleIsUnbiased(SparsifyMethod method, long? nonzeros, double? tolerance)
    {
        DenseMatrix a = Exact.Build.Dense(4, 5, (i, j) => (j == 3 ? -1 : 1) * (1.0 + ((i * 5 + j) % 7))).ToDense();
        double[][] samples = [.. Enumerable.Range(0, tolerance is null ? 4000 : 600).Select(seed => Sparsifier.Sample(
            a,
            new() { Method = method, Nonzeros = nonzeros, Tolerance = tolerance, Seed = seed }).Matrix.ToDense()
                .ToArray())];

        Assert.Contains(samples, sample => sample.Contains(0));
        Assert.All(a.ToArray().Index(), entry =>
        {
            var mean = Estimate.OfMean([.. samples.Select(sample => sample[entry.Index])]);
            Assert.Equal(entry.Item, mean.Value, (4.6 * mean.StandardError) + 1e-9);
        });
    }

    [SkippableFact]
    public void AFifthOfKosIsWithinAQuarterOfItsNorm()
    {
        Matrix kos = MatrixFile.Read(Repository.Data("kos/docword.kos.txt")).Matrix;
        CsrMatrix fifth = Sparsifier.Sample(kos, new() { Fraction = 0.2 }).Matrix;

        Assert.Equal(kos.Nonzeros / 5, fifth.Nonzeros);
        Assert.InRange(MatrixMeasures.SpectralDistance(kos, fifth) / MatrixMeasures.Of(kos).SpectralNorm, 0.1, 0.24);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AToleranceIsMetOnTheHardMatrix(SparsifyMethod method)
    {
        Exact a = HardMatrix.Of(16, 4).ToExact();
        double norm = HardMatrix.SpectralNorm(16, 4);
        for (int seed = 0; seed < 10; seed++)
        {
            SparsifyResult result = Sparsifier.Sample(
                a.ToDense(), new() { Method = method, Tolerance = 0.25, Seed = seed });

            double error = (a - result.Matrix.ToExact()).L2Norm();
            Assert.InRange(error / norm, 0.1, 0.25);
            Assert.Equal(error / norm, result.RelativeError!.Value, 0.01);
            Assert.True(result.Quality.Converged);
            Assert.InRange(result.ErrorBound, error, 20 * error);
        }
    }

    // The matrix is long enough for its norm to be taken from some rows.
    [Theory]
    [InlineData(0.0, 0.05)]
    [InlineData(0.0, 0.6)]
    [InlineData(2.0, 0.2)]
    public void EveryBudgetReportsItsError(double mean, double fraction)
    {
        Exact a = Reference.Gaussian(4200, 12, 5).PointwisePower(3) + mean;
        static double Norm(Exact m) => Math.Sqrt(m.TransposeThisAndMultiply(m).L2Norm());
        SparsifyOptions options = new() { Fraction = fraction };
        SparsifyResult[] results =
        [
            .. Enum.GetValues<SparsifyMethod>()
                .Select(method => Sparsifier.Sample(a.ToDense(), options with { Method = method })),
            Sparsifier.SampleStream(Blocks(a.ToDense(), 1000), options),
        ];

        Assert.All(results, result =>
        {
            double error = Norm(a - result.Matrix.ToExact()) / Norm(a);
            Assert.InRange(result.Quality.Error, error / 2, 2 * error);
            Assert.True(!result.Quality.Converged || error <= 0.1);
        });
    }

    [Fact]
    public void EveryRowOrColumnIsBounded()
    {
        Exact rows =
            Sparsifier.Sample(
                Uneven.As(Storage.Csr), new() { Method = SparsifyMethod.PerRow, Nonzeros = 5 }).Matrix.ToExact();
        Exact columns =
            Sparsifier.Sample(
                Uneven.ToDense(), new() { Method = SparsifyMethod.PerColumn, Nonzeros = 7 }).Matrix.ToExact();

        Assert.Equal(5, rows.EnumerateRows().Max(row => row.Count(value => value != 0)));
        Assert.Equal(7, columns.EnumerateColumns().Max(column => column.Count(value => value != 0)));
        Reference.AssertClose(Uneven.RowAbsoluteSums(), rows.RowAbsoluteSums().ToArray());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AskingForEverythingGivesTheMatrix(SparsifyMethod method)
    {
        Reference.AssertClose(
            Uneven, Sparsifier.Sample(Uneven.ToDense(), new() { Method = method, Fraction = 1 }).Matrix, 0);
        Reference.AssertClose(
            Uneven, Sparsifier.Sample(Uneven.ToDense(), new() { Method = method, Tolerance = 1e-200 }).Matrix, 0);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 4)]
    [InlineData(4, 0)]
    [InlineData(4, 3)]
    public void AZeroMatrixStaysZero(int rows, int columns)
    {
        DenseMatrix zero = new(rows, columns, new double[rows * columns]);
        SparsifyResult[] results =
        [
            .. Enum.GetValues<SparsifyMethod>().Select(method => Sparsifier.Sample(zero, new() { Method = method })),
            Sparsifier.Sample(zero.ToCsr(), new() { Fraction = 0.5 }),
            Sparsifier.SampleStream([zero]),
        ];
        Assert.All(results, result => Assert.Equal((rows, columns, 0, 0),
            (result.Matrix.Rows, result.Matrix.Columns, result.Matrix.Nonzeros, result.ErrorBound)));
    }

    // Large enough for a pilot and several parts. In the second, every row that the pilot reads is heavy.
    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void ThreadsAndStreamingChangeNothing(double pilotWeight)
    {
        const int Rows = 1 << 15, Columns = 128;
        var a = DenseMatrix.Noise(Rows, Columns, new(3));
        a.ScaleRows([.. Enumerable.Range(0, Rows).Select(row => row % 128 < 2 ? pilotWeight : 1)]);
        SparsifyOptions options = new() { Fraction = 0.05, Seed = 4 };

        CsrMatrix one = Sparsifier.Sample(a, options with { Threads = 1 }).Matrix;
        CsrMatrix many = Sparsifier.Sample(a, options with { Threads = 3 }).Matrix;
        CsrMatrix streamed = Sparsifier.SampleStream(Blocks(a, 1000), options).Matrix;

        Assert.Equal(209_715, one.Nonzeros);
        Assert.True(
            one.Values.Span.SequenceEqual(many.Values.Span) && one.Indices.Span.SequenceEqual(many.Indices.Span));
        Assert.True(
            one.Offsets.Span.SequenceEqual(streamed.Offsets.Span)
                && one.Indices.Span.SequenceEqual(streamed.Indices.Span));
        Assert.InRange(
            one.Values.ToArray().Zip(streamed.Values.ToArray(), (x, y) => Math.Abs((x / y) - 1)).Max(), 0, 1e-10);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    public void AStreamMeetsAToleranceInTwoPasses(double mean)
    {
        Exact a = Reference.Gaussian(400, 150, 2) + mean;
        int passes = 0;
        IEnumerable<Matrix> stream = new[] { a }.SelectMany(whole =>
        {
            passes++;
            return Blocks(whole.ToDense(), 50);
        });

        SparsifyResult result = Sparsifier.SampleStream(stream, new() { Tolerance = 0.5 });

        Assert.Equal(2, passes);
        Assert.InRange((a - result.Matrix.ToExact()).L2Norm(), 0, result.ErrorBound);
        Assert.InRange(result.ErrorBound, 0, 0.5 * a.L2Norm());
        Assert.InRange(result.Matrix.Nonzeros, 0, mean == 0 ? 60_000 : 45_000);
    }

    [Fact]
    public void AStreamThatCannotBeReadTwiceIsRefused()
    {
        Queue<Matrix> queue = new(Blocks(Uneven.ToDense(), 7));
        IEnumerable<Matrix> Drain()
        {
            while (queue.TryDequeue(out Matrix? block))
            {
                yield return block;
            }
        }

        Assert.Contains(
            "twice", Assert.Throws<InvalidOperationException>(() => Sparsifier.SampleStream(Drain())).Message);
    }

    [Theory]
    [InlineData(double.NaN, "(1, 0)")]
    [InlineData(double.NegativeInfinity, "(1, 0)")]
    [InlineData(1e200, "rescale")]
    public void ABadEntryIsNamed(double value, string words)
    {
        var a = DenseMatrix.From(new[,] { { 1, 2 }, { value, 3 } });
        Assert.Contains(words, Assert.Throws<ArgumentException>(() => Sparsifier.Sample(a)).Message);
        Assert.Contains(
            "starts at row 60",
            Assert.Throws<ArgumentException>(() => Sparsifier.SampleStream([Uneven.ToDense(), a])).Message);
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        SparsifyOptions[] bad =
        [
            new() { Fraction = 0 }, new() { Fraction = 1.5 }, new() { Fraction = double.NaN }, new() { Nonzeros = 0 },
            new() { Tolerance = 1 }, new() { Tolerance = 0.1, Fraction = 0.5 }, new() { Nonzeros = 3, Fraction = 0.5 },
            new() { SpectralNorm = -1 }, new() { Method = (SparsifyMethod)9 },
        ];
        Assert.All(
            bad, options => Assert.Throws<ArgumentException>(() => Sparsifier.Sample(Uneven.ToDense(), options)));
        Assert.Throws<OperationCanceledException>(
            () => Sparsifier.Sample(Uneven.ToDense(), null, null, new(canceled: true)));
    }

    private static IEnumerable<Matrix> Blocks(DenseMatrix a, int height) =>
        Enumerable.Range(0, a.Rows).Chunk(height).Select(rows => a.SelectRows(rows));
}
