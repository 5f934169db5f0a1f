using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>
/// The rows of a matrix A that does not change, weighted by their leverage scores ‖a W‖², where A W is orthonormal.
/// </summary>
/// <remarks>
/// This is LevSample of Chepurko and others (2022). A thin random projection of A W bounds every score in one cheap
/// pass, and a draw computes only the scores of the rows that those bounds propose.
/// </remarks>
internal sealed class LeverageSampler : IRowSource
{
    // A projection on 8 directions falls 16 times short for one row in 7,500, and that row is drawn a little too
    // seldom. In all, the draws are within 3e-5 of the scores' distribution in total variation.
    private const int Directions = 8;
    private const int Slack = 16;

    private const int TrialsPerRound = 1 << 14;

    private readonly Matrix _a;
    private readonly DenseMatrix _w;
    private readonly Job _job;
    private readonly TreeHandle _bounds;

    /// <param name="a">The matrix.</param>
    /// <param name="w">W.</param>
    /// <param name="total">The sum of the scores.</param>
    /// <param name="job">The job that the draws are part of.</param>
    public LeverageSampler(Matrix a, DenseMatrix w, double total, Job job)
    {
        (_a, _w, _job) = (a, w, job);
        DenseMatrix bounding = w.Columns <= Directions ? w : Project(w, Directions, job).Scale(Math.Sqrt(Slack));
        double[] bounds = Scores(a, bounding, job);
        Native.TreeCreate(bounds, bounds.Length, out _bounds).Check();
        TotalWeight = TensorPrimitives.Sum<double>(bounds) > 0 ? total : 0;
    }

    public int Rows => _a.Rows;

    public int Columns => _a.Columns;

    public double TotalWeight { get; }

    /// <summary>‖a w‖² for every row a, without storing the product.</summary>
    public static double[] Scores(Matrix a, DenseMatrix w, Job job)
    {
        using MatrixHold rows = a.Hold(), factor = w.WithRows(a.Columns).Hold();
        Buffers.RequireArray<double>(a.Rows);
        double[] scores = new double[a.Rows];
        job.ForRanges(scores.Length, (a.Stored + a.Rows) * w.Columns, (begin, end) =>
            Native.LeverageScores(rows.View, begin, end, factor.Block, scores).Check());
        return scores;
    }

    /// <summary>w G, for a Gaussian G of this many columns that keeps squared lengths on average.</summary>
    public static DenseMatrix Project(DenseMatrix w, int columns, Job job)
    {
        var gaussian = DenseMatrix.Uninitialized(w.Columns, columns);
        job.Random.FillNormal(gaussian.Values);
        return w.Times(gaussian.Scale(1 / Math.Sqrt(columns)), job);
    }

    public IDisposable? Hold() => null;

    public void Draw(RandomSource random, Span<int> rows)
    {
        using MatrixHold a = _a.Hold(), w = _w.Hold();
        while (!rows.IsEmpty)
        {
            _job.Cancellation.ThrowIfCancellationRequested();
            long drawn = 0;
            Native.LeverageDraw(
                _bounds, a.View, w.Block, random.Reserve(TrialsPerRound), TrialsPerRound, rows.Length, rows,
                new(ref drawn)).Check();
            rows = drawn > 0
                ? rows[(int)drawn..]
                : throw new InvalidOperationException("Every leverage score is zero.");
        }
    }

    public double[] Weights(int[] rows) => Scores(_a.TakeRows(rows, null, _job), _w, _job);

    public double[] AllWeights() => Scores(_a, _w, _job);

    public Matrix Take(int[] rows, double[]? scales, Job job) => _a.TakeRows(rows, scales, job);

    public ILinearOperator Freeze(Job job) => _a;

    public void Dispose() => _bounds.Dispose();
}
