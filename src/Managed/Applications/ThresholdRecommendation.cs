using Sublinear.LowRank;
using Sublinear.LowRank.Checks;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;
using static System.FormattableString;

namespace Sublinear.Applications;

/// <summary>Recommendation from the part of a ratings matrix whose singular values reach a threshold.</summary>
public static class ThresholdRecommendation
{
    private const int FirstRank = 8;
    private const double DefaultTolerance = 0.02;

    // Of each squared value, which decides on which side of the threshold it falls.
    private const double ValueTolerance = 0.01;

    // A sample of r rows has spurious singular values near ‖A‖ / sqrt(r). This puts them at an eighth of the threshold.
    private const int RowsPerThreshold = 64;

    /// <summary>
    /// Fits a model for a <c>Recommender</c> from a sample of users, and lets the threshold choose its rank.
    /// </summary>
    /// <param name="ratings">A row for each user and a column for each item.</param>
    /// <param name="threshold">The smallest singular value to keep.</param>
    /// <param name="options">
    /// The tolerance, 0.02 by default, and the budget. By default the sample starts at 64 ‖A‖² / threshold² rows, in
    /// the Frobenius norm, and grows. The error is that of <see cref="SvdResult.Quality"/>, at the rank that is chosen.
    /// </param>
    /// <param name="progress">Told of each pass over the sample.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, an entry is not finite, or no singular value reaches the threshold.
    /// </exception>
    public static SvdResult Fit(
        Matrix ratings, double threshold, FitOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ratings);
        RequireRange.Positive(threshold);
        Job job = (options ??= new()).Start(progress, cancellationToken);
        using var problem = SvdProblem.Of(ratings, center: false, job);
        double tolerance = options.Tolerance ?? DefaultTolerance;
        double wanted = RowsPerThreshold * Math.Max(1, problem.Source.TotalWeight / threshold / threshold);
        int most = options.Rows ?? Math.Max(1, ratings.Rows);
        int first = options is { Rows: not null, Tolerance: null } ? most : (int)Math.Min(wanted, most);
        SampleFit FitOf(int rows) =>
            SampleFit.Of(problem, rows, sample => Above(sample, threshold, tolerance, job), job);

        // A sample of more than half of what is allowed saves too little to risk another after it.
        return (SampleFit.Grow(first, most, tolerance, FitOf, most / 2.0) ?? FitOf(most)).ToResult(problem, tolerance);
    }

    /// <summary>
    /// A user's scores when there are too many items to store a model. Drawing from them recommends items.
    /// </summary>
    /// <param name="model">A decomposition of the ratings, whose rank reaches past the threshold.</param>
    /// <param name="userRatings">The user's ratings, such as a <see cref="SampleQuery.Row"/>.</param>
    /// <param name="threshold">
    /// Singular values above 7/6 of it are kept and those below 5/6 dropped, with a ramp between.
    /// </param>
    /// <param name="options">The tolerance and the budget. The error of the scores includes the model's.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, the length does not fit, or an entry that is read is not finite.
    /// </exception>
    public static ImplicitVector Scores(
        ImplicitSvd model, ISampleQueryVector userRatings, double threshold, SampleQueryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        RequireRange.Positive(threshold);
        return model.EvenTransform(value => Math.Clamp((3 * value / threshold) - 2.5, 0, 1))
            .Apply(userRatings, options, cancellationToken);
    }

    /// <summary>The values that reach the threshold. The rank doubles until one does not.</summary>
    private static SvdSolution Above(Operand sample, double threshold, double tolerance, Job job)
    {
        int most = Math.Min(sample.Operator.Rows, sample.Operator.Columns), passes = 0;
        SvdSolution fit = new(new([], DenseMatrix.Zeros(0, 0)));
        while (fit.Spectrum.Values.Length < most && fit.Spectrum.Values.All(value => value >= threshold))
        {
            int rank = Math.Min(Math.Max(FirstRank, 2 * fit.Spectrum.Values.Length), most);
            fit = SvdSolution.Iterate(sample, rank, null, Math.Min(ValueTolerance, tolerance), job);
            passes += fit.Passes;
        }

        double[] values = fit.Spectrum.Values;
        int count = values.Count(value => value >= threshold);
        Spectrum kept = count > 0 ? fit.Spectrum.Take(count) : throw new ArgumentException(
            Invariant($"No singular value reaches the threshold {threshold:G4}: ")
            + Invariant($"the largest is about {values.FirstOrDefault():G4}."));

        // The iteration's own estimate is mostly that of the values that are dropped.
        return new(kept, passes, fit.Converged)
        {
            Missing = fit.Missing.Value > 0 ? KrylovCheck.Of(sample, kept.Vectors, tolerance, job).Missing : default,
            Following = [.. values[count..].Select(value => value * value / sample.SquaredNorm), .. fit.Following],
        };
    }
}
