using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>The settings of a model that is fitted to a sample of a matrix's rows.</summary>
public record FitOptions : JobOptions
{
    /// <summary>
    /// How many distinct rows to sample, at least 2; on sample-and-query access, how many columns too. By default the
    /// sample grows until it meets the <see cref="Tolerance"/>, and all the data is read once that is cheaper. A budget
    /// that covers the data leaves no sampling error. Where few rows hold nearly all the weight, fewer are taken.
    /// </summary>
    public int? Rows { get; init; }

    /// <summary>
    /// The <see cref="Quality.Error"/> to aim for, between 0 and 1. Each job names its norm and its default.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>Checks the options, and starts their job.</summary>
    internal Job Start(IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        Validate();
        return new(this, progress, cancellation);
    }

    /// <summary>Checks the options, and starts a run that grows a sample to their tolerance.</summary>
    internal SampleQueryRun StartRun(
        double defaultTolerance, IProgress<JobProgress>? progress, CancellationToken cancellation) => new(
        new() { Seed = Seed, Threads = Start(null, cancellation).Threads, Tolerance = Tolerance ?? defaultTolerance },
        progress, cancellation);

    private protected virtual void Validate()
    {
        Require.AtLeast(Rows, 2);
        Require.Tolerance(Tolerance);
    }
}
