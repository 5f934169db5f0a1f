using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Regression;

/// <summary>Ridge regression and least squares.</summary>
public static class Ridge
{
    /// <summary>
    /// Finds the x and c that minimize Σ wᵢ (aᵢ · x + c - bᵢ)² + lambda ‖x‖², for each column b of the targets.
    /// </summary>
    /// <remarks>
    /// Where several x do, it finds the shortest. A dynamic matrix may be updated meanwhile. Its writers wait only
    /// while the sampled rows are copied or, for a method that reads everything, while the matrix is. Rows that it has
    /// gained beyond the last target are left out.
    /// </remarks>
    /// <param name="matrix">A row for each observation. It may be tall or wide.</param>
    /// <param name="targets">A row for each observation.</param>
    /// <param name="lambda">The penalty, or 0 for least squares.</param>
    /// <param name="options">
    /// The method, its budget, the weights, and whether there is an intercept. The default is accurate.
    /// </param>
    /// <param name="progress">Told of each stage and iteration.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The shapes do not fit, lambda or an option is out of range, a number is not finite, or the
    /// input needs rescaling.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The method needs more memory than the machine has.</exception>
    public static RidgeResult Fit(
        Matrix matrix, DenseMatrix targets, double lambda, RidgeOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(targets);
        options ??= new();
        options.Validate(lambda);
        Job job = new(options, progress, cancellationToken);
        if (options.Method is not RidgeMethod.Sample)
        {
            return FitWhole(matrix, targets, lambda, options, job);
        }

        using IRowSource source = PooledRows.Of(matrix, job);
        return new SampledRidge(source, matrix, targets, lambda, options, job)
            .Fit(() => FitWhole(matrix, targets, lambda, options.Accurate(), job));
    }

    /// <summary>Finds the x and c that minimize Σ wᵢ (aᵢ · x + c - bᵢ)² + lambda ‖x‖², for one target b.</summary>
    /// <inheritdoc cref="Fit(Matrix, DenseMatrix, double, RidgeOptions, IProgress{JobProgress}, CancellationToken)"/>
    public static RidgeResult Fit(
        Matrix matrix, ReadOnlyMemory<double> targets, double lambda, RidgeOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Fit(matrix, DenseMatrix.OfColumn(targets), lambda, options, progress, cancellationToken);

    /// <summary>
    /// Fits a matrix that need not be in this process, by <see cref="RidgeMethod.Sample"/>, or to full accuracy with
    /// passes over it, by Auto, Precondition (with sampled rows for the sketch) or ConjugateGradients.
    /// </summary>
    internal static RidgeResult Fit(
        IRowSource source, DenseMatrix targets, double lambda, RidgeOptions options, Job job)
    {
        options.Validate(lambda);
        return options.Method is RidgeMethod.Sample
            ? new SampledRidge(source, null, targets, lambda, options, job).Fit(
                options.Weights.IsEmpty
                    ? () => RemoteRidge.Fit(source, targets, lambda, options.Accurate(), job)
                    : null)
            : RemoteRidge.Fit(source, targets, lambda, options, job);
    }

    private static RidgeResult FitWhole(
        Matrix matrix, DenseMatrix targets, double lambda, RidgeOptions options, Job job)
    {
        var problem = RidgeProblem.Of(matrix.FreezeFor(targets.Rows, job), targets, lambda, options, job);
        return problem.ToResult(Solve(problem, options, job), options.Goal);
    }

    /// <summary>Runs the method that validated options name, other than sampling.</summary>
    private static Solution Solve(RidgeProblem problem, RidgeOptions options, Job job) => options.Method switch
    {
        RidgeMethod.Sketch => SketchedRidge.SketchAndSolve(problem, options, job),
        RidgeMethod.Precondition => SketchedRidge.Precondition(problem, options, job),
        RidgeMethod.Exact => WholeRidge.Exact(problem, options, job),
        RidgeMethod.Cholesky => WholeRidge.Cholesky(problem, options, job),
        RidgeMethod.ConjugateGradients => WholeRidge.Iterate(problem, options, job),
        RidgeMethod.Sparsify => SparsifiedRidge.Solve(problem, options, job),
        _ => WholeRidge.Auto(problem, options, job),
    };
}
