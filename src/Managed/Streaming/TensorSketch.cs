using System.Numerics;
using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Streaming;

/// <summary>
/// p = 4, in O(1 / ε²) numbers for any width. The fourth power of the norm is the sum of the squared entries of A' A,
/// so it is estimated by a CountSketch of those, in which entry (i, j) goes to bucket g(i) xor h(j).
/// </summary>
internal sealed class TensorSketch : LinearEstimator
{
    private readonly int _buckets;
    private readonly ColumnHash _left;
    private readonly ColumnHash _right;

    /// <param name="deviation">The relative standard deviation allowed in the norm.</param>
    /// <param name="random">Chooses the hashes.</param>
    public TensorSketch(double deviation, RandomSource random)
    {
        // The fourth power has a relative variance of at most 8 / buckets, and the root divides that by 16.
        _buckets = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(0.5 / (deviation * deviation), 256, 1 << 30));
        (_left, _right) = (new(random, _buckets), new(random, _buckets));
    }

    public override long Backlog(int width) => BacklogFor(_buckets);

    public override double[] Summarize(CsrMatrix rows)
    {
        // Up to this length, a row's pairs of entries are cheaper than two transforms.
        int longest = (int)Math.Sqrt(8.0 * _buckets);
        (int[] g, int[] h) = (new int[longest], new int[longest]);
        (double[] sketch, double[] x, double[] y) = (Zeros(_buckets), Zeros(_buckets), Zeros(_buckets));
        double[]? transformed = null;
        for (int row = 0; row < rows.Rows; row++)
        {
            ReadOnlySpan<int> columns = rows.RowIndices(row);
            ReadOnlySpan<double> values = rows.RowValues(row);
            if (columns.Length <= longest)
            {
                _left.Apply(columns, values, g, x);
                _right.Apply(columns, values, h, y);
                AddPairs(g.AsSpan(0, columns.Length), x, h.AsSpan(0, columns.Length), y, sketch);
            }
            else
            {
                // The Walsh-Hadamard transform turns a convolution under xor into a product.
                _left.Fold(columns, values, x);
                _right.Fold(columns, values, y);
                transformed ??= Zeros(_buckets);
                TensorPrimitives.MultiplyAdd<double>(Transform(x), Transform(y), transformed, transformed);
            }
        }

        return transformed is null ? sketch : Sum(sketch, Transform(transformed), 1.0 / _buckets);
    }

    public override Estimate Measure(double[] summary)
    {
        (double[] squares, double scale) = Normalized(summary);
        if (scale == 0)
        {
            return default;
        }

        // Only entries that share a bucket err, which is rare if a few hold all the weight. The relative variance of
        // the sum is then between 2 and 8 over the buckets, times the chance that two shares of it lie apart.
        TensorPrimitives.Multiply<double>(squares, squares, squares);
        double total = TensorPrimitives.Sum<double>(squares);
        double apart = Math.Max(0, 1 - (TensorPrimitives.SumOfSquares<double>(squares) / (total * total)));
        double norm = Math.Sqrt(scale) * Math.Pow(total, 0.25);
        return new(norm, norm * Math.Sqrt(3 * apart / _buckets) / 4);
    }

    private static void AddPairs(ReadOnlySpan<int> g, double[] x, ReadOnlySpan<int> h, double[] y, double[] sketch)
    {
        for (int s = 0; s < g.Length; s++)
        {
            (int place, double value) = (g[s], x[s]);
            for (int t = 0; t < h.Length; t++)
            {
                sketch[place ^ h[t]] += value * y[t];
            }
        }
    }

    private static double[] Transform(double[] x)
    {
        for (int half = 1; half < x.Length; half *= 2)
        {
            for (int start = 0; start < x.Length; start += 2 * half)
            {
                for (int i = start; i < start + half; i++)
                {
                    (x[i], x[i + half]) = (x[i] + x[i + half], x[i] - x[i + half]);
                }
            }
        }

        return x;
    }
}
