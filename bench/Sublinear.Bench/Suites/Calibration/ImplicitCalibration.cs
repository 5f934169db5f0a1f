using Sublinear.Applications;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// The SVD and the pseudoinverse at rank 10, on sample-and-query access. The right-hand side is the labels, or else
/// each row's sum. The recommendation's threshold keeps four values. Times are set beside that of the truncated SVD.
/// </summary>
internal sealed class ImplicitCalibration : Calibrated
{
    public const string Decompositions = "implicit SVD and eigenvalues";
    public const int Rank = 10;

    public static readonly (string Suffix, SampleQueryOptions Options)[] Budgets =
        [("", new()), (", 128 rows", new() { Rows = 128, Samples = 4096 })];

    public override string[] Matrices => ["optdigits", "a9a", "MovieLens", "KOS", "electricity", "wine"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        MatrixData data = RealMatrices.Read(matrix);
        Matrix stored = data.Matrix;
        ISampleQueryMatrix a = SampleQuery.Of(stored);
        DenseMatrix b = data.Labels.IsEmpty
            ? stored.Multiply(DenseMatrix.OfColumn(OuterProductSample.All(stored.Columns).Scales))
            : DenseMatrix.OfColumn(data.Labels);
        DenseSvd exact = LeadingTriplets.Of(stored, Rank);
        DenseMatrix solution =
            exact.V.Multiply(exact.U.MultiplyTransposed(b).ScaleRows([.. exact.Values.Select(value => 1 / value)]));
        double exactSeconds = LeadingTriplets.Seconds(stored, Rank);
        double threshold = (exact.Values[3] + exact.Values[4]) / 2;
        yield return new("threshold recommendation", stored.Stored, exactSeconds, seed =>
        {
            (double seconds, SvdResult model) =
                Measure.Once(() => ThresholdRecommendation.Fit(stored, threshold, new() { Seed = seed }));
            double best = exact.Values.Take(model.Rank).Sum(value => value * value);
            return new(model.Quality, 1 - (stored.Multiply(model.V).SquaredColumns().Sum() / best), seconds);
        });

        foreach ((string suffix, SampleQueryOptions options) in Budgets)
        {
            yield return new(Decompositions + suffix, stored.Stored, exactSeconds, seed =>
            {
                (double seconds, ImplicitSvd svd) =
                    Measure.Once(() => ImplicitSvd.Compute(a, Rank, options with { Seed = seed }));
                return new(svd.Quality, exact.ErrorOf(svd.Values.ToArray(), svd.LeftVector, svd.RightVector), seconds);
            });
            yield return new("pseudoinverse" + suffix, stored.Stored, exactSeconds, seed =>
            {
                (double seconds, ImplicitVector x) = Measure.Once(() => ThresholdPseudoinverse.Solve(
                    a, SampleQuery.Of(b.ToArray()), Rank, options: options with { Seed = seed }));
                return new(x.Quality, solution.ErrorOf(x.ReadAll()), seconds);
            });
        }
    }
}
