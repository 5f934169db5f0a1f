using Sublinear.Matrices;

namespace Sublinear.Regression.Constrained;

/// <summary>The answer of <see cref="LeastSquares"/>. It is immutable, and threads may share it.</summary>
/// <remarks>
/// Whether or not it converged, it is finite, meets the constraint, and is the best point that was reached.
/// </remarks>
public sealed class LeastSquaresResult
{
    internal LeastSquaresResult(DenseMatrix coefficients, double[] residualNorms, Quality quality)
    {
        Coefficients = coefficients;
        ResidualNorms = residualNorms;
        Quality = quality;
    }

    /// <summary>X: columns × targets.</summary>
    public DenseMatrix Coefficients { get; }

    /// <summary>
    /// ‖A X - B‖ in the Frobenius norm, at the start and after each step. It never rises, beyond rounding error.
    /// </summary>
    public ReadOnlyMemory<double> ResidualNorms { get; }

    /// <summary>‖A X - B‖ for the answer.</summary>
    public double ResidualNorm => ResidualNorms.Span[^1];

    /// <summary>How many steps were taken.</summary>
    public int Iterations => ResidualNorms.Length - 1;

    /// <summary>
    /// Whether the tolerance was met, or only rounding error is left. A random sketch is the judge, never the caller's.
    /// </summary>
    public bool Converged => Quality.Converged;

    /// <summary>
    /// How good the answer is. The error is that of the fitted values, ‖A (X - X*)‖ / ‖A X*‖ for the best X* in the
    /// set, and 0 once only rounding error is left. It is the length of the next step.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>
    /// How many steps of the given <see cref="LeastSquaresOptions.StepSize"/> would have diverged, and were shortened.
    /// </summary>
    public int ShortenedSteps { get; internal init; }

    /// <summary>
    /// Whether a sketch lost a direction of the matrix or made too little progress, and a larger random one took over.
    /// </summary>
    public bool ReplacedSketch { get; internal init; }

    /// <summary>Formats it as "Least squares in 12 steps, residual norm 3.162: " and its quality.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"Least squares in {Iterations:N0} steps, residual norm {ResidualNorm:G4}: {Quality}");
}
