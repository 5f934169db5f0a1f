using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>Truncated singular value decompositions.</summary>
public static class Svd
{
    /// <summary>Computes the largest singular values of a matrix, and their right singular vectors.</summary>
    /// <remarks>
    /// A dynamic matrix may be updated meanwhile. Its writers wait only while the sampled rows are copied or, for a
    /// method that reads everything, while the matrix is.
    /// </remarks>
    /// <param name="matrix">The matrix.</param>
    /// <param name="rank">How many singular values, from 1 to the smaller dimension.</param>
    /// <param name="options">The method and its budget. The default is accurate.</param>
    /// <param name="progress">Told of each pass.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The rank or an option is out of range, an entry is not finite, or the matrix needs rescaling.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The method needs more memory than the machine has.</exception>
    public static SvdResult Truncated(
        Matrix matrix, int rank, SvdOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options ??= new();
        options.Validate(rank, matrix.Rows, matrix.Columns);
        Job job = new(options, progress, cancellationToken);
        using var problem = SvdProblem.Of(matrix, options.Center, job);
        return Solve(problem, rank, options, job);
    }

    /// <summary>As <see cref="Truncated"/>, for a matrix that is known only by its products.</summary>
    /// <remarks>
    /// The method is <see cref="SvdMethod.Auto"/> or <see cref="SvdMethod.Exact"/>, and
    /// <see cref="SvdResult.CapturedEnergy"/> is estimated from random products.
    /// </remarks>
    /// <param name="matrix">The operator.</param>
    /// <param name="rank">How many singular values, from 1 to the smaller dimension.</param>
    /// <param name="options">The tolerance and other settings. The default is accurate.</param>
    /// <param name="progress">Told of each pass.</param>
    /// <param name="cancellationToken">Stops the job between products.</param>
    /// <exception cref="ArgumentException">
    /// The rank or an option is out of range, a product is not finite, or the two products do not belong to one matrix.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The method needs more memory than the machine has.</exception>
    public static SvdResult OfOperator(
        LinearOperator matrix, int rank, SvdOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options ??= new();
        options.Validate(rank, matrix.Rows, matrix.Columns);
        return OperatorSvd.Solve(matrix.Inner, rank, options, new(options, progress, cancellationToken));
    }

    /// <summary>Runs the method that validated options name.</summary>
    internal static SvdResult Solve(SvdProblem problem, int rank, SvdOptions options, Job job) => options.Method switch
    {
        SvdMethod.Sample => SampledSvd.Solve(problem, rank, options, job),
        SvdMethod.Cur => CurSvd.Solve(problem, rank, options, job),
        SvdMethod.Sketch => SketchedSvd.Solve(problem, rank, options, job),
        SvdMethod.Exact => WholeSvd.Exact(problem, rank, options.Tolerance, job),
        _ => WholeSvd.Refined(problem, rank, options, job),
    };
}
