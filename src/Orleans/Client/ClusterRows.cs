using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Orleans.Shards;
using Sublinear.Sampling;

namespace Sublinear.Orleans.Client;

/// <summary>A sharded matrix as a row source for one job, with the shape that it had when the job began.</summary>
/// <remarks>
/// Writers are not held off. A row keeps the weight that it was drawn with, so its scale stays finite if it changes.
/// </remarks>
internal sealed class ClusterRows : IRowSource
{
    private const int NumbersPerCall = 1 << 20;

    private readonly ShardSet _shards;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<int, double> _drawnWeights = [];
    private double[] _shardWeights;
    private ClusterOperator? _frozen;

    public ClusterRows(ShardSet shards, CancellationToken cancellation)
    {
        (_shards, _cancellation) = (shards, cancellation);
        ShardSummary[] summaries = shards.All((shard, _) => shard.Measure(), cancellation).GetAwaiter().GetResult();
        (Rows, Columns, Nonzeros, _) = shards.Combine(summaries);
        _shardWeights = [.. summaries.Select(shard => shard.SquaredNorm)];
        if (Nonzeros > 0 && TotalWeight < Norms.SmallestSquare)
        {
            throw new ArgumentException("The entries are too small to square safely; rescale the matrix.");
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public long Nonzeros { get; }

    public double TotalWeight => TensorPrimitives.Sum<double>(_shardWeights);

    public IDisposable? Hold() => null;

    /// <summary>
    /// Picks a shard by its squared norm and a row within it by its own, which is the whole matrix's distribution.
    /// </summary>
    public void Draw(RandomSource random, Span<int> rows)
    {
        using SamplingTree shards = new(_shardWeights);
        for (int fruitless = 0; !rows.IsEmpty;)
        {
            int[] owners = new int[Math.Clamp(rows.Length, fruitless * 1000, NumbersPerCall)];
            shards.Draw(random, owners);
            int filled = 0;
            foreach ((int row, double weight) in
                DrawWithin(owners, random).Where(draw => draw.Row < Rows).Take(rows.Length))
            {
                rows[filled++] = row;
                _drawnWeights[row] = weight;
            }

            rows = rows[filled..];
            if (filled == 0 && ++fruitless > 3)
            {
                throw new InvalidOperationException(
                    "The matrix changed so much during the job that its rows cannot be drawn.");
            }
        }
    }

    public double[] Weights(int[] rows)
    {
        int[] unknown = [.. rows.Where(row => !_drawnWeights.ContainsKey(row))];
        Queue<double> fetched = new(FetchWeights(unknown));
        return Array.ConvertAll(
            rows, row => _drawnWeights.TryGetValue(row, out double weight) ? weight : fetched.Dequeue());
    }

    public double[] AllWeights() => FetchWeights([.. Enumerable.Range(0, Rows)]);

    public Matrix Take(int[] rows, double[]? scales, Job job)
    {
        Array.ForEach(rows, row => RequireRange.Index(row, Rows, "row"));
        List<int>[] routes = _shards.Route(rows);
        SparseRows[][] answers = Wait(
            Task.WhenAll(routes.Select((positions, index) => FetchRows(index, Local(rows, positions)))));

        // The answers are stacked shard by shard, and then put in the order that was asked for.
        int[] places = new int[rows.Length];
        foreach ((int place, int position) in routes.SelectMany(positions => positions).Index())
        {
            places[position] = place;
        }

        return SparseRows.Stack([.. answers.SelectMany(parts => parts)], Columns).TakeRows(places, scales, job);
    }

    public ILinearOperator Freeze(Job job)
    {
        if (_frozen is null)
        {
            _frozen = new(_shards, Rows, Columns);
            _shardWeights = _frozen.Freeze(job);
        }

        return _frozen;
    }

    public void Dispose() => _frozen?.Release();

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private int[] Local(int[] rows, List<int> positions) => [.. positions.Select(at => rows[at] / _shards.Count)];

    private IEnumerable<(int Row, double Weight)> DrawWithin(int[] owners, RandomSource random)
    {
        List<int>[] routes = _shards.Route(owners);
        long[] seeds = [.. routes.Select(_ => (long)(random.NextUniform() * (1L << 53)))];
        Draws[] answers = Wait(
            _shards.All((shard, index) => shard.Draw(routes[index].Count, seeds[index]), _cancellation));

        // A shard that has become zero since the job began gives no draws.
        int[] used = new int[answers.Length];
        foreach (int owner in owners.Where(owner => answers[owner].Rows.Length > 0))
        {
            yield return (
                (answers[owner].Rows[used[owner]] * _shards.Count) + owner, answers[owner].Weights[used[owner]++]);
        }
    }

    private double[] FetchWeights(int[] all) => [.. all.Chunk(NumbersPerCall).SelectMany(rows =>
    {
        List<int>[] routes = _shards.Route(rows);
        double[][] answers = Wait(
            _shards.All((shard, index) => shard.Weights(Local(rows, routes[index])), _cancellation));
        double[] weights = new double[rows.Length];
        foreach ((int position, double weight) in
            routes.SelectMany((positions, index) => positions.Zip(answers[index])))
        {
            weights[position] = weight;
        }

        return weights;
    })];

    /// <summary>A shard answers with as many rows as fit in a message.</summary>
    private async Task<SparseRows[]> FetchRows(int index, int[] rows)
    {
        List<SparseRows> parts = [];
        for (int done = 0; done < rows.Length; done += parts[^1].Lengths.Length)
        {
            int[] wanted = rows[done..Math.Min(rows.Length, done + NumbersPerCall)];
            parts.Add(
                await _shards.One(index, shard => shard.Take(wanted, Columns), _cancellation).ConfigureAwait(false));
        }

        return [.. parts];
    }
}
