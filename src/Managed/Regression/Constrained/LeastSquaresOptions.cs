using Sublinear.Sketching;

namespace Sublinear.Regression.Constrained;

/// <summary>The settings of <see cref="LeastSquares"/>.</summary>
public sealed record LeastSquaresOptions : JobOptions
{
    /// <summary>The method.</summary>
    public LeastSquaresMethod Method { get; init; }

    /// <summary>
    /// Sketches of any kind, such as learned ones, to use in turn and then over again. A method that needs one takes
    /// the first. By default random ones are drawn. They affect the speed alone: if they do not
    /// work, they are replaced.
    /// </summary>
    public IReadOnlyList<Sketch> Sketches { get; init; } = [];

    /// <summary>
    /// The size of the random sketches. The default is 20 for each column of the matrix, and the least is 4.
    /// </summary>
    public int? Rows { get; init; }

    /// <summary>
    /// The share of each step to take, above 0 and at most 1. A step that would raise the loss is shortened. By default
    /// every step has the length that lowers the loss most, which takes no further pass.
    /// </summary>
    public double? StepSize { get; init; }

    /// <summary>The error in the fitted values, relative to them, at which to stop. The default is 1e-12.</summary>
    public double Tolerance { get; init; } = 1e-12;

    /// <summary>The most steps to take. The default is 1,000.</summary>
    public int MaxIterations { get; init; } = 1000;

    internal void Validate(Constraint constraint, int rows)
    {
        Require.Known(Method);
        Require.That(
            Method is not LeastSquaresMethod.Newton || constraint == Constraint.None,
            "The method Newton takes no constraint; use another method, or Constraint.None.");
        Require.AtLeast(Rows, 1);
        Require.That(
            StepSize is null or (> 0 and <= 1),
            $"The step size is {StepSize}; it must be above 0, and at most 1.");
        Require.Tolerance(Tolerance);
        Require.AtLeast(MaxIterations, 1);
        ArgumentNullException.ThrowIfNull(Sketches);
        foreach (Sketch sketch in Sketches)
        {
            ArgumentNullException.ThrowIfNull(sketch, nameof(Sketches));
            sketch.RequireLength(rows, "rows");
        }
    }
}
