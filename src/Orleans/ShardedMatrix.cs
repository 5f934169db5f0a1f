using Sublinear.Interop;
using Sublinear.Matrices;
using Sublinear.Orleans.Client;
using Sublinear.Orleans.Shards;

namespace Sublinear.Orleans;

/// <summary>A durable dynamic matrix whose rows are spread over the grains of an Orleans cluster.</summary>
/// <remarks>
/// Threads may share it, and any number of clients may open one matrix. A call retries a shard that fails, and throws
/// <see cref="ShardUnavailableException"/> if that does not help. Storage errors are logged under
/// <c>Sublinear.Orleans.ShardedMatrix</c>. Records are emptied and their keys used again, so the provider's
/// <c>DeleteStateOnClear</c> does not matter.
/// </remarks>
public sealed partial class ShardedMatrix
{
    private readonly ShardSet _shards;

    private ShardedMatrix(ShardSet shards) => _shards = shards;

    /// <summary>The number of shards. Row r belongs to shard r mod this.</summary>
    public int Shards => _shards.Count;

    /// <summary>Opens the matrix of this name, and creates it if it is new.</summary>
    /// <exception cref="ArgumentException">
    /// An option is out of range, or the matrix has another number of shards.
    /// </exception>
    public static async Task<ShardedMatrix> OpenAsync(
        IGrainFactory grains, string name, ShardedMatrixOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(grains);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        options ??= new();
        if (options.Shards is < 1 or > 4096 || options.RetryTimeout < TimeSpan.Zero
            || options.RetryTimeout > Retry.Longest)
        {
            throw new ArgumentException(
                "There must be 1 to 4,096 shards, and a retry timeout of 0 to 5 minutes.", nameof(options));
        }

        Retry retry = new(options.RetryTimeout);
        int count = await retry.Run(
            $"The matrix '{name}'", () => grains.GetGrain<ICatalogGrain>(name).Open(options.Shards), cancellationToken)
            .ConfigureAwait(false);
        return new(new(grains, name, count, retry));
    }

    /// <summary>Sets entries in order. When the task ends they are in storage.</summary>
    /// <param name="rows">Each entry's row. A batch has at most a million entries.</param>
    /// <param name="columns">Each entry's column.</param>
    /// <param name="values">Each entry's value.</param>
    /// <param name="batchId">
    /// Names the batch, so that it is applied once if you send it again, unchanged, within 10 minutes.
    /// The library's own retries need none.
    /// </param>
    /// <param name="cancellationToken">
    /// Stops the waiting. The batch may still be applied, on some shards or all.
    /// </param>
    /// <exception cref="ArgumentException">
    /// An index is negative, a value is not finite or is too large, or the lengths differ.
    /// </exception>
    public Task SetAsync(
        ReadOnlyMemory<int> rows, ReadOnlyMemory<int> columns, ReadOnlyMemory<double> values, Guid? batchId = null,
        CancellationToken cancellationToken = default) =>
        Send(NativeUpdate.Set, rows, columns, values, batchId, cancellationToken);

    /// <summary>Adds to entries in order. When the task ends they are in storage.</summary>
    /// <inheritdoc cref="SetAsync"/>
    public Task AddAsync(
        ReadOnlyMemory<int> rows, ReadOnlyMemory<int> columns, ReadOnlyMemory<double> values, Guid? batchId = null,
        CancellationToken cancellationToken = default) =>
        Send(NativeUpdate.Add, rows, columns, values, batchId, cancellationToken);

    /// <summary>
    /// Removes those of the entries that are there, as <see cref="SetAsync"/> sets them. The shape does not change.
    /// </summary>
    public Task RemoveAsync(
        ReadOnlyMemory<int> rows, ReadOnlyMemory<int> columns, Guid? batchId = null,
        CancellationToken cancellationToken = default) =>
        Send(NativeUpdate.Remove, rows, columns, new double[rows.Length], batchId, cancellationToken);

    /// <summary>Sets every stored entry of a local matrix, in batches, and grows to at least its shape.</summary>
    /// <exception cref="ArgumentException">
    /// An entry is not finite or is too large. Earlier batches stay applied.
    /// </exception>
    public async Task ImportAsync(Matrix source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        CsrMatrix copy = source.ToCsr();
        foreach (Batch batch in Batch.Covering(copy).Concat(Batch.Shaping(copy)))
        {
            await Send((NativeUpdate)batch.Kind, batch.Rows, batch.Columns, batch.Values, null, cancellationToken)
                .ConfigureAwait(false);
        }
    }

    /// <summary>Asks every shard for its size.</summary>
    public async Task<MatrixSummary> MeasureAsync(CancellationToken cancellationToken = default) =>
        _shards.Combine(await _shards.All((shard, _) => shard.Measure(), cancellationToken).ConfigureAwait(false));

    private async Task Send(
        NativeUpdate kind, ReadOnlyMemory<int> rows, ReadOnlyMemory<int> columns, ReadOnlyMemory<double> values,
        Guid? batchId, CancellationToken cancellation)
    {
        Guid id = batchId == Guid.Empty
            ? throw new ArgumentException("The batch id is empty. Give each batch its own, or none.", nameof(batchId))
            : batchId ?? Guid.NewGuid();
        Batch?[] parts = BatchRouter.Split(_shards, kind, rows.Span, columns.Span, values.Span, id);
        Task<bool> Apply(IShardGrain shard, int index) =>
            parts[index] is { } part ? shard.Apply(part) : Task.FromResult(false);
        try
        {
            await _shards.All(Apply, cancellation).ConfigureAwait(false);
        }
        catch (ShardUnavailableException failure)
        {
            failure.BatchId = id;
            throw;
        }
    }
}
