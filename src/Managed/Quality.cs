using System.Globalization;

namespace Sublinear;

/// <summary>How good an approximate result is, and what it cost. It means the same for every job.</summary>
public sealed class Quality
{
    internal Quality(double error, double tolerance, bool converged, long entriesRead) =>
        (Error, Tolerance, Converged, EntriesRead) = (error, tolerance, converged, entriesRead);

    /// <summary>
    /// The estimated distance from the exact answer, over that answer's size, in the norm that the result names. It
    /// counts what the sample missed as well as its noise, and is measured on data that the fit did not see. The true
    /// error is at most twice this in nine runs of ten. It is NaN if it is not known.
    /// </summary>
    public double Error { get; }

    /// <summary>The error that was aimed for: the caller's tolerance, or else the job's default.</summary>
    public double Tolerance { get; }

    /// <summary>
    /// Whether the error is within the tolerance, with a margin for the doubt about it, so that true is right at least
    /// 95 times in 100. False means that the budget was too small.
    /// </summary>
    public bool Converged { get; }

    /// <summary>How many entries were read, for the fit and its check. A pass counts every stored entry.</summary>
    public long EntriesRead { get; }

    /// <summary>Of a result that no job has judged.</summary>
    internal static Quality Unknown { get; } = Unmeasured(converged: false);

    internal string ErrorAndTolerance => double.IsNaN(Tolerance)
        ? "error not known"
        : string.Create(CultureInfo.InvariantCulture, $"error {Error:G2} for a tolerance of {Tolerance:G2}");

    /// <summary>Formats it as "converged, error 0.012 for a tolerance of 0.05, 41,200 entries read".</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{(Converged ? "converged" : "not converged")}, {ErrorAndTolerance}, {EntriesRead:N0} entries read");

    /// <summary>Of a result in a file from before errors were stored, which says only whether it converged.</summary>
    internal static Quality Unmeasured(bool converged) => new(double.NaN, double.NaN, converged, 0);

    /// <summary>Judges an estimate of the error, whose own standard error gives the margin.</summary>
    internal static Quality Judge(Estimate error, double tolerance, long entriesRead) =>
        new(error.Value, tolerance, error.Upper <= tolerance, entriesRead);

    /// <summary>Of a result that is exact but for rounding.</summary>
    internal static Quality Exact(double tolerance, long entriesRead) => new(0, tolerance, true, entriesRead);
}
