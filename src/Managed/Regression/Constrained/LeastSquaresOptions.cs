using Sublinear.Sketching;
using static System.FormattableString;
using static Sublinear.Regression.RidgeOptions;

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
        Require(Enum.IsDefined(Method), $"The method {Method} is unknown.");
        Require(
            Method is not LeastSquaresMethod.Newton || constraint == Constraint.None,
            "The method Newton takes no constraint.");
        Require(!(Rows < 1), $"The number of rows is {Rows}; it must be at least 1.");
        Require(
            StepSize is null or (> 0 and <= 1),
            Invariant($"The step size is {StepSize}; it must be above 0, and at most 1."));
        Require(Tolerance is > 0 and < 1, Invariant($"The tolerance is {Tolerance}; it must be between 0 and 1."));
        Require(MaxIterations >= 1, $"The most iterations is {MaxIterations}; it must be at least 1.");
        ArgumentNullException.ThrowIfNull(Sketches);
        foreach (Sketch sketch in Sketches)
        {
            ArgumentNullException.ThrowIfNull(sketch, nameof(Sketches));
            sketch.RequireLength(rows, "rows");
        }
    }
}
