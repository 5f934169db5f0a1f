using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Orleans.Client;
using Sublinear.Orleans.Shards;
using Sublinear.Orleans.Storage;
using Sublinear.Recommendation;
using Sublinear.Regression;
using Sublinear.Sketching;

namespace Sublinear.Orleans;

// The core's own algorithms, run on the client over a row source that calls the shards.
public sealed partial class ShardedMatrix
{
    /// <summary>Copies the given rows, which may repeat.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A row is outside the matrix.</exception>
    public Task<CsrMatrix> SelectRowsAsync(ReadOnlyMemory<int> rows, CancellationToken cancellationToken = default) =>
        Run(null, null, (source, job) => source.Take(rows.ToArray(), null, job).ToCsr(), cancellationToken);

    /// <summary>Draws rows independently, in proportion to their squared norms, as one dynamic matrix would.</summary>
    /// <exception cref="InvalidOperationException">The matrix is zero.</exception>
    public Task<int[]> DrawRowsAsync(int count, RandomSource random, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(random);
        return Run(null, null, Draw, cancellationToken);

        int[] Draw(ClusterRows source, Job job)
        {
            int[] rows = new int[count];
            source.Draw(random, rows);
            return rows;
        }
    }

    /// <summary>As <see cref="Svd.Truncated"/>, without centring. A sampled fit moves only the sampled rows.</summary>
    /// <remarks>
    /// <para>
    /// A sample of over a quarter of the rows, or very uneven norms, also fetches every row's norm. A sampled fit does
    /// not hold writers off: a row that changes between its draw and its copy keeps the weight that it was drawn with.
    /// </para>
    /// <para>
    /// A fit of several passes works on a copy that each shard keeps in memory. A retry joins the pass in progress,
    /// which must end within <see cref="ShardedMatrixOptions.RetryTimeout"/>.
    /// </para>
    /// </remarks>
    /// <exception cref="ArgumentException">The rank or an option is out of range, or centring is asked for.</exception>
    public Task<SvdResult> TruncatedSvdAsync(
        int rank, SvdOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new();
        return options.Center
            ? throw new ArgumentException("A sharded matrix cannot be centred.", nameof(options))
            : Run(options, progress, Fit, cancellationToken);

        SvdResult Fit(ClusterRows source, Job job)
        {
            options.Validate(rank, source.Rows, source.Columns);
            using SvdProblem problem = new(source, source.Nonzeros);
            return Svd.Solve(problem, rank, options, job);
        }
    }

    /// <summary>
    /// Ridge regression on targets that the caller holds, a row for each row of the matrix. The methods are
    /// <see cref="RidgeMethod.Sample"/>, which moves only the sampled rows, and without weights
    /// <see cref="RidgeMethod.Auto"/>, <see cref="RidgeMethod.Precondition"/> and
    /// <see cref="RidgeMethod.ConjugateGradients"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The shapes do not fit, or lambda or an option is out of range.</exception>
    public Task<RidgeResult> RidgeAsync(
        DenseMatrix targets, double lambda, RidgeOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(targets);
        return Run(
            options, progress, (source, job) => Ridge.Fit(source, targets, lambda, options ?? new(), job),
            cancellationToken);
    }

    /// <summary>Computes S A as the sum of each shard's part.</summary>
    /// <remarks>A random sketch travels as its seed.</remarks>
    /// <exception cref="ArgumentException">The sketch has not one column for each row of the matrix.</exception>
    public Task<DenseMatrix> SketchAsync(Sketch sketch, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(sketch);
        return Run(null, null, (source, job) => source.Freeze(job).SketchRows(sketch, job), cancellationToken);
    }

    /// <summary>
    /// Stores a model on every shard, for <see cref="TopAsync"/>. Each answer comes wholly from the
    /// old model or the new.
    /// </summary>
    /// <exception cref="ArgumentException">The model has more columns than the matrix, or is over 90 MB.</exception>
    public async Task PublishAsync(SvdResult model, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        int columns = (await MeasureAsync(cancellationToken).ConfigureAwait(false)).Columns;
        byte[] bytes = model.ToSnapshot().ToBytes();
        if (model.V.Rows > columns || bytes.Length > 90_000_000)
        {
            throw new ArgumentException(
                $"The model has {model.V.Rows} columns and {bytes.Length:N0} bytes; "
                + $"the limits are {columns} and 90 MB.",
                nameof(model));
        }

        await _shards.All((shard, _) => shard.Publish(new(bytes)), cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A user's best items, from the shard that holds the user's current ratings.</summary>
    /// <remarks>An unknown user gets the items most rated on that shard, marked as a fallback.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The user or the count is negative.</exception>
    /// <exception cref="InvalidOperationException">No model has been published.</exception>
    public async Task<Recommendations> TopAsync(
        int user, int count, ItemFilter? filter = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(user);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        TopQuery query = new(
            user / Shards, count, filter?.Allow?.ToArray(), filter?.Deny?.ToArray(), filter?.IncludeSeen ?? false);
        TopAnswer answer =
            await _shards.One(user % Shards, shard => shard.Top(query), cancellationToken).ConfigureAwait(false)
            ?? throw new InvalidOperationException("No model has been published; call PublishAsync first.");
        return new(
            [.. answer.Items.Zip(answer.Scores, (item, score) => new ScoredItem(item, score))], answer.IsFallback);
    }

    // The algorithms are synchronous and wait for shards, so each gets a thread of its own, outside the pool.
    private Task<T> Run<T>(
        JobOptions? options, IProgress<JobProgress>? progress, Func<ClusterRows, Job, T> body,
        CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () =>
            {
                using ClusterRows source = new(_shards, cancellation);
                return body(source, new(options, progress, cancellation));
            },
            cancellation,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default);
}
