using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Sublinear.Applications;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;
using Sublinear.Tests.Support;
using static Sublinear.Tests.Support.Queries;

namespace Sublinear.Tests.Spectral;

/// <summary>Matrices that are far from low rank, where most of the error is what the sample misses.</summary>
public class QualityTests
{
    private const int Rank = 5;

    private static readonly double[] Values = [.. Enumerable.Range(1, 60).Select(k => 1 / Math.Pow(k, 0.7))];
    private static readonly Exact U = Reference.Orthonormal(400, 60, 1).SubMatrix(0, 400, 0, Rank);
    private static readonly Exact V = Reference.Orthonormal(300, 60, 2).SubMatrix(0, 300, 0, Rank);
    private static readonly Exact A = Reference.WithSpectrum(400, 300, Values, 1);
    private static readonly Exact B = A * Reference.Gaussian(300, 1, 3);
    private static readonly Exact Solution = Leading(value => 1 / value).TransposeThisAndMultiply(B);

    [Theory]
    [InlineData("dense")]
    [InlineData("sparse")]
    [InlineData("by columns")]
    [InlineData("sum")]
    [InlineData("a caller's")]
    public void WithNoBudgetEveryKindOfAccessEndsInPasses(string kind)
    {
        ISampleQueryMatrix a = kind switch
        {
            "dense" => A.Sampled(),
            "sparse" => A.Sampled(Storage.Csr),
            "by columns" => A.Transpose().Sampled(Storage.Dynamic).Transpose!,
            "sum" => SampleQuery.Combine([(A + 1e-3).Sampled(), (0 * A).Add(1).Sampled()], [1, -1e-3]),
            _ => new Counting(A.Sampled()),
        };

        ImplicitVector x = ThresholdPseudoinverse.Solve(a, B.SampledVector(), Rank);

        Assert.True(x.Converged);
        Assert.InRange(RelativeError(Solution, x.ReadAll()), 0, 1e-6);
        AssertConsistent(x);
    }

    [Fact]
    public void ASmallBudgetReportsWhatItMissed()
    {
        ISampleQueryMatrix a = A.Sampled();
        List<double> ratios = [];
        for (int seed = 0; seed < 4; seed++)
        {
            SampleQueryOptions options = new() { Rows = 20, Seed = seed };
            ImplicitVector x = ThresholdPseudoinverse.Solve(a, B.SampledVector(), Rank, 0, options);
            var svd = ImplicitSvd.Compute(a, Rank, options);
            ImplicitMatrix root = svd.Transform(Math.Sqrt);

            Assert.False(x.Converged || svd.Converged);
            Assert.All(Enumerable.Range(0, Rank), k =>
                Assert.Equal(Values[k], svd.Values.Span[k], 3 * svd.StandardErrors.Span[k]));
            ratios.Add(RelativeError(Solution, x.ReadAll()) / x.RelativeError);
            ratios.Add(RelativeError(Leading(Math.Sqrt), root.ReadAll()) / root.Quality.Error);
        }

        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.5, 2));
    }

    [Fact]
    public void RowsGrowWhereNoPassIsAllowed()
    {
        Exact noise = Reference.Gaussian(400, 300, 4), signal = Leading(_ => 1);
        Exact noisy = signal + (Reference.Length(signal) / Reference.Length(noise) / 3 * noise);
        ISampleQueryVector b = (signal * Reference.Gaussian(300, 1, 5)).SampledVector();
        ImplicitVector Solve(SampleQueryOptions options) =>
            ThresholdPseudoinverse.Solve(noisy.Sampled(), b, Rank, 0, options with { Tolerance = 0.03 });

        (ImplicitVector grown, ImplicitVector passed) = (Solve(new() { Samples = 4096 }), Solve(new()));

        Assert.False(Solve(new() { Rows = 64 }).Converged);
        Assert.True(grown.Converged && passed.Converged);
        Assert.InRange(RelativeError(passed.ReadAll(), grown.ReadAll()), 0, 0.03);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(null)]
    public void EveryEntryThatIsReadIsCounted(int? rows)
    {
        Counting a = new(A.Sampled());

        var svd = ImplicitSvd.Compute(a, Rank, new() { Rows = rows });

        Assert.Equal(a.Entries, svd.Quality.EntriesRead);
        Assert.EndsWith($"; {svd.Quality}", svd.ToString());
    }

    [Fact]
    public void CurFollowsPasses()
    {
        ImplicitCur cur = ImplicitSvd.Compute(A.Sampled(), Rank).ToCur();
        Exact c = Exact.Build.DenseOfColumnVectors(cur.Columns.Select(j => A.Column((int)j)));
        Exact r = Exact.Build.DenseOfRowVectors(cur.Rows.Select(i => A.Row((int)i)));

        Assert.True(cur.Quality.Converged);
        Assert.InRange(
            RelativeError(Leading(value => value), c * cur.Middle.ToExact() * r), 0, 1e-6 + (2 * cur.Quality.Error));
    }

    [Fact]
    public void PassesSeparateEigenvaluesThatDifferOnlyInSign()
    {
        Exact q = Reference.Orthonormal(200, 4, 6);
        Exact h = (q * Exact.Build.DenseOfDiagonalArray([3, -2, 2, 1])).TransposeAndMultiply(q);

        var eigen = ImplicitEigen.Compute(new Counting(h.Sampled()), 2);

        Exact second = eigen.Vector(1).ReadAll();
        Assert.Equal(2, Math.Abs(eigen.Values.Span[1]), 1e-9);
        Assert.InRange(RelativeError(h * second, eigen.Values.Span[1] * second), 0, 1e-9);
    }

    [Theory]
    [InlineData(3, null, false)]
    [InlineData(3, 24, false)]
    [InlineData(40, null, true)]
    public void AnEvolutionCountsWhatTheRankLeavesOut(int rank, int? rows, bool converged)
    {
        Exact g = Reference.Gaussian(40, 40, 7) / 20, real = g + g.Transpose(), imaginary = g - g.Transpose();
        Exact psi = Reference.Gaussian(40, 1, 8);
        var spectrum = (real.ToComplex() + (Complex.ImaginaryOne * imaginary.ToComplex())).Evd();
        var expected = spectrum.EigenVectors * (spectrum.EigenVectors.ConjugateTranspose() * psi.ToComplex())
            .MapIndexed((k, _, x) => x * Complex.Exp(Complex.ImaginaryOne * spectrum.EigenValues[k]));

        ImplicitVector evolved = HamiltonianSimulation.Evolve(
            new(real.Sampled(), imaginary.Sampled()), new(psi.SampledVector()), 1, rank, new() { Rows = rows });

        var state = ComplexQueryVector.FromEmbedding(evolved);
        double error = RelativeError(
            expected.Real().Append(expected.Imaginary()), state.Real.ReadAll().Append(state.Imaginary!.ReadAll()));
        Assert.Equal(converged, evolved.Converged);
        Assert.InRange(error + 1e-9, evolved.RelativeError / 2, 2 * (evolved.RelativeError + 1e-9));
    }

    [Fact]
    public void TheCheckLooksWhereASparseStateIs()
    {
        // The state's row has a thousandth of the weight of each other row, and its eigenvalue is 1.
        ISampleQueryMatrix h = Exact.Build
            .Dense(600, 600, (i, j) => i >= 2 && j >= 2 ? 1.3 : i + j == 1 ? 1 : 0).Sampled(Storage.Csr);
        ISampleQueryVector state = SampleQuery.Of([1, .. new double[599]]);

        Assert.All(Enumerable.Range(0, 6), seed => Assert.Equal(
            0.2,
            HamiltonianSimulation.Evolve(new(h), new(state), 0.2, 1, new() { Rows = 8, Seed = seed }).RelativeError,
            0.02));
    }

    [Fact]
    public void AProductKnowsItsErrorAndGrowsToItsTolerance()
    {
        Exact tall = Reference.Gaussian(3000, 10, 9) + 1, exact = tall.TransposeThisAndMultiply(tall);
        ImplicitProduct Product(SampleQueryOptions options) =>
            SampleQuery.Multiply(tall.Transpose().Sampled(), tall.Sampled(), options);

        (ImplicitProduct rough, ImplicitProduct fine) =
            (Product(new() { Samples = 64 }), Product(new() { Tolerance = 0.02 }));

        Assert.True(fine.Quality.Converged && !rough.Quality.Converged);
        Assert.InRange(RelativeError(exact, rough.Product.ReadAll()) / rough.Quality.Error, 0.5, 2);
        Assert.InRange(RelativeError(exact, fine.Product.ReadAll()), 0, 0.02);
    }

    private static Exact Leading(Func<double, double> f) =>
        (U * Exact.Build.DenseOfDiagonalArray([.. Values.Take(Rank).Select(f)])).TransposeAndMultiply(V);

    /// <summary>A caller's own matrix, with no transpose and no batch read.</summary>
    private sealed class Counting(ISampleQueryMatrix matrix) : ISampleQueryMatrix
    {
        private long _entries;

        public long Entries => _entries;

        public long Rows => matrix.Rows;

        public long Columns => matrix.Columns;

        public double TotalWeight => matrix.TotalWeight;

        public double this[long row, long column]
        {
            get
            {
                Interlocked.Increment(ref _entries);
                return matrix[row, column];
            }
        }

        public double RowWeight(long row) => matrix.RowWeight(row);

        public void ProposeRows(RandomSource random, Span<long> rows) => matrix.ProposeRows(random, rows);

        public void ProposeInRow(long row, RandomSource random, Span<long> columns) =>
            matrix.ProposeInRow(row, random, columns);
    }
}
