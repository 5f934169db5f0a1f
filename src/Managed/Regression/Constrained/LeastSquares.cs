using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Regression.Constrained;

/// <summary>Least squares over a convex set, with a sketch in place of the Hessian.</summary>
public static class LeastSquares
{
    // Coefficients are about the ratio of the two norms, and have to be squared.
    private const double WidestSquaredRatio = 1e200;

    /// <summary>
    /// Finds the X in the set that minimizes ‖A X - B‖. There is no intercept: centre the data for one.
    /// </summary>
    /// <remarks>
    /// It suits a tall matrix. For d columns, a step takes two passes over it, and each new sketch another pass and
    /// O(d³). A dynamic matrix is copied first, and its writers wait only for that.
    /// </remarks>
    /// <param name="matrix">A, with a row for each observation.</param>
    /// <param name="targets">B, with a row for each observation.</param>
    /// <param name="constraint">The set.</param>
    /// <param name="options">The method, its sketches and when to stop. The default is accurate.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The shapes do not fit, an option is out of range, a number is not finite, or the input needs rescaling.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">A sketch of the matrix would not fit in memory.</exception>
    public static LeastSquaresResult Solve(
        Matrix matrix, DenseMatrix targets, Constraint constraint, LeastSquaresOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(targets);
        ArgumentNullException.ThrowIfNull(constraint);
        options ??= new();
        Job job = new(options, progress, cancellationToken);
        Matrix a = matrix.FreezeFor(targets.Rows, job);
        options.Validate(constraint, a.Rows);
        Observations.RequireTargets(targets, a.Rows);
        double matrixSquare = TensorPrimitives.Sum<double>(Norms.CheckedSquaredRows(a, job));
        double targetSquare = TensorPrimitives.Sum<double>(Norms.CheckedSquaredRows(targets, job));
        if (matrixSquare == 0)
        {
            DenseMatrix any = constraint.Project(DenseMatrix.Zeros(a.Columns, targets.Columns), job);
            return new(any, [Math.Sqrt(targetSquare)], Quality.Exact(options.Tolerance, a.Stored));
        }

        Require.That(
            targetSquare == 0 || targetSquare / matrixSquare is > 1 / WidestSquaredRatio and < WidestSquaredRatio,
            "The matrix and the targets differ too much in size; rescale one of them.");
        return new SketchedDescent(a, targets, constraint, options, job).Run();
    }

    /// <summary>Finds the x in the set that minimizes ‖A x - b‖, for one target b.</summary>
    /// <inheritdoc cref="Solve(Matrix, DenseMatrix, Constraint, LeastSquaresOptions, IProgress{JobProgress}, CancellationToken)"/>
    public static LeastSquaresResult Solve(
        Matrix matrix, ReadOnlyMemory<double> targets, Constraint constraint, LeastSquaresOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(matrix, DenseMatrix.OfColumn(targets), constraint, options, progress, cancellationToken);
}
