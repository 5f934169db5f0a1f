using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

// Each of these numbers is a sum of terms that vanish with a weight, so it is the mean of term / chance over proposals.
public static partial class SampleQuery
{
    // The median of this many means is wrong only if most of them are, however heavy the tails.
    private const int Groups = 7;

    /// <summary>Estimates u · v. It samples u and only queries v; the error is about ‖u‖ ‖v‖ / sqrt(samples).</summary>
    /// <remarks>Like the other estimates here, it is the median of seven means.</remarks>
    public static Estimate InnerProduct(
        ISampleQueryVector u, ISampleQueryVector v, SampleQueryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(u);
        ArgumentNullException.ThrowIfNull(v);
        Access.RequireSame(v.Length, u.Length, "The lengths");
        return SumOver(
            u, (indices, values, job) => Times(values, v.Entries(indices, weigh: false, job).Values), options,
            cancellationToken);
    }

    /// <summary>Estimates the Euclidean norm. It is exact if the weights are the squares.</summary>
    public static Estimate Norm(
        ISampleQueryVector vector, SampleQueryOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return Root(SumOver(vector, (_, values, _) => Times(values, values), options, cancellationToken));
    }

    /// <summary>Estimates the Frobenius norm. It is exact if the weights are the squares.</summary>
    public static Estimate Norm(
        ISampleQueryMatrix matrix, SampleQueryOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Root(SumOver(matrix, (_, _, value) => value * value, options, cancellationToken));
    }

    /// <summary>
    /// Estimates the trace, from the diagonal entries of sampled rows. It suits a matrix of low rank.
    /// </summary>
    public static Estimate Trace(
        ISampleQueryMatrix matrix, SampleQueryOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Access.RequireSame(matrix.Columns, matrix.Rows, "The numbers of rows and columns");
        return SumOver(
            new RowNormsView(matrix), (rows, _, _) => Array.ConvertAll(rows, i => matrix[i, i]), options,
            cancellationToken);
    }

    /// <summary>
    /// Estimates the trace of A B. It samples A and only queries B; the error is about ‖A‖ ‖B‖ / sqrt(samples).
    /// </summary>
    public static Estimate Trace(
        ISampleQueryMatrix a, ISampleQueryMatrix b, SampleQueryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        Access.RequireSame(b.Rows, a.Columns, "The inner dimensions");
        Access.RequireSame(b.Columns, a.Rows, "The outer dimensions");
        return SumOver(a, (i, j, value) => value * b[j, i], options, cancellationToken);
    }

    /// <summary>
    /// Estimates x' A y. It samples A and only queries x and y; the error is about ‖x‖ ‖A‖ ‖y‖ / sqrt(samples).
    /// </summary>
    public static Estimate BilinearForm(
        ISampleQueryVector x, ISampleQueryMatrix a, ISampleQueryVector y, SampleQueryOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(y);
        Access.RequireSame(x.Length, a.Rows, "The number of rows and the length of x");
        Access.RequireSame(y.Length, a.Columns, "The number of columns and the length of y");
        return SumOver(a, (i, j, value) => x[i] * value * y[j], options, cancellationToken);
    }

    /// <summary>‖A‖², from a few entries unless the weights are known to be the squares.</summary>
    internal static Estimate SquaredNorm(ISampleQueryMatrix a, SampleQueryRun run)
    {
        const int Draws = 1024;
        return Access.Workable(a.TotalWeight) == 0 || WeighsBySquares(a)
            ? new(a.TotalWeight, 0)
            : Estimate.OfMean(Observe(run.Counter.Watch(a), (_, _, value) => value * value, Draws, run.Job));

        static bool WeighsBySquares(ISampleQueryMatrix a) =>
            a is StoredMatrix or DynamicMatrix || (a is Embedding complex && complex.Parts.All(WeighsBySquares));
    }

    private static Estimate SumOver(
        ISampleQueryVector vector, Func<long[], double[], Job, double[]> terms, SampleQueryOptions? options,
        CancellationToken cancellation)
    {
        double total = Access.Workable(vector.TotalWeight);
        return MedianOfMeans(total, options, (draws, job) =>
        {
            long[] indices = new long[draws];
            vector.Propose(job.Random, indices);
            (double[] values, double[] weights) = vector.Entries(indices, weigh: true, job);
            return [.. terms(indices, values, job).Zip(weights, (term, weight) => term / Access.Chance(weight, total))];
        }, cancellation);
    }

    private static Estimate SumOver(
        ISampleQueryMatrix a, Func<long, long, double, double> term, SampleQueryOptions? options,
        CancellationToken cancellation) =>
        MedianOfMeans(
            Access.Workable(a.TotalWeight), options, (draws, job) => Observe(a, term, draws, job), cancellation);

    private static double[] Observe(ISampleQueryMatrix a, Func<long, long, double, double> term, int draws, Job job)
    {
        double total = a.TotalWeight;
        long[] rows = new long[draws];
        double[] observations = new double[draws];
        Span<long> column = stackalloc long[1];
        Span<double> entry = stackalloc double[2];
        a.ProposeRows(job.Random, rows);
        for (int t = 0; t < draws; t++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            a.ProposeInRow(rows[t], job.Random, column);
            a.ReadFinite(rows.AsSpan(t, 1), column, entry[..1], entry[1..]);
            observations[t] = term(rows[t], column[0], entry[0]) / Access.Chance(entry[1], total);
        }

        return observations;
    }

    private static Estimate MedianOfMeans(
        double totalWeight, SampleQueryOptions? options, Func<int, Job, double[]> observe,
        CancellationToken cancellation)
    {
        Job job = (options ??= new()).Start(null, cancellation);
        return totalWeight == 0 ? default : options.Spend(Run);

        Estimate Run(int samples)
        {
            Estimate[] means =
                [.. Enumerable.Range(0, Groups).Select(_ => Estimate.OfMean(observe(samples / Groups, job)))];
            double error = Math.Sqrt(means.Sum(mean => mean.StandardError * mean.StandardError)) / Groups;

            // The median of normal values spreads sqrt(π / 2) times as far as their mean.
            return double.IsFinite(error)
                ? new(means.Select(mean => mean.Value).Order().ElementAt(Groups / 2), Math.Sqrt(Math.PI / 2) * error)
                : throw new ArgumentException(
                    "A sampled term is not finite: an entry is not, or the input needs rescaling.");
        }
    }

    private static double[] Times(double[] a, double[] b)
    {
        double[] products = new double[a.Length];
        TensorPrimitives.Multiply(a, b, products);
        return products;
    }

    private static Estimate Root(Estimate square) =>
        new(Math.Sqrt(square.Value), Math.Sqrt(square.Value + square.StandardError) - Math.Sqrt(square.Value));
}
