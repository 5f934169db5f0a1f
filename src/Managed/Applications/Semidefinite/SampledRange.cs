using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>Finds the joint range of symmetric matrices of low rank from sampled rows.</summary>
/// <param name="matrices">The matrices.</param>
/// <param name="rank">The highest rank of any one.</param>
/// <param name="run">The run, which counts what is read.</param>
internal sealed class SampledRange(ISampleQueryMatrix[] matrices, int rank, SampleQueryRun run)
{
    private const int MostGrowth = 16;

    // Shares of a squared norm: rounding error, and how many standard errors a shortfall must pass to count.
    private const double Rounding = 1e-12;
    private const double Significant = 4;

    private readonly ISampleQueryMatrix[] _watched = [.. matrices.Select(run.Counter.Watch)];
    private readonly long _dimension = matrices[0].Rows;
    private (int Lines, Basis Basis)? _span;

    public int FirstLines => Skeleton.FirstLines(JointRank);

    public long MostLines => (long)MostGrowth * FirstLines;

    private int JointRank => int.CreateSaturating(Math.Min(_dimension, (long)rank * matrices.Length));

    /// <summary>About how many entries <see cref="Measure"/> reads.</summary>
    public double Cost(Effort effort) =>
        (double)effort.Lines * (Math.Min(effort.Samples, _dimension) + ((3.0 + matrices.Length) * effort.Lines));

    /// <summary>Fits each matrix to the span of some rows, on a fresh submatrix that shows what they missed.</summary>
    public JointRange Measure(Effort effort)
    {
        Job job = run.Job;
        _span = _span?.Lines == effort.Lines ? _span : (effort.Lines, Span(effort.Lines));
        (Basis basis, Probe probe) = _span.Value.Basis.Orthonormalize(effort.Samples, job);
        double lengthVariance = probe.LengthVariances().DefaultIfEmpty().Max();
        int side = Compression.Side(basis, effort.Samples);
        (Probe left, Probe right) = (basis.Probe(side, job), basis.Probe(side, job));
        var middles = new DenseMatrix[matrices.Length];
        double[] missed = new double[matrices.Length];
        for (int i = 0; i < matrices.Length; i++)
        {
            var compression = Compression.Of(_watched[i], left, right, job);
            middles[i] = compression.Symmetric(job);
            missed[i] = Math.Max(
                compression.Residual.Dot(compression.Residual), Shortfall(matrices[i], middles[i], lengthVariance));
        }

        double share = missed.Sum() is > 0 and double sum ? sum / (sum + middles.Sum(middle => middle.Dot(middle))) : 0;
        return new(basis, middles, _dimension - basis.Width, job)
        {
            LengthVariance = lengthVariance,
            Missed = Math.Sqrt(missed.Max()),
            CapturedEnergy = new(1 - share, share / Math.Sqrt(side)),
        };
    }

    private Basis Span(int lines) =>
        Skeleton.Of(new StackedMatrices(_watched), JointRank, run.Options with { Rows = lines }, run.Job).Right with
        {
            Guide = VectorCombination.Blend([.. matrices.Select(matrix => new RowNormsView(matrix))]),
        };

    /// <summary>
    /// The squared norm that a fit surely lacks. A submatrix can miss every entry of a sparse remainder; this cannot.
    /// </summary>
    private double Shortfall(ISampleQueryMatrix matrix, DenseMatrix middle, double lengthVariance)
    {
        Estimate whole = SampleQuery.SquaredNorm(matrix, run);
        double held = middle.Dot(middle);
        double doubt = double.Hypot(whole.StandardError, 2 * Math.Sqrt(lengthVariance) * held);
        return whole.Value - held - (Significant * doubt) - (Rounding * held);
    }
}
