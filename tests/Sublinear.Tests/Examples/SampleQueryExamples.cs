using System.Numerics;
using Sublinear.Applications;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Tests.Examples;

public class SampleQueryExamples
{
    [Fact]
    public void DecomposesAMatrixGivenByAFormula()
    {
        var svd = ImplicitSvd.Compute(new Checkerboard(1L << 40), rank: 1);
        double largest = svd.Values.Span[0];                // 2^40
        double entry = svd.RightVector(0)[123_456_789_012];  // ± 2^-20

        Assert.Equal(1, largest / (1L << 40), 1e-6);
        Assert.Equal(1, Math.Abs(entry) * (1 << 20), 1e-6);
    }

    [Fact]
    public void EstimatesAndDraws()
    {
        ISampleQueryVector u = SampleQuery.Of([3, 4, 0]);
        ISampleQueryVector v = SampleQuery.Of([3, 2, 1]);
        Estimate dot = SampleQuery.InnerProduct(u, v, new() { Tolerance = 0.01 });  // about 17

        ISampleQueryVector difference = SampleQuery.Combine([u, v], [1, -1]);
        long[] indices = new long[100];
        difference.Draw(new RandomSource(seed: 1), indices);  // 1 four times as often as 2, and never 0

        Assert.Equal(17, dot.Value, 4 * dot.StandardError);
        Assert.DoesNotContain(0, indices);
        Assert.InRange(indices.Count(index => index == 1), 65, 95);
    }

    [Fact]
    public void AppliesAFunctionOfASum()
    {
        ISampleQueryMatrix a = SampleQuery.Of(DenseMatrix.From(new double[,] { { 1, 1 }, { 1, 1 } }));
        ISampleQueryMatrix b = SampleQuery.Of(DenseMatrix.From(new double[,] { { 1, -1 }, { -1, 1 } }));
        var eigen = ImplicitEigen.Compute(SampleQuery.Combine([a, b], [2, 0.5]), rank: 2);
        ImplicitMatrix inverse = eigen.Transform(x => 1 / x, shift: 1);  // (I + 2 A + B / 2)^-1
        ImplicitVector y = inverse.Apply(SampleQuery.Of([1, 0]));        // (0.35, -0.15)

        Assert.Equal(0.35, y[0], 1e-12);
        Assert.Equal(-0.15, y[1], 1e-12);
    }

    [Fact]
    public void Inverts()
    {
        var a = DenseMatrix.From(new double[,] { { 1, 1 }, { 2, 2 }, { 3, 3 } });
        ImplicitVector x = ThresholdPseudoinverse.Solve(SampleQuery.Of(a), SampleQuery.Of([2, 4, 6]), rank: 2, threshold: 0.1);
        double first = x[0];  // 1

        Assert.Equal(1, first, 1e-12);
    }

    [Fact]
    public void Recommends()
    {
        CsrMatrix ratings = DenseMatrix.From(new double[,] { { 5, 4, 0, 0 }, { 4, 5, 0, 0 }, { 5, 0, 0, 0 }, { 0, 0, 5, 4 } }).ToCsr();
        SvdResult model = ThresholdRecommendation.Fit(ratings, threshold: 5);  // rank 2
        int item = new Recommender(ratings, model).Top(user: 2, count: 1)[0].Item;  // 1

        Assert.Equal((2, 1), (model.Rank, item));
    }

    [Fact]
    public void Evolves()
    {
        ComplexQueryMatrix flip = new(SampleQuery.Of(DenseMatrix.From(new double[,] { { 0, 1 }, { 1, 0 } })));
        ImplicitVector evolved = HamiltonianSimulation.Evolve(flip, new(SampleQuery.Of([1, 0])), time: Math.PI / 2, rank: 2);
        Complex amplitude = ComplexQueryVector.FromEmbedding(evolved)[1];  // i

        Assert.InRange((amplitude - Complex.ImaginaryOne).Magnitude, 0, 1e-12);
    }

    // Entries are 1 and -1, so all weights are equal and all draws uniform.
    private sealed class Checkerboard(long size) : ISampleQueryMatrix
    {
        public long Rows => size;

        public long Columns => size;

        public double TotalWeight => (double)size * size;

        public double this[long row, long column] => (row + column) % 2 == 0 ? 1 : -1;

        public double RowWeight(long row) => size;

        public void ProposeInRow(long row, RandomSource random, Span<long> columns) => ProposeRows(random, columns);

        public void ProposeRows(RandomSource random, Span<long> rows)
        {
            foreach (ref long row in rows)
            {
                row = random.NextIndex(size);
            }
        }
    }
}
