using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.Learning;

/// <summary>Keep a learned sketch from doing worse than a random one on input unlike its examples.</summary>
/// <remarks>They are from Appendix D of Li and others (2023).</remarks>
public static class Safeguards
{
    // The sketches that judge a residual have this many rows, and so a relative error of a few hundredths.
    private const int CheckRows = 1024;

    // The sketch that judges an embedding has this many rows for each dimension, and so a distortion near 0.1.
    private const int CheckRowsPerDimension = 100;

    /// <summary>
    /// MixedSketch: the learned sketch above a random one. A low-rank approximation only improves as its sketch gains
    /// rows, so it is at least as good as with either. It is not for embeddings.
    /// </summary>
    /// <param name="learned">The learned sketch.</param>
    /// <param name="random">The source of the random sketch's seed.</param>
    /// <param name="randomRows">The size of the random sketch. The default is that of the learned one.</param>
    /// <exception cref="ArgumentOutOfRangeException">The size is not positive.</exception>
    public static Sketch MixedSketch(Sketch learned, RandomSource random, int? randomRows = null)
    {
        ArgumentNullException.ThrowIfNull(learned);
        return Sketch.Stack(learned, Sketch.Oblivious(randomRows ?? learned.Rows, learned.Columns, random));
    }

    /// <summary>
    /// ApproxCheck: a sketched SVD with the learned sketches and one with random sketches of the same sizes, of which
    /// the better is kept. The errors are ‖A - A V V'‖ / ‖A‖. They are exact in the one-sided form, and
    /// sketched in the other.
    /// </summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="rank">How many singular values.</param>
    /// <param name="options">
    /// The learned <see cref="SvdOptions.Sketch"/>, and any other setting. The method is implied.
    /// </param>
    /// <param name="progress">Told of each pass.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">There is no sketch, or <see cref="Svd.Truncated"/> would throw.</exception>
    public static Choice<SvdResult> ApproxCheck(
        Matrix matrix, int rank, SvdOptions options, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(options?.Sketch);
        Job job = new(options, progress, cancellationToken);
        Matrix a = matrix.Freeze(job);
        SvdOptions given = options.Method is SvdMethod.Auto ? options with { Method = SvdMethod.Sketch } : options;
        given.Validate(rank, a.Rows, a.Columns);
        SvdOptions plain = given with
        {
            Sketch = null,
            RightSketch = null,
            Rows = options.Sketch.Rows,
            Columns = options.RightSketch?.Rows ?? options.Columns,
        };

        // The random fit comes first, so that it is the one that Svd.Truncated gives for this seed.
        using var problem = SvdProblem.Of(a, options.Center, job);
        SvdResult random = Svd.Solve(problem, rank, plain, job);
        SvdResult learned = Svd.Solve(problem, rank, given, job);
        Func<SvdResult, double> error = plain.Columns is null
            ? model => Math.Sqrt(1 - model.CapturedEnergy.Value)
            : SketchedError(problem.Whole(job), job);
        return new(learned, error(learned), random, error(random));
    }

    /// <summary>
    /// Chooses the sketch that embeds the column space of a tall matrix better. The errors are Z₂ / Z₁, which bounds
    /// the rate of the iterative Hessian sketch: the most that a squared length changes, over the least that remains of
    /// one. They are infinite for a sketch that loses a direction. It costs three sketches, and O(d³) for d columns.
    /// </summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="learned">The learned sketch.</param>
    /// <param name="rival">The sketch to beat. The default is a sparse sign sketch of the same size.</param>
    /// <param name="options">The seed and threads.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">A sketch does not fit the matrix, or an entry is not finite.</exception>
    public static Choice<Sketch> ChooseEmbedding(
        Matrix matrix, Sketch learned, Sketch? rival = null, JobOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(learned);
        Job job = new(options, null, cancellationToken);
        using MatrixHold hold = matrix.Hold();
        learned.RequireLength(matrix.Rows, "rows");
        Norms.CheckedSquaredRows(matrix, job);
        return ChooseEmbedding(
            matrix, learned, rival ?? Sketch.Oblivious(learned.Rows, learned.Columns, job.Random), job);
    }

    /// <summary>The same, for a matrix that is known to be finite and does not change.</summary>
    private static Choice<Sketch> ChooseEmbedding(Matrix a, Sketch learned, Sketch random, Job job)
    {
        var judge = Sketch.Oblivious(CheckRowsPerDimension * (a.Columns + 1L), a.Rows, job.Random);
        DenseMatrix judged = a.SketchRows(judge, job);
        DenseSvd svd = (judged.Rows > judged.Columns ? judged.QrTriangle(job) : judged).Svd(job);
        int rank = TrainingSet.NumericalRank(svd.Values);
        DenseMatrix whitener = svd.V.Slice(.., ..rank).ScaleColumns([.. svd.Values[..rank].Select(value => 1 / value)]);
        double Error(Sketch sketch)
        {
            DenseMatrix basis = a.SketchRows(sketch, job).Times(whitener, job);
            return basis.TransposeTimes(basis, job).Eigen(job).Values switch
            {
                [] => 0,
                [.., < 1e-12] => double.PositiveInfinity,
                var squares => Math.Max(squares[0] - 1, 1 - squares[^1]) / squares[^1],
            };
        }

        return new(learned, Error(learned), random, Error(random));
    }

    /// <summary>
    /// ‖S (A - A V V') R'‖ / ‖A‖, with the same S and R for every model, so that their noise cancels in a comparison.
    /// </summary>
    private static Func<SvdResult, double> SketchedError(Operand a, Job job)
    {
        var s = Sketch.Oblivious(CheckRows, a.Operator.Rows, job.Random);
        var r = Sketch.Oblivious(CheckRows, a.Operator.Columns, job.Random);
        DenseMatrix sa = a.Operator.SketchRows(s, job);
        return model =>
        {
            DenseMatrix residual = r.ApplyRight(sa, job)
                .AddProduct(sa.Times(model.V, job), r.Apply(model.V, job).Transposed(job).Scale(-1), job);
            return a.SquaredNorm > 0
                ? Math.Sqrt(TensorPrimitives.SumOfSquares<double>(residual.Values) / a.SquaredNorm)
                : 0;
        };
    }
}
