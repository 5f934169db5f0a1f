using Sublinear.Applications;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// Asks for tr(A X) ≥ a and tr(A² X) ≤ c, where a is an eigenvalue of a symmetric A with five singular vectors
/// of the real matrix. A variance is never negative, so that is feasible just if c ≥ a².
/// A wrong verdict is an error of 1.
/// </summary>
internal sealed class SdpCalibration : Calibrated
{
    private const int Rank = 5;
    private const double Tolerance = 0.02;

    public override string[] Matrices => ["cora", "zenios", "bcsstk13", "MovieLens", "electricity", "illc1850"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        // The leading singular vectors of the shorter side, and their values with signs that alternate.
        Matrix data = RealMatrices.Read(matrix).Matrix;
        SvdResult svd = Svd.Truncated(data.Rows < data.Columns ? data.Transposed() : data, Rank);
        double[] values =
            [.. svd.SingularValues.ToArray().Select(
                (value, k) => (k % 2 == 0 ? value : -value) / svd.SingularValues.Span[0])];
        DenseMatrix Symmetric(Converter<double, double> f) =>
            svd.V.Copy().ScaleColumns(Array.ConvertAll(values, f)).Multiply(svd.V.Transposed());
        DenseMatrix[] matrices = [Symmetric(value => -value), Symmetric(value => value * value)];
        ISampleQueryMatrix[] queried = Array.ConvertAll(matrices, SampleQuery.Of);
        double exactSeconds =
            Measure.Best(() => Array.ConvertAll(matrices, a => Svd.Truncated(a, Rank)), runs: 0).Seconds;

        yield return new("semidefinite program", matrices.Sum(a => a.Stored), exactSeconds, seed =>
        {
            bool feasible = seed % 2 == 0;
            double a = values[2 * (seed / 2 % 3)];
            double[] bounds = [-a, (a * a) - (feasible ? 0 : 4 * Tolerance)];
            (double seconds, _, SdpResult result) = Measure.Best(
                () => SemidefiniteProgram.FindFeasible(
                    [.. queried.Zip(bounds, (of, bound) => new SdpConstraint(of, bound))], Rank, Tolerance,
                    new() { Seed = seed }),
                runs: 0);
            long[] all = Access.Upto(svd.V.Rows);
            DenseMatrix? x = result.Solution?.Submatrix(all, all, new());
            double excess = x is null ? 0 : matrices.Zip(bounds, (of, bound) => of.Dot(x) - bound).Append(0).Max();
            return new(result.Quality, result.Status == SdpStatus.Infeasible && feasible ? 1 : excess, seconds);
        });
    }
}
