using Sublinear.Applications;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>
/// Eigenvalues and evolution at rank 10, with ‖H‖ t = 3 and a state that leans to the large eigenvalues. A table stands
/// for the inner products of its rows. The exact evolution sums the exponential series.
/// </summary>
internal sealed class SymmetricCalibration : Calibrated
{
    private const int Rank = ImplicitCalibration.Rank;
    private const double Phase = 3;
    private const int Terms = 30;

    public override string[] Matrices => ["cora", "zenios", "bcsstk13", "MovieLens", "electricity", "wine"];

    public override IEnumerable<Experiment> Prepare(string matrix)
    {
        Job job = new();
        Matrix stored = RealMatrices.Read(matrix).Matrix;
        stored = stored.Rows == stored.Columns ? stored : stored.Multiply(stored.Transposed(job).ToDense());
        ISampleQueryMatrix h = SampleQuery.Of(stored);
        DenseSvd exact = LeadingTriplets.Of(stored, Rank);
        double time = Phase / exact.Values[0], svdSeconds = LeadingTriplets.Seconds(stored, Rank);
        DenseMatrix state = stored.Multiply(DenseMatrix.Noise(stored.Rows, 1, job.Random));
        Measurement<DenseMatrix> evolved = Measure.Best(() => Evolve(stored, state, time), runs: 2);

        foreach ((string suffix, SampleQueryOptions options) in ImplicitCalibration.Budgets)
        {
            yield return new(ImplicitCalibration.Decompositions + suffix, stored.Stored, svdSeconds, seed =>
            {
                (double seconds, ImplicitEigen eigen) =
                    Measure.Once(() => ImplicitEigen.Compute(h, Rank, options with { Seed = seed }));
                return new(eigen.Quality, exact.ErrorOf(eigen.Values.ToArray(), eigen.Vector, eigen.Vector), seconds);
            });
        }

        yield return new("Hamiltonian simulation", stored.Stored, evolved.Seconds, seed =>
        {
            (double seconds, ImplicitVector found) = Measure.Once(() => HamiltonianSimulation.Evolve(
                new(h), new(SampleQuery.Of(state.ToArray())), time, Rank, new() { Seed = seed }));
            return new(found.Quality, evolved.Result.ErrorOf(found.ReadAll()), seconds);
        });
    }

    /// <summary>The embedding of exp(i H t) times a real state.</summary>
    private static DenseMatrix Evolve(Matrix h, DenseMatrix state, double time)
    {
        DenseMatrix[] parts = [state.Copy(), DenseMatrix.Zeros(state.Rows, 1)];
        for (int power = 1; power < Terms; power++)
        {
            state = h.Multiply(state).Scale(time / power);
            parts[power % 2].Add(state, power % 4 < 2 ? 1 : -1);
        }

        return DenseMatrix.OfColumn(parts[0].Beside(parts[1]).ToArray());
    }
}
