using Sublinear.Matrices;

namespace Sublinear.Streaming;

/// <summary>
/// Even p = 2q, for long sparse rows. With G = A' A and independent CountSketches S₁ … S_q of t rows, the trace of the
/// cycle (S₁ G S₂')(S₂ G S₃') … (S_q G S₁') is an unbiased estimate of the trace of G^q, because each S' S is the
/// identity on average. The summary is the t × t links of several such cycles.
/// </summary>
/// <remarks>
/// For a rank of at most D, a side of t = O(D^(1 - 2/q)) bounds the variance, so it takes O(D^(2 - 8/p) / ε²) numbers.
/// </remarks>
internal sealed class CycleSketch : LinearEstimator
{
    private const int MostProbesAtOnce = 32;

    // The spread of this many independent estimates tells the error of their mean.
    private const int FewestEstimates = 8;

    // Every row visits every link, so a link counts as this many numbers more than it holds.
    private const int LinkCost = 500;

    private readonly int _links;
    private readonly int _side;
    private readonly int _cycles;
    private readonly double _variance;
    private readonly long _seed;

    /// <param name="p">The order of the norm.</param>
    /// <param name="rank">A bound on the rank of the window.</param>
    /// <param name="deviation">The relative standard deviation allowed in the norm.</param>
    /// <param name="seed">Chooses the hashes.</param>
    public CycleSketch(int p, long rank, double deviation, long seed)
    {
        (_links, _variance, _seed) = (p / 2, Math.Pow(p * deviation, 2), seed);
        (_side, double cycles) = Enumerable.Range(4, 100)
            .Select(step => (int)Math.Pow(2, step / 4.0))
            .Select(side => (Side: side, Needed: Math.Ceiling(CycleVariance(_links, side, rank) / _variance)))
            .Select(shape => (shape.Side, Cycles: Math.Max(FewestEstimates, shape.Needed)))
            .MinBy(shape => shape.Cycles * (((double)shape.Side * shape.Side) + LinkCost));
        _cycles = (int)Math.Min(cycles, int.MaxValue / _links);
    }

    private double Size => (double)_cycles * _links * _side * _side;

    private ColumnHash[] Hashes => field ??= NewHashes();

    public override long Backlog(int width) => BacklogFor(Size);

    public override double[] Summarize(CsrMatrix rows)
    {
        double[] summary = Zeros((long)Size);
        (int[] g, int[] h, double[] x, double[] y) =
            (new int[_side], new int[_side], new double[_side], new double[_side]);
        ReadOnlySpan<long> offsets = rows.Offsets.Span;
        ReadOnlySpan<int> allColumns = rows.Indices.Span;
        ReadOnlySpan<double> allValues = rows.Values.Span;

        // A link stays in the cache while all rows are added to it.
        for (int link = 0; link < Hashes.Length; link++)
        {
            Span<double> target = summary.AsSpan(link * _side * _side, _side * _side);
            (ColumnHash left, ColumnHash right) =
                (Hashes[link], Hashes[(link + 1) % _links == 0 ? link + 1 - _links : link + 1]);
            for (int row = 0; row < rows.Rows; row++)
            {
                Range entries = (int)offsets[row]..(int)offsets[row + 1];
                int count = Sketch(left, allColumns[entries], allValues[entries], g, x);
                Sketch(right, allColumns[entries], allValues[entries], h, y);
                for (int s = 0; s < count; s++)
                {
                    (int start, double value) = (g[s] * _side, x[s]);
                    for (int t = 0; t < count; t++)
                    {
                        target[start + h[t]] += value * y[t];
                    }
                }
            }
        }

        return summary;
    }

    public override Estimate Measure(double[] summary)
    {
        (double[] links, double scale) = Normalized(summary);
        return scale == 0 ? default : Root([.. Enumerable.Range(0, _cycles).Select(Trace)], Math.Sqrt(scale));

        double Trace(int cycle) => Enumerable.Range(cycle * _links, _links)
            .Select(link => new DenseMatrix(_side, _side, links.AsMemory(link * _side * _side, _side * _side)))
            .Aggregate((product, link) => product.Times(link, Job.Serial))
            .Diagonal().Sum();
    }

    /// <summary>
    /// Hutchinson's estimate, which needs no summary: z' G^q z for a random z has the trace as its mean, and a relative
    /// variance of at most 2. With more probes than singular values, the exact norm is cheaper.
    /// </summary>
    public override Estimate Measure(CsrMatrix rows)
    {
        CsrMatrix a = WithoutEmptyColumns(rows);
        double probes = 4 / _variance;
        if (probes >= Math.Min(a.Rows, a.Columns))
        {
            return new GramEstimator(2 * _links).Measure(a);
        }

        RandomSource random = new(_seed);
        int width = (int)Math.Clamp(Math.Ceiling(probes / FewestEstimates), 1, MostProbesAtOnce);
        double[] norms = new double[(int)Math.Max(FewestEstimates, Math.Ceiling(probes / width))];
        for (int batch = 0; batch < norms.Length; batch++)
        {
            // Uniform noise has a variance of 1/12. The block is kept at length 1, so that no power overflows.
            DenseMatrix z = DenseMatrix.Noise(a.Columns, width, random).Scale(Math.Sqrt(12.0 / width));
            norms[batch] = 1;
            for (int link = 0; link < _links && norms[batch] > 0; link++)
            {
                z = link % 2 == 0 ? a.Times(z, Job.Serial) : a.TransposeTimes(z, Job.Serial);
                double length = z.FrobeniusNorm;
                norms[batch] *= Math.Pow(length, 1.0 / _links);
                z.Scale(1 / length);
            }
        }

        (double[] shares, double scale) = Normalized(norms);
        return scale == 0 ? default : Root(Array.ConvertAll(shares, share => Math.Pow(share, 2 * _links)), scale);
    }

    /// <summary>The norm, from independent estimates of its pth power in some unit.</summary>
    private Estimate Root(double[] powers, double unit)
    {
        (double[] shares, double scale) = Normalized(powers);
        (double mean, double error) = Estimate.OfMean(shares);
        double norm = unit * Math.Pow(scale * Math.Abs(mean), 0.5 / _links);
        return new(norm, mean == 0 ? 0 : norm * error / Math.Abs(mean) / (2 * _links));
    }

    /// <summary>
    /// A bound on one cycle's relative variance. In its square, each S' S is the identity, or joins the two copies at a
    /// cost of 1 / t, closing a loop or crossing over. L loops are worth at most D^max(L - 2, (L - 1)(1 - 2/q)).
    /// </summary>
    private static double CycleVariance(int links, int side, long rank)
    {
        double variance = -1;
        double ways = 1;
        for (int loops = 0; loops <= links; ways *= (double)(links - loops) / ++loops)
        {
            double exponent = Math.Max(0, Math.Max(loops - 2, (loops - 1) * (1 - (2.0 / links))));
            variance += ways * Math.Exp((exponent * Math.Log(rank)) - (loops * Math.Log(side)))
                * Math.Pow(1 + (1.0 / side), links - loops);
        }

        return variance;
    }

    /// <summary>The sketch of a row as at most t entries. Returns how many.</summary>
    private static int Sketch(
        ColumnHash hash, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, int[] places, double[] signed)
    {
        if (columns.Length <= places.Length)
        {
            hash.Apply(columns, values, places, signed);
            return columns.Length;
        }

        hash.Fold(columns, values, signed);
        for (int place = 0; place < places.Length; place++)
        {
            places[place] = place;
        }

        return places.Length;
    }

    private ColumnHash[] NewHashes()
    {
        RandomSource random = new(_seed);
        return [.. Enumerable.Range(0, _cycles * _links).Select(_ => new ColumnHash(random, _side))];
    }
}
