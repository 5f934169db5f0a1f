using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>Recommendation from the part of a ratings matrix whose singular values reach a threshold.</summary>
public static class ThresholdRecommendation
{
    private const int FirstRank = 8;
    private const double Tolerance = 0.01;

    // A sample of r rows has spurious singular values near ‖A‖ / sqrt(r). This puts them at an eighth of the threshold.
    private const int RowsPerThreshold = 64;

    /// <summary>
    /// Fits a model for a <c>Recommender</c> from a sample of users, and lets the threshold choose its rank.
    /// </summary>
    /// <param name="ratings">A row for each user and a column for each item.</param>
    /// <param name="threshold">The smallest singular value to keep.</param>
    /// <param name="options">The budget. The default is 64 ‖A‖² / threshold² rows, in the Frobenius norm.</param>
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
        RequireThreshold(threshold);
        Job job = (options ??= new()).Start(progress, cancellationToken);
        using var problem = SvdProblem.Of(ratings, center: false, job);
        double wanted = RowsPerThreshold * Math.Max(1, problem.Source.TotalWeight / threshold / threshold);
        Operand sample = SampledSvd.Draw(
            problem, options.Rows ?? (int)Math.Min(wanted, Math.Max(1, ratings.Rows)), job);

        int most = Math.Min(sample.Operator.Rows, sample.Operator.Columns);
        SvdSolution fit = new(new([], DenseMatrix.Zeros(0, 0)));
        while (fit.Spectrum.Values.Length < most && fit.Spectrum.Values.All(value => value >= threshold))
        {
            int rank = Math.Min(Math.Max(FirstRank, 2 * fit.Spectrum.Values.Length), most);
            fit = SvdSolution.Iterate(sample, rank, null, Tolerance, job);
        }

        Spectrum kept = fit.Spectrum.Values.Count(value => value >= threshold) is > 0 and int count
            ? fit.Spectrum.Take(count)
            : throw new ArgumentException(FormattableString.Invariant(
                $"No singular value reaches the threshold {threshold:G4}: the largest is about {fit.Spectrum.Values.FirstOrDefault():G4}."));
        return new(kept, null)
        {
            Method = SvdMethod.Sample,
            CapturedEnergy = problem.EstimateEnergy(kept.Vectors, job),
            SampledRows = sample.Operator.Rows,
            Iterations = fit.Passes,
            Quality = SvdResult.Unmeasured(fit.Converged),
        };
    }

    /// <summary>
    /// A user's scores when there are too many items to store a model. Drawing from them recommends items.
    /// </summary>
    /// <param name="model">A decomposition of the ratings, whose rank reaches past the threshold.</param>
    /// <param name="userRatings">The user's ratings, such as a <see cref="SampleQuery.Row"/>.</param>
    /// <param name="threshold">
    /// Singular values above 7/6 of it are kept and those below 5/6 dropped, with a ramp between.
    /// </param>
    /// <param name="options">The budget.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, the length does not fit, or an entry that is read is not finite.
    /// </exception>
    public static ImplicitVector Scores(
        ImplicitSvd model, ISampleQueryVector userRatings, double threshold, SampleQueryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        RequireThreshold(threshold);
        return model.EvenTransform(value => Math.Clamp((3 * value / threshold) - 2.5, 0, 1))
            .Apply(userRatings, options, cancellationToken);
    }

    private static void RequireThreshold(double threshold)
    {
        if (!(threshold is > 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(threshold), "The threshold must be positive and finite.");
        }
    }
}
