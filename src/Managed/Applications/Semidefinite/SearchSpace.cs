using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>
/// A subspace in which to look for X, which passes over the matrices widen on demand. The matrices are exact within it,
/// so a solution there is a true one whatever their rank. A proof that it holds none is checked on the whole space.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>About how many passes over each matrix a decision takes.</summary>
    public const int UsualPasses = 40;

    private const int FirstWidth = 32;
    private const int Widening = 8;
    private const int MostWidenings = 32;

    // Of a squared eigenvalue.
    private const double LoosestPrecision = 1e-3;
    private const double Tightening = 0.03;
    private const double TightestPrecision = 1e-12;

    private readonly ILinearOperator[] _matrices;
    private readonly WholeMatrix[] _sources;
    private readonly SampleQueryRun _run;
    private readonly double _totalWeight;
    private DenseMatrix _vectors;
    private int _widenings;

    /// <summary>Starts from each matrix's leading eigenvectors.</summary>
    public SearchSpace(WholeMatrix[] sources, int rank, double totalWeight, SampleQueryRun run)
    {
        (_sources, _run, _totalWeight) = (sources, run, totalWeight);
        _matrices = Array.ConvertAll(sources, source => source.Open(run.Job));
        run.Counter.Add(sources.Sum(source => source.Copied));
        int each = Math.Clamp(FirstWidth / sources.Length, 1, rank);
        SvdResult[] leading = [.. _matrices.Select((a, i) => Leading(a, each, LoosestPrecision, sources[i].Stored))];
        Norms = Array.ConvertAll(leading, svd => (1 + LoosestPrecision) * svd.SingularValues.Span[0]);
        (_vectors, Range) = Compress(leading.Select(svd => svd.V).Aggregate((all, more) => all.Beside(more)));
    }

    public JointRange Range { get; private set; }

    /// <summary>For each matrix, a bound on the size of its eigenvalues.</summary>
    public double[] Norms { get; }

    private int Dimension => _matrices[0].Rows;

    /// <summary>
    /// Tests the claim that every density matrix X has Σ weight trace(A X) above a floor.
    /// </summary>
    /// <param name="weights">A weight for each matrix, none of them negative.</param>
    /// <param name="floor">The floor.</param>
    /// <param name="accuracy">How far above the floor an eigenvalue may be, and still widen the range.</param>
    /// <returns>
    /// Infeasible if it holds. If not, null once the range has the lowest eigenvectors, or else undecided.
    /// </returns>
    public SdpStatus? Prove(double[] weights, double floor, double accuracy)
    {
        if (_vectors.Columns == Dimension)
        {
            return SdpStatus.Infeasible;
        }

        // The lowest eigenvalues of the sum are the largest of a bound on it, less it.
        int[] used = [.. Enumerable.Range(0, weights.Length).Where(i => weights[i] > 0)];
        double bound = used.Sum(i => weights[i] * Norms[i]);
        CombinationOperator flipped = new(
            [Identity(), .. used.Select(i => _matrices[i])], [bound, .. used.Select(i => -weights[i])]);
        long entries = used.Sum(i => _sources[i].Stored);
        for (double precision = LoosestPrecision; precision >= TightestPrecision; precision *= Tightening)
        {
            SvdResult top = Leading(flipped, Math.Min(Widening, Dimension), precision, entries);
            double margin = bound - top.SingularValues.Span[0] - floor;
            if (margin <= accuracy)
            {
                return Widen(top.V) ? null : SdpStatus.Undecided;
            }

            if (!top.Converged || margin > precision * bound)
            {
                return top.Converged ? SdpStatus.Infeasible : SdpStatus.Undecided;
            }
        }

        return SdpStatus.Undecided;
    }

    private bool Widen(DenseMatrix vectors)
    {
        (_vectors, Range) = Compress(_vectors.Beside(vectors));
        return ++_widenings <= MostWidenings;
    }

    private SvdResult Leading(ILinearOperator a, int count, double precision, long entries)
    {
        SvdResult svd = OperatorSvd.Solve(a, count, new() { Tolerance = precision }, _run.Job);
        _run.Counter.Add(2L * svd.Iterations * entries);
        return svd;
    }

    private (DenseMatrix, JointRange) Compress(DenseMatrix spanning)
    {
        Job job = _run.Job;
        DenseMatrix v = spanning.Columns < Dimension
            ? spanning.Orthonormalize(job).Q
            : DenseMatrix.Identity(Dimension, Dimension);
        DenseMatrix[] middles = [.. _matrices.Select((a, i) => Symmetric(v.TransposeTimes(a.Times(v, job), job), i))];
        _run.Counter.Add(_sources.Sum(source => source.Stored));
        double held = middles.Sum(middle => middle.Dot(middle));
        return (v, new(Basis.Of(v, job), middles, 0, job)
        {
            CapturedEnergy = new(_totalWeight > 0 ? Math.Min(1, held / _totalWeight) : 1, 0),
        });
    }

    /// <summary>The symmetric part, which is all of it up to single-precision rounding.</summary>
    private DenseMatrix Symmetric(DenseMatrix middle, int matrix)
    {
        DenseMatrix part = middle.Transposed(_run.Job).Add(middle).Scale(0.5);
        return middle.Add(part, -1).FrobeniusNorm <= 1e-5 * Norms[matrix]
            ? part
            : throw new ArgumentException($"Matrix {matrix} is not symmetric.");
    }

    private CsrMatrix Identity() => CsrMatrix.Trusted(
        Dimension, Access.Upto(Dimension + 1), Enumerable.Range(0, Dimension).ToArray(), Vectors.Ones(Dimension));
}
