using Sublinear.Matrices;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>One orthonormal basis V for several symmetric matrices A, and each of them within it: V' A V.</summary>
internal sealed class JointRange
{
    /// <param name="basis">V.</param>
    /// <param name="middles">Each V' A V.</param>
    /// <param name="otherDimensions">In how many further dimensions all the matrices are taken to be zero.</param>
    /// <param name="job">The job.</param>
    public JointRange(Basis basis, DenseMatrix[] middles, long otherDimensions, Job job)
    {
        (Basis, Middles, OtherDimensions) = (basis, middles, otherDimensions);
        double[] outside = otherDimensions > 0 ? [0] : [];
        Extremes = [.. middles.Select(middle => middle.Eigen(job).Values.Concat(outside))
            .Select(values => (values.Min(), values.Max()))];
    }

    public Basis Basis { get; }

    public DenseMatrix[] Middles { get; }

    public long OtherDimensions { get; }

    /// <summary>Each matrix's lowest and highest eigenvalue here.</summary>
    public (double Lowest, double Highest)[] Extremes { get; }

    /// <summary>The largest variance of the squared length of a column of V.</summary>
    public double LengthVariance { get; init; }

    /// <summary>The largest Frobenius norm of what is wrongly taken to be zero, in any one matrix.</summary>
    public double Missed { get; init; }

    /// <summary>The share of the matrices' squared norms that V holds.</summary>
    public required Estimate CapturedEnergy { get; init; }

    /// <summary>The sampling error in trace(A X) for a density matrix X in the span. V enters it four times.</summary>
    public double Noise =>
        2 * Math.Sqrt(LengthVariance) * Extremes.Max(extreme => Math.Max(-extreme.Lowest, extreme.Highest));

    /// <summary>The error in trace(A X) for any density matrix X. It errs on the high side.</summary>
    public double Error => double.Hypot(Noise, Missed);
}
