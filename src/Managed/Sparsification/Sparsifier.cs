using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>
/// Replaces a matrix by a sparser one that is near it in the spectral norm, and equal to it on average.
/// </summary>
public static class Sparsifier
{
    /// <summary>Samples the entries of a matrix.</summary>
    /// <remarks>
    /// The hybrid method meets a budget exactly, in two passes and a look at some rows. The others take some dozens
    /// more, to measure the error. A tolerance takes some hundreds: up to six trial draws settle how much to keep, and
    /// the result is a fresh draw. If that misses it is drawn again with more entries, which is the only source of
    /// bias. Writers of a dynamic matrix wait only while it is copied.
    /// </remarks>
    /// <param name="matrix">The matrix.</param>
    /// <param name="options">The method, and a budget or a tolerance.</param>
    /// <param name="progress">Told of each stage.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range, an entry is not finite, or the matrix needs rescaling.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The sample would not fit in memory.</exception>
    public static SparsifyResult Sample(
        Matrix matrix, SparsifyOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options ??= new();
        options.Validate();
        Job job = new(options, progress, cancellationToken);
        job.Report("Summing rows and columns", 0);
        Matrix a = matrix.Freeze(job);
        var sums = AbsoluteSums.Of(a, job);
        job.Report("Sampling entries", 0);
        return options.Method switch
        {
            SparsifyMethod.PerRow => PerRow(a, sums, options, job),
            SparsifyMethod.PerColumn => PerColumn(a, sums, options, job),
            _ => Hybrid(a, sums, options, job),
        };
    }

    /// <summary>
    /// Samples the entries of a matrix that does not fit in memory, by the hybrid method, in two passes.
    /// </summary>
    /// <remarks>
    /// It holds one block, two numbers for each row and column, and about twice the budget of entries. A budget keeps
    /// the same entries as <see cref="Sample"/> does. A tolerance cannot be measured in two passes, so it is met by
    /// the Bernstein bound, which keeps more.
    /// </remarks>
    /// <param name="rowBlocks">
    /// The rows in order, in blocks of any height. It is enumerated twice. The widest block sets the width.
    /// </param>
    /// <param name="options">A budget or a tolerance.</param>
    /// <param name="progress">Told of each block of the second pass.</param>
    /// <param name="cancellationToken">Stops the job between blocks.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range, an entry is not finite, or the matrix needs rescaling.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// The second pass differs from the first in shape or in its number of nonzeros.
    /// </exception>
    public static SparsifyResult SampleStream(
        IEnumerable<Matrix> rowBlocks, SparsifyOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rowBlocks);
        options ??= new();
        options.Validate();
        return options.Method is SparsifyMethod.Hybrid
            ? StreamSampler.Run(rowBlocks, options, new(options, progress, cancellationToken))
            : throw new ArgumentException(
                $"A stream is sampled by the hybrid method, not by {options.Method}.", nameof(options));
    }

    private static SparsifyResult Hybrid(Matrix a, AbsoluteSums sums, SparsifyOptions options, Job job)
    {
        HybridSampler sampler = new(a, sums);
        ErrorGauge gauge = new(a, sums, options, job);
        return options.Goal is double tolerance
            ? new ToleranceSearch(a, sampler, gauge, tolerance, job).Run()
            : gauge.Estimated(sampler.DrawExactly(options.Budget(sums.Nonzeros), job));
    }

    private static SparsifyResult PerRow(Matrix a, AbsoluteSums sums, SparsifyOptions options, Job job)
    {
        LineSampler sampler = new(a, sums);
        ErrorGauge gauge = new(a, sums, options, job);
        if (options.Goal is double tolerance)
        {
            return new ToleranceSearch(a, sampler, gauge, tolerance, job).Run();
        }

        long draws = options.Fraction == 1 ? int.MaxValue : options.Budget(sums.Nonzeros, a.Rows);
        CsrMatrix sample = sampler.Draw(draws, job);
        job.Report("Measuring the error", 0);
        return gauge.Measured(sample, sampler.Errors.Bound(draws), gauge.Measure(sample));
    }

    private static SparsifyResult PerColumn(Matrix a, AbsoluteSums sums, SparsifyOptions options, Job job)
    {
        SparsifyResult transposed = PerRow(
            a.Transposed(job), new(sums.Columns, sums.Rows, sums.Nonzeros), options, job);
        return new(
            transposed.Matrix.Transposed(job).ToCsr(), transposed.ErrorBound, transposed.Quality,
            transposed.RelativeError);
    }
}
