namespace Sublinear.Leverage;

/// <summary>Which leverage scores to compute, and how.</summary>
public sealed record LeverageOptions : JobOptions
{
    /// <summary>The method. The default is exact.</summary>
    public LeverageMethod Method { get; init; }

    /// <summary>
    /// Counts only this many leading singular directions. The default is all whose value is not zero.
    /// </summary>
    public int? Rank { get; init; }

    /// <summary>The ridge λ: a direction with singular value σ counts σ² / (σ² + λ). The default is 0.</summary>
    public double Lambda { get; init; }

    /// <summary>
    /// The rows of the sketch or the sample, so it needs one of those methods. By default there are as many as
    /// <see cref="Tolerance"/> calls for, and the exact scores are computed if that is cheaper.
    /// </summary>
    public int? Rows { get; init; }

    /// <summary>For a sample, how many columns to keep. A score then reads only those. The default is all.</summary>
    public int? Columns { get; init; }

    /// <summary>
    /// The relative error that 99 scores in 100 should stay within, between 0 and 1. The default is 0.2.
    /// </summary>
    public double Tolerance { get; init; } = 0.2;

    /// <summary>The width of a random projection that adds Tolerance² / 10 to a score's variance.</summary>
    internal int Directions => (int)Math.Min(int.MaxValue, Math.Ceiling(20 / (Tolerance * Tolerance)));

    internal void Validate(int rows, int columns)
    {
        int most = Math.Min(rows, columns);
        Require.That(most > 0, $"The matrix is {rows} x {columns}, so there is nothing to score.");
        Require.Known(Method);
        Require.That(
            !(Rank < 1 || Rank > most),
            $"The rank is {Rank}; for a {rows} x {columns} matrix it must be from 1 to {most}.");
        Require.NotNegative(Lambda, nameof(Lambda));
        Require.Tolerance(Tolerance);
        Require.That(
            Rows is null || Method is not LeverageMethod.Exact,
            $"Rows is {Rows}, but the method Exact takes no number of rows; set Method to Sample or Sketch.");
        Require.That(
            Columns is null || Method is LeverageMethod.Sample,
            $"Columns is {Columns}, but the method {Method} samples no columns; set Method to Sample.");
        Require.AtLeast(Rows, Rank ?? 1);
        Require.AtLeast(Columns, Rank ?? 1);
    }

    /// <summary>
    /// The rows of a sketch or sample of this many directions, of which a ridge leaves at most ‖A‖² / λ. A score's
    /// variance is then Tolerance² / 50.
    /// </summary>
    internal int RowsFor(int directions, double squaredNorm = double.PositiveInfinity) => Rows ?? (int)Math.Min(
        int.MaxValue,
        (4 * double.MinNumber(directions, squaredNorm / Lambda)) + Math.Ceiling(100 / (Tolerance * Tolerance)));

    /// <summary>
    /// Refuses a sketch or sample that the directions nearly fill: it would give every row the same weight.
    /// </summary>
    internal static void RequireRoom(int rows, double dimension) => Require.That(
        !(dimension > 0.9 * rows),
        $"{rows} rows are too few for {dimension:F0} directions: give more rows, a lower rank or a larger lambda.");
}
