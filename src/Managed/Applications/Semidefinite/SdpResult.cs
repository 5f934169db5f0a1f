using System.Globalization;
using Sublinear.Matrices;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>The constraint trace(Matrix X) ≤ Bound on the unknown X.</summary>
/// <param name="Matrix">A symmetric matrix of low rank.</param>
/// <param name="Bound">The bound.</param>
public sealed record SdpConstraint(ISampleQueryMatrix Matrix, double Bound);

/// <summary>What was decided about a semidefinite program.</summary>
public enum SdpStatus
{
    /// <summary>The solution meets every constraint to within the tolerance.</summary>
    Feasible = 0,

    /// <summary>No matrix meets every constraint exactly.</summary>
    Infeasible = 1,

    /// <summary>
    /// The samples, the rank or the iterations did not suffice for the tolerance. Any solution is the best found.
    /// </summary>
    Undecided = 2,
}

/// <summary>The outcome of a semidefinite program. It is immutable, and threads may share it.</summary>
public sealed class SdpResult
{
    internal SdpResult(Quality quality) => Quality = quality;

    /// <summary>What was decided.</summary>
    public SdpStatus Status { get; internal init; }

    /// <summary>X, or null if none was found. It is positive semidefinite with trace 1, up to sampling error.</summary>
    public ImplicitMatrix? Solution { get; internal init; }

    /// <summary>The objective at the solution, or null if either is missing.</summary>
    public double? Objective { get; internal init; }

    /// <summary>
    /// An estimate of the error in any constraint's value and in the objective, from the sample's noise and from what
    /// it missed. It errs on the high side, and is 0 if the matrices were read in passes.
    /// </summary>
    public double StandardError { get; internal init; }

    /// <summary>How many multiplicative updates were made.</summary>
    public int Iterations { get; internal init; }

    /// <summary>
    /// The error is the most by which the solution exceeds a bound, plus the <see cref="StandardError"/>; or 0 if the
    /// program is infeasible. Like the tolerance it is absolute. It has converged unless the status is undecided.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>Formats the status, any objective and the quality on one line.</summary>
    public override string ToString() => Objective is double value
        ? string.Create(CultureInfo.InvariantCulture, $"{Status}, objective {value:G6}: {Quality}")
        : $"{Status}: {Quality}";
}
