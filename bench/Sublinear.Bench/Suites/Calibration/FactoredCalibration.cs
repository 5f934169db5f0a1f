using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>The implicit CUR at rank 5, and the implicit product A' A, with the shorter side as A's columns.</summary>
internal sealed class FactoredCalibration : Calibrated
{
    private const string Method = "implicit CUR and product";
    private const int Rank = 5;

    public override string[] Matrices => ["optdigits", "a9a", "electricity", "wine", "housing", "MovieLens"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        Job job = new();
        Matrix stored = RealMatrices.Read(matrix).Matrix;
        stored = stored.Rows < stored.Columns ? stored.Transposed(job) : stored;
        ISampleQueryMatrix a = SampleQuery.Of(stored);
        DenseSvd exact = LeadingTriplets.Of(stored, Rank);
        yield return new(Method, stored.Stored, LeadingTriplets.Seconds(stored, Rank), seed =>
        {
            (double seconds, ImplicitCur cur) =
                Measure.Once(() => ImplicitSvd.Compute(a, Rank, new() { Seed = seed }).ToCur());

            // The middle has a low rank, which keeps the factors narrow.
            DenseSvd middle = LeadingTriplets.Of(cur.Middle, Rank, steps: 1);
            DenseMatrix left = stored.SelectColumns([.. cur.Columns.Select(j => (int)j)]).Multiply(middle.U);
            DenseMatrix right = stored.SelectRows([.. cur.Rows.Select(i => (int)i)]).MultiplyTransposed(middle.V);
            return new(cur.Quality, exact.ErrorOf(left.ScaleColumns(middle.Values), right), seconds);
        });

        long[] all = Access.Upto(stored.Columns);
        Measurement<DenseMatrix> gram = Measure.Best(() => stored.Gram(job), runs: 2);
        yield return new(Method, stored.Stored, gram.Seconds, seed =>
        {
            (double seconds, ImplicitProduct found) =
                Measure.Once(() => SampleQuery.Multiply(a.Transpose!, a, new() { Seed = seed }));
            return new(found.Quality, gram.Result.ErrorOf(found.Product.Submatrix(all, all, Job.Serial)), seconds);
        });
    }
}
