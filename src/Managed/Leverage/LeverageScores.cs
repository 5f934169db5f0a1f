using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Leverage;

/// <summary>How much each row of a matrix A = U Σ V' sways a fit: Σ_j U_ij² σ_j² / (σ_j² + λ).</summary>
public static class LeverageScores
{
    /// <summary>Computes the score of every row: a <see cref="Fit"/>, and one more pass.</summary>
    /// <inheritdoc cref="Fit"/>
    public static LeverageResult Compute(
        Matrix matrix, LeverageOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Job job = Start(matrix, options ??= new(), progress, cancellationToken);
        matrix = matrix.Freeze(job);
        return Solve(matrix, options, job).ScoreAll(matrix, job);
    }

    /// <summary>
    /// Fits a model that scores single rows, in a time that does not depend on how many the matrix has.
    /// </summary>
    /// <param name="matrix">The matrix. A dynamic one may be updated meanwhile.</param>
    /// <param name="options">The kind of score, the method and its budget. The default is exact, plain scores.</param>
    /// <param name="progress">Told of each stage.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range, an entry is not finite, or the matrix needs rescaling.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The method needs more memory than the machine has.</exception>
    public static LeverageModel Fit(
        Matrix matrix, LeverageOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Job job = Start(matrix, options ??= new(), progress, cancellationToken);
        return Solve(matrix, options, job);
    }

    /// <summary>Draws <paramref name="count"/> rows in proportion to their scores.</summary>
    /// <remarks>
    /// It is LevSample of Chepurko and others (2022). One pass projects every row on 8 random directions, which bounds
    /// its score, and a draw then scores about 16 rows that those bounds propose. The draws are within 3e-5 of the
    /// scores' distribution in total variation, and exact for at most 8 directions. A sample, and a ridge on a wide
    /// matrix, score every row first instead.
    /// </remarks>
    /// <inheritdoc cref="Fit" path="/exception"/>
    public static LeverageSample Draw(
        Matrix matrix, int count, LeverageOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Job job = Start(matrix, options ??= new(), progress, cancellationToken);
        matrix = matrix.Freeze(job);
        LeverageModel model = Solve(matrix, options, job);

        // The scores of a sketch sum to the dimension on average. A sample's do not, and may miss whole directions.
        job.Report("Drawing", 0);
        using IRowSource sampler = options.Method is LeverageMethod.Sample || model.Whitener.Ceiling > 0
            ? RowSource.Weighted(matrix, model.Clamped(matrix, job))
            : new LeverageSampler(matrix, model.Whitener.Inside, model.Whitener.Dimension, job);
        var sample = RowSample.Independent(sampler, count, job);
        return new(sample.Indices, sample.Scales, sample.Rows);
    }

    private static Job Start(
        Matrix matrix, LeverageOptions options, IProgress<JobProgress>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options.Validate(matrix.Rows, matrix.Columns);
        return new(options, progress, cancellation);
    }

    private static LeverageModel Solve(Matrix matrix, LeverageOptions options, Job job) => options.Method switch
    {
        LeverageMethod.Sample => SampledLeverage.Fit(matrix, options, job),
        LeverageMethod.Sketch => SketchedLeverage.Fit(matrix.Freeze(job), options, job),
        _ => LeverageModel.Exact(matrix.Freeze(job), options, job),
    };
}
