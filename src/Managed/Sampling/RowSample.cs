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
    public double OddsOfMiss(double weight) => Math.Pow(Scale(-Rate * weight), 2) - 1;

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
        if (total > 0 && count <= source.Rows / 4 && DrawDistinct(source, count, job) is (int[] drawn, long draws))
        {
            return Of(
                source, drawn, source.Weights(drawn), weight => Scale(draws * LogMiss(weight / total)), job,
                draws / total);
        }

        double[] all = source.AllWeights();
        (int[] rows, double logTime) = Race(all, count, job.Random);
        double[] weights = Array.ConvertAll(rows, row => all[row]);
        return Of(
            source, rows, weights, weight => Scale(-Math.Exp(logTime + Math.Log(weight))), job, Math.Exp(logTime));
    }

    private static RowSample Of(
        IRowSource source, int[] rows, double[] weights, Converter<double, double> scale, Job job, double rate = 0)
    {
        double[] scales = Array.ConvertAll(weights, scale);
        return new(rows, scales, source.Take(rows, scales, job)) { Weights = weights, Rate = rate };
    }

    /// <summary>The distinct rows and the number of draws that found them, or null if that takes too many.</summary>
    private static (int[] Rows, long Draws)? DrawDistinct(IRowSource source, int count, Job job)
    {
        HashSet<int> seen = new(count);
        int[] batch = new int[count + 16];
        long draws = 0;
        for (int round = 0; round < MostDrawsPerRow; round++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            source.Draw(job.Random, batch);
            foreach (int row in batch)
            {
                draws++;
                if (seen.Add(row) && seen.Count == count)
                {
                    int[] rows = [.. seen];
                    Array.Sort(rows);
                    return (rows, draws);
                }
            }
        }

        return null;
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
            logTimes[i] = Math.Log(-LogMiss(logTimes[i])) - Math.Log(weights[rows[i]]);
        }

        Array.Sort(logTimes, rows);
        Array.Sort(rows, 0, count);
        return (rows[..count], logTimes[count]);
    }

    // These two use a series where forming 1 - x would lose the digits of a small x.
    public static double LogMiss(double chance) =>
        chance < 1e-5 ? -chance * (1 + (chance / 2)) : Math.Log(Math.Max(0, 1 - chance));

    public static double Scale(double logMiss) =>
        1 / Math.Sqrt(logMiss > -1e-5 ? -logMiss * (1 + (logMiss / 2)) : 1 - Math.Exp(logMiss));
}
