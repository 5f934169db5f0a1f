using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>exp(-H) / trace, for an H that is given in the basis of a range and is zero outside it.</summary>
/// <param name="Range">The range.</param>
/// <param name="Inside">The state's eigenvalues and eigenvectors in the basis.</param>
/// <param name="Outside">Its eigenvalue outside.</param>
/// <param name="GroundEnergy">The lowest eigenvalue of H.</param>
/// <param name="FreeEnergy">Minus the logarithm of the trace of exp(-H).</param>
/// <param name="Values">trace(A X) for each of the range's matrices A.</param>
internal sealed record GibbsState(
    JointRange Range, Spectrum Inside, double Outside, double GroundEnergy, double FreeEnergy, double[] Values)
{
    public static GibbsState Of(DenseMatrix h, JointRange range, Job job)
    {
        Spectrum energies = h.Eigen(job);
        long others = range.OtherDimensions;
        double ground = Math.Min(energies.Values.LastOrDefault(), others > 0 ? 0 : double.PositiveInfinity);
        double[] weights = Array.ConvertAll(energies.Values, energy => Math.Exp(ground - energy));
        double outside = others > 0 ? Math.Exp(ground) : 0;
        double trace = weights.Sum() + (others * outside);
        TensorPrimitives.Divide(weights, trace, weights);
        DenseMatrix density =
            energies.Vectors.Copy().ScaleColumns(weights).Times(energies.Vectors.Transposed(job), job);
        return new(
            range, new(weights, energies.Vectors), outside / trace, ground, ground - Math.Log(trace),
            Array.ConvertAll(range.Middles, density.Dot));
    }

    /// <summary>The state in the whole space.</summary>
    public ImplicitMatrix Lift(long entriesRead, Job job)
    {
        Basis basis = Range.Basis.Times(Inside.Vectors, job);
        double[] gains = Array.ConvertAll(Inside.Values, weight => weight - Outside);
        var quality = Quality.Judge(
            new(Math.Sqrt(Range.LengthVariance * gains.Length), 0), SampleQueryOptions.DefaultTolerance, entriesRead);
        return new(basis, gains, Outside, quality) { CapturedEnergy = Range.CapturedEnergy };
    }
}
