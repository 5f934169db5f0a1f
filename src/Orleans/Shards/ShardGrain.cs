using System.Numerics.Tensors;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Orleans.Storage;
using Sublinear.Recommendation;

namespace Sublinear.Orleans.Shards;

[GrainType("sublinear-shard"), EvenPlacement]
internal sealed partial class ShardGrain(
    IClusterMembershipService members,
    IClusterManifestProvider manifest,
    ILocalSiloDetails silo,
    ILogger<ShardedMatrix> logger)
    : Grain, IShardGrain, IDisposable
{
    private static readonly TimeSpan TidyingPeriod = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan CopyLifetime = TimeSpan.FromMinutes(10);

    private readonly DynamicMatrix _matrix = new();
    private readonly Dictionary<Guid, FrozenCopy> _copies = [];

    // Every call waits for this. It is not awaited during activation, whose time limit a large shard could exceed.
    private Task<ShardLog> _ready = null!;
    private Recommender? _recommender;

    private ShardKey Key => ShardKey.Of(this.GetGrainId());

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _ready = Recover();
        this.RegisterGrainTimer(Tidy, new GrainTimerCreationOptions(TidyingPeriod, TidyingPeriod) { KeepAlive = true });
        return Task.CompletedTask;
    }

    public async Task<bool> Apply(Batch batch)
    {
        ShardLog log = await _ready;
        if (log.Holds(batch.Id))
        {
            return false;
        }

        await Durably(log.MakeRoom);

        // The matrix goes first, because it refuses a bad batch whole, and nothing that it refuses may be stored.
        await Task.Run(() => batch.ApplyTo(_matrix));
        await Durably(() => log.Append(batch));
        return true;
    }

    public async Task<bool> Publish(Immutable<byte[]> model)
    {
        ShardLog log = await _ready;
        Recommender next = await Task.Run(() => Serve(model.Value));
        await Durably(() => log.Pages.ReplaceModel(model.Value));
        _recommender = next;
        return true;
    }

    public Task<ShardSummary> Measure() =>
        Read(
            () =>
                new ShardSummary(
                    _matrix.Rows, _matrix.Columns, _matrix.Nonzeros, _matrix.SquaredNorm, silo.SiloAddress.ToString()));

    public Task<Draws> Draw(int count, long seed) => Read(() => ShardReads.Draw(_matrix, count, seed));

    public Task<double[]> Weights(int[] rows) => Read(() => ShardReads.Weights(_matrix, rows));

    public Task<SparseRows> Take(int[] rows, int columns) => Read(() => ShardReads.Take(_matrix, rows, columns));

    public Task<TopAnswer?> Top(TopQuery query) =>
        Read(() => _recommender is { } current ? ShardReads.Top(current, query) : null);

    public async Task<double> Freeze(Guid copy, int rows)
    {
        int height = Key.Rows(rows).Length;
        if (!_copies.TryGetValue(copy, out FrozenCopy? held))
        {
            _copies[copy] = held = new(Read(() => ShardReads.Freeze(_matrix, height)));
        }

        CsrMatrix frozen = await held.Matrix;
        return await Task.Run(() => TensorPrimitives.SumOfSquares(frozen.Values.Span));
    }

    public Task<Block?> Multiply(Guid copy, int step, Product product, Block block, int columns) =>
        WithCopy(copy, step, frozen => ShardReads.Multiply(frozen, product, block.ToMatrix(), columns));

    public Task<Block?> Sketch(Guid copy, int step, Immutable<byte[]> sketch, int begin, int end)
    {
        ShardKey key = Key;
        return WithCopy(copy, step, frozen =>
        {
            var whole = Sketching.Sketch.Load(new MemoryStream(sketch.Value));
            return ShardReads.Sketch(frozen, whole.SelectColumns(key.Rows(whole.Columns)), begin, end);
        });
    }

    public Task<bool> Release(Guid copy) => Task.FromResult(_copies.Remove(copy));

    public void Dispose() => _matrix.Dispose();

    [LoggerMessage(1, LogLevel.Error, "Shard {Shard} has stopped. Its next call recovers it from storage.")]
    private static partial void LogStop(ILogger logger, ShardKey shard, Exception cause);

    private async Task<ShardLog> Recover()
    {
        try
        {
            ShardLog log = await ShardLog.Open(new(ServiceProvider, this.GetGrainId()), _matrix);
            _recommender = await log.Pages.ReadModel() is { } model ? await Task.Run(() => Serve(model)) : null;
            return log;
        }
        catch (Exception failure)
        {
            Stop(failure);
            throw;
        }
    }

    private Recommender Serve(byte[] bytes)
    {
        var model = SvdResult.Load(new MemoryStream(bytes));
        _matrix.EnsureSize(0, model.V.Rows);
        return new(_matrix, model);
    }

    private async Task Durably(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception failure)
        {
            Stop(failure);
            throw;
        }
    }

    /// <summary>
    /// If storage fails, memory may be ahead of it. The activation then refuses all calls and ends;
    /// the next one recovers.
    /// </summary>
    private void Stop(Exception cause)
    {
        LogStop(logger, Key, cause);
        _ready = Task.FromException<ShardLog>(cause);
        _ready.Ignore();
        DeactivateOnIdle();
    }

    // Work leaves the grain's own scheduler, which must stay free to answer.
    private async Task<T> Read<T>(Func<T> work)
    {
        await _ready;
        return await Task.Run(work);
    }

    private async Task<Block?> WithCopy(Guid copy, int step, Func<CsrMatrix, DenseMatrix> work) =>
        _copies.TryGetValue(copy, out FrozenCopy? held) ? await held.Compute(step, work) : null;

    /// <summary>
    /// Drops the copies of jobs that died, and leaves this silo if a change of members gave the shard another home.
    /// </summary>
    private Task Tidy()
    {
        _copies.Where(copy => DateTime.UtcNow - copy.Value.Used > CopyLifetime).ToList()
            .ForEach(copy => _copies.Remove(copy.Key));
        SiloAddress[] hosts =
        [
            .. manifest.Current.Silos
                .Where(
                    host =>
                        host.Value.Grains.ContainsKey(this.GetGrainId().Type)
                            && members.CurrentSnapshot.GetSiloStatus(host.Key) == SiloStatus.Active)
                .Select(host => host.Key),
        ];
        if (_ready.IsCompleted && _copies.Count == 0 && hosts.Length > 0
            && !EvenPlacementDirector.Home(Key, hosts).Equals(silo.SiloAddress))
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }
}
