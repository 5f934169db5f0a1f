namespace Sublinear.Sampling;

/// <summary>
/// One run of a job on sample-and-query access. It fits, checks the fit, and grows the sample until the tolerance is
/// met, the budget is spent, or passes over the data are cheaper.
/// </summary>
internal sealed class SampleQueryRun(
    SampleQueryOptions options, IProgress<JobProgress>? progress, CancellationToken cancellation)
{
    // A forecast from a small sample is rough, so one step trusts it only this far.
    private const int LeastGrowth = 2;
    private const int MostGrowth = 8;

    // Limits on what the caller left open. They are this many times as high for a caller who names a tolerance.
    private const int MostLines = 1 << 10;
    private const long MostLinesTimesSamples = 1 << 26;
    private const int Patience = 4;

    public Job Job { get; } = options.Start(progress, cancellation);

    public SampleQueryOptions Options => options;

    /// <summary>The job's input must be read through it, to show in <see cref="Quality.EntriesRead"/>.</summary>
    public EntryCounter Counter { get; } = new();

    public (T Result, Quality Quality) Refine<T>(Plan<T> plan)
    {
        Passes<T>? passes = options.HasBudget ? null : plan.Passes;
        Effort effort = new(options.Rows ?? plan.FirstLines, options.FirstSamples(plan.FirstSamples));
        for (Effort needed = effort; passes is null || Counter.Total + plan.Cost(needed) < passes.Cost;)
        {
            Checked<T> attempt = plan.Sample(effort);
            Quality quality = Judge(attempt.Error);
            Effort most = Limits(effort, plan.MostLines);
            needed = quality.Converged ? effort : Forecast(effort, most, attempt.Error);
            if (needed == effort)
            {
                if (quality.Converged || passes is null)
                {
                    return (attempt.Result, quality);
                }

                break;
            }

            effort = new(
                Step(effort.Lines, needed.Lines, most.Lines), Step(effort.Samples, needed.Samples, most.Samples));
        }

        Checked<T> whole = passes.Run();
        return (whole.Result, Judge(whole.Error));
    }

    private static int Step(int now, int needed, int most) =>
        (int)Math.Min(Math.Min(needed, most), (long)MostGrowth * now);

    private Quality Judge(ErrorParts error) => Quality.Judge(error.Total, options.Aim, Counter.Total);

    /// <summary>How far the lines may grow at these samples, and the samples at these lines.</summary>
    private Effort Limits(Effort now, long usefulLines)
    {
        int patience = options.Tolerance is null ? 1 : Patience;
        long product = patience * MostLinesTimesSamples;
        long lines = options.Rows ?? Math.Min(Math.Min(patience * MostLines, usefulLines), product / now.Samples);
        long samples = options.Samples ?? Math.Min(SampleQueryOptions.MostSamples, product / now.Lines);
        return new((int)Math.Max(now.Lines, lines), (int)Math.Max(now.Samples, samples));
    }

    /// <summary>
    /// The effort that should bring the larger part of the error in line; the same if none would help.
    /// </summary>
    private Effort Forecast(Effort now, Effort most, ErrorParts error)
    {
        (Estimate missed, Estimate stuckMissed) = Split(error.Missed, now.Lines < most.Lines);
        (Estimate noise, Estimate stuckNoise) = Split(error.Noise, now.Samples < most.Samples);
        double stuck = ErrorParts.Sum(error.Fixed, stuckMissed, stuckNoise).Upper;

        // With the tolerance out of reach, it is enough that what can fall is small beside what cannot.
        double room = stuck < options.Aim ? Math.Sqrt((options.Aim * options.Aim) - (stuck * stuck)) : stuck / 2;
        if (!(ErrorParts.Sum(missed, noise).Upper > room))
        {
            return now;
        }

        return missed.Upper >= noise.Upper
            ? now with { Lines = Grown(now.Lines, missed) }
            : now with { Samples = Grown(now.Samples, noise) };

        static (Estimate Falling, Estimate Stuck) Split(Estimate part, bool canFall) =>
            canFall ? (part, default) : (default, part);

        // Each of the two parts may take half of the squared room.
        int Grown(int size, Estimate part) =>
            int.CreateSaturating(size * Math.Max(LeastGrowth, 2 * Math.Pow(part.Upper / room, 2)));
    }
}
