namespace Sublinear.Sampling;

/// <summary>The accuracy and the budget of a job on sample-and-query access.</summary>
/// <remarks>
/// What is left unset grows until the tolerance is met. If <see cref="Samples"/>, <see cref="Rows"/> and
/// <see cref="Columns"/> are all unset, a job switches to passes over the matrix once those are cheaper. A budget that
/// is at least a dimension reads every index of it, and leaves no sampling error there.
/// </remarks>
public sealed record SampleQueryOptions : JobOptions
{
    internal const int DefaultSamples = 1 << 15;
    internal const int MostSamples = 1 << 20;
    internal const double DefaultTolerance = 0.05;
    private const int PilotSamples = 1 << 10;

    /// <summary>
    /// How many indices estimate each sum over a dimension; with a <see cref="Tolerance"/>, the most to use. The noise
    /// falls with the square root. The default starts at 32,768, or at 1,024 with a tolerance, and grows up to 2^20.
    /// </summary>
    public int? Samples { get; init; }

    /// <summary>
    /// The relative error to aim for, between 0 and 1. The default is 0.05 for a result that has a
    /// <see cref="Quality"/>. For an <see cref="Estimate"/> it is the relative standard error, and has no default.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// How many distinct rows span a decomposition, at least its rank. The default starts at 8 times the rank and at
    /// least 64, and grows up to 1,024, or 4,096 with a <see cref="Tolerance"/>. A matrix that is far from low rank
    /// needs more. An entry of a sampled result reads this many entries.
    /// </summary>
    public int? Rows { get; init; }

    /// <summary>
    /// How many distinct columns of those rows are factored, at least the rank. The default is as for the rows.
    /// </summary>
    public int? Columns { get; init; }

    /// <summary>The tolerance, or else its default.</summary>
    internal double Aim => Tolerance ?? DefaultTolerance;

    internal bool HasBudget => (Samples ?? Rows ?? Columns) is not null;

    /// <summary>Checks the options, and starts their job.</summary>
    internal Job Start(IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        Require.That(
            Samples is not (< 16 or > 1 << 28), $"There are {Samples} samples; there must be from 16 to 2^28.");
        Require.AtLeast(Rows, 1);
        Require.AtLeast(Columns, 1);
        Require.Tolerance(Tolerance);
        return new(this, progress, cancellation);
    }

    /// <summary>The samples of a first attempt, for a job that would otherwise take the usual ones.</summary>
    internal int FirstSamples(int usual) =>
        Tolerance is null ? Samples ?? usual : Math.Min(PilotSamples, Samples ?? PilotSamples);

    /// <summary>
    /// Runs an estimator with the budget or, given a tolerance, with four times the samples until it is met.
    /// </summary>
    internal Estimate Spend(Func<int, Estimate> estimate)
    {
        int most = Samples ?? MostSamples;
        for (int samples = FirstSamples(DefaultSamples); ; samples = Math.Min(4 * samples, most))
        {
            Estimate result = estimate(samples);
            if (samples == most || !(result.StandardError > Tolerance * Math.Abs(result.Value)))
            {
                return result;
            }
        }
    }
}
