using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>Finds by trial how few entries meet a tolerance. The effort that theory asks keeps far more.</summary>
/// <remarks>
/// A draw that was chosen for its error would be biased. So trials only settle the effort, with a margin, and the
/// result is a fresh draw, which is measured too and seldom has to be replaced.
/// </remarks>
internal sealed class ToleranceSearch(Matrix a, IEntrySampler sampler, ErrorGauge gauge, double tolerance, Job job)
{
    private const int MostTrials = 6;

    // Shares of the tolerance: what the trials aim at, and what a measurement from below must stay under.
    private const double Aim = 0.85;
    private const double Limit = 1 - (2 * ErrorGauge.Precision);

    // The error of a small matrix varies widely between draws, and is cheap to rehearse.
    private const int MostRehearsals = 32;
    private const int RehearsedEntries = 1 << 14;

    public SparsifyResult Run()
    {
        if (gauge.Norm == 0)
        {
            return gauge.Measured(sampler.Draw(1, job), 0, 0);
        }

        double effort = Calibrate();
        for (long left = Math.Min(MostRehearsals, RehearsedEntries / (a.Stored + 1)); left > 0; left--)
        {
            effort *= gauge.Measure(sampler.Draw(effort, job)) <= Limit * tolerance ? 1 : 1.2;
        }

        for (double safe = sampler.Errors.SafeEffort(tolerance * gauge.Norm); ; effort *= 1.3)
        {
            job.Report("Sampling entries", 0);
            CsrMatrix sample = sampler.Draw(effort, job);
            double error = gauge.Measure(sample);

            // Far past the effort that theory asks, what is left to measure is rounding error.
            if (error <= Limit * tolerance || effort >= 4 * safe)
            {
                return gauge.Measured(sample, sampler.Errors.Bound(effort), error);
            }
        }
    }

    /// <summary>
    /// An effort whose error is near the aim: by extrapolation until it is bracketed, then by bisection.
    /// </summary>
    private double Calibrate()
    {
        double effort = sampler.Errors.LikelyEffort(Aim * tolerance * gauge.Norm);
        (double tooLittle, double enough) = (0, double.PositiveInfinity);
        for (int trial = 0; trial < MostTrials; trial++)
        {
            job.Report("Finding how much to keep", (double)trial / MostTrials);
            double excess = gauge.Measure(sampler.Draw(effort, job)) / (Aim * tolerance);

            // The error falls as the root of the effort at first, and faster once many entries are certain.
            double next = effort * Math.Clamp(Math.Pow(excess, 1.5), 0.25, 4);
            if (Math.Abs(excess - 1) < 0.1)
            {
                return next;
            }

            (tooLittle, enough) = excess > 1 ? (effort, enough) : (tooLittle, effort);
            effort = tooLittle > 0 && double.IsFinite(enough) ? Math.Sqrt(tooLittle) * Math.Sqrt(enough) : next;
        }

        return double.IsFinite(enough) ? enough : effort;
    }
}
