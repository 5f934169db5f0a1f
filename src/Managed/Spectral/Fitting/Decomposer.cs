using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>A decomposition, for a job to build its result on.</summary>
/// <param name="Model">The decomposition.</param>
/// <param name="Samples">How many indices the job should take for each further sum.</param>
/// <param name="View">The matrix that it was checked on: a fresh submatrix, or all of it.</param>
internal sealed record Fit(Decomposition Model, int Samples, MatrixView View);

/// <summary>Decomposes a matrix, from ever larger samples or by passes, until a job's result is good enough.</summary>
internal sealed class Decomposer
{
    // A decomposition costs about this many passes. Iteration takes more, but each entry of a pass is far cheaper.
    private const int UsualPasses = 8;

    private readonly ISampleQueryMatrix _matrix;
    private readonly WholeMatrix? _whole;
    private readonly int _rank;
    private readonly bool _symmetric;
    private readonly SampleQueryRun _run;
    private readonly Estimate _squaredNorm;
    private (int Lines, Skeleton? Skeleton) _drawn;

    /// <exception cref="ArgumentException">The rank is out of range, or the matrix is wrongly asymmetric.</exception>
    public Decomposer(ISampleQueryMatrix matrix, int rank, bool symmetric, SampleQueryRun run)
    {
        (_matrix, _rank, _symmetric, _run) = (run.Counter.Watch(matrix), rank, symmetric, run);
        if (symmetric)
        {
            Skeleton.RequireSymmetric(_matrix, "The matrix", Job);
        }

        Skeleton.RequireRank(rank, matrix.Rows, matrix.Columns);
        _whole = WholeMatrix.Of(matrix);
        _squaredNorm = SampleQuery.SquaredNorm(matrix, run);
    }

    private Job Job => _run.Job;

    /// <summary>The decomposition itself.</summary>
    public (Decomposition Model, Quality Quality) Refine() => Refine<Decomposition>(null, fit =>
    {
        ErrorParts values = fit.Model.ValueError();
        ErrorParts matrix = new SpectralMap(fit.Model, Side.Left, _symmetric ? Side.Left : Side.Right)
            .ErrorOf(value => value, Job);
        return new(fit.Model, values.Total.Upper > matrix.Total.Upper ? values : matrix);
    });

    /// <summary>The image of a vector that has an entry for each row.</summary>
    public ImplicitVector RefineVector(ISampleQueryVector vector, Func<Fit, Image> apply)
    {
        ((ISampleQueryVector entries, Decomposition model), Quality quality) =
            Refine<(ISampleQueryVector, Decomposition)>(vector, fit =>
            {
                Image image = apply(fit);
                return new((image.Vector, fit.Model), image.Error);
            });
        return new(entries, quality, model.CapturedEnergy());
    }

    /// <summary>Any result of the decomposition.</summary>
    /// <param name="vector">Null, or one with an entry for each row. The check also looks where it is large.</param>
    /// <param name="finish">Makes the job's result, and finds its error.</param>
    public (T Result, Quality Quality) Refine<T>(ISampleQueryVector? vector, Func<Fit, Checked<T>> finish) =>
        _run.Refine(new Plan<T>(effort => finish(Sample(effort, vector)))
        {
            FirstLines = Skeleton.FirstLines(_rank),
            MostLines = Math.Max(_matrix.Rows, _matrix.Columns),
            Cost = Cost,
            Passes = _whole is { } whole
                ? new(
                    whole.Entries(UsualPasses) + (UsualPasses * (_matrix.Rows + _matrix.Columns)),
                    () => finish(ReadAll(whole)))
                : null,
        });

    /// <summary>Each basis is read about twice at the samples, and three submatrices are read.</summary>
    private double Cost(Effort effort)
    {
        double Block(double rows, double columns) => Math.Min(rows, _matrix.Rows) * Math.Min(columns, _matrix.Columns);
        int side = MatrixView.SideFor(effort.Lines);
        return (2 * (Block(effort.Lines, effort.Samples) + Block(effort.Samples, effort.Lines)))
            + (3 * Block(side, side));
    }

    private Fit Sample(Effort effort, ISampleQueryVector? vector)
    {
        if (_drawn.Skeleton is null || _drawn.Lines != effort.Lines)
        {
            Skeleton drawn = Skeleton.Of(_matrix, _rank, _run.Options, Job, effort.Lines);
            _drawn = (effort.Lines, _symmetric ? drawn.Symmetric() : drawn);
        }

        Decomposition model = SampledFit.Of(_matrix, _drawn.Skeleton, _rank, effort.Samples, Job) with
        {
            AskedRank = _rank,
            SquaredNorm = _squaredNorm,
        };
        var view = MatrixView.Fresh(model, Side.Left, vector, Job);
        return new(model with { Contrast = view.Contrast }, effort.Samples, view);
    }

    private Fit ReadAll(WholeMatrix whole)
    {
        ILinearOperator a = whole.Open(Job);
        (Decomposition model, DenseSvd svd, int passes) = WholeFit.Of(new(a, SquaredNormOf(a)), _rank, _symmetric, Job);
        _run.Counter.Add(whole.Entries(passes));
        return new(
            model with { SquaredNorm = _squaredNorm }, int.MaxValue,
            MatrixView.Whole(a, svd) with { EntriesPerProduct = whole.Stored });
    }

    /// <summary>Iteration needs only its scale, which the total weight overstates if terms cancel.</summary>
    private double SquaredNormOf(ILinearOperator a) => _squaredNorm.Value > 0
        ? _squaredNorm.Value
        : a.Times(DenseMatrix.Noise(a.Columns, 1, Job.Random), Job).SquaredColumns()[0];
}
