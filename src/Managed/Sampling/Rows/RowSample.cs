using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>Rows of a matrix A, scaled so that the Gram matrix of the sample estimates A' A.</summary>
/// <param name="Indices">Which rows they are.</param>
/// <param name="Scales">What each was multiplied by.</param>
/// <param name="Rows">The scaled rows.</param>
internal sealed record RowSample(int[] Indices, double[] Scales, Matrix Rows)
{
    // Past this many draws for each row wanted, a few rows hold nearly all the weight.
    private const int MostDrawsPerRow = 16;

    /// <summary>The weights that the rows were drawn by.</summary>
    public double[] Weights { get; private init; } = [];

    /// <summary>
    /// Of distinct rows, the number of draws for each unit of weight. It is infinite if all were taken.
    /// </summary>
    public double Rate { get; private init; }

    /// <summary>The odds that the distinct rows leave out a row of this weight.</summary>
    public double OddsOfMiss(double weight) => Math.Pow(Inclusion.Scale(-Rate * weight), 2) - 1;

    /// <summary>Draws rows with replacement, each scaled by 1 / sqrt(count p). A zero matrix gives no rows.</summary>
    public static RowSample Independent(IRowSource source, int count, Job job)
    {
        using IDisposable? hold = source.Hold();
        double total = source.TotalWeight;
        Buffers.RequireMemory(32.0 * count, "The sample");
        int[] rows = new int[total > 0 ? count : 0];
        source.Draw(job.Random, rows);
        return Of(source, rows, source.Weights(rows), weight => Math.Sqrt(total / weight / count), job);
    }

    /// <summary>
    /// Draws until there are <paramref name="count"/> distinct rows, in ascending order, each scaled by one over the
    /// root of its chance of being among them. If no more than that have weight, they are all taken, unscaled.
    /// </summary>
    public static RowSample Distinct(IRowSource source, int count, Job job)
    {
        using IDisposable? hold = source.Hold();
        double total = source.TotalWeight;
        if (total > 0 && count <= source.Rows / 4 && DrawDistinct(source, count, job) is { } found)
        {
            int[] drawn = found.Ascending();
            return Of(
                source, drawn, source.Weights(drawn), weight => found.Scale(weight / total), job, found.Draws / total);
        }

        double[] all = source.AllWeights();
        (int[] rows, double logTime) = Race(all, count, job.Random);
        double[] weights = Array.ConvertAll(rows, row => all[row]);
        return Of(
            source, rows, weights, weight => Inclusion.Scale(-Math.Exp(logTime + Math.Log(weight))), job,
            Math.Exp(logTime));
    }

    /// <summary>Distinct rows of a matrix that does not change, drawn by their squared norms less any shift.</summary>
    public static RowSample ByLength(Matrix a, RankOne? shift, int count, Job job)
    {
        using IRowSource source = RowSource.Weighted(a, shift?.SquaredRowsOfRest(a, job) ?? Norms.SquaredRows(a, job));
        return Distinct(source, count, job);
    }

    private static RowSample Of(
        IRowSource source, int[] rows, double[] weights, Converter<double, double> scale, Job job, double rate = 0)
    {
        double[] scales = Array.ConvertAll(weights, scale);
        return new(rows, scales, source.Take(rows, scales, job)) { Weights = weights, Rate = rate };
    }

    /// <summary>The distinct rows and the number of draws that found them, or null if that takes too many.</summary>
    private static DistinctDraws<int>? DrawDistinct(IRowSource source, int count, Job job)
    {
        DistinctDraws<int> found = new(count);
        int[] batch = new int[count + 16];
        for (int round = 0; round < MostDrawsPerRow && found.Missing > 0; round++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            source.Draw(job.Random, batch);
            found.Add(batch);
        }

        return found.Missing == 0 ? found : null;
    }

    /// <summary>
    /// The same draw in O(rows), however uneven the weights: each row arrives after an exponential time whose rate is
    /// its weight. Returns the first to arrive, and the logarithm of the time at which the next one does.
    /// </summary>
    private static (int[] Rows, double LogTime) Race(double[] weights, int count, RandomSource random)
    {
        int[] rows = [.. Enumerable.Range(0, weights.Length).Where(row => weights[row] > 0)];
        if (rows.Length <= count)
        {
            return (rows, double.PositiveInfinity);
        }

        double[] logTimes = new double[rows.Length];
        random.FillUniform(logTimes);
        for (int i = 0; i < rows.Length; i++)
        {
            logTimes[i] = Math.Log(-Inclusion.LogMiss(logTimes[i])) - Math.Log(weights[rows[i]]);
        }

        Array.Sort(logTimes, rows);
        Array.Sort(rows, 0, count);
        return (rows[..count], logTimes[count]);
    }
}
