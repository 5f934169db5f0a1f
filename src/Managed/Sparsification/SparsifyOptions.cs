namespace Sublinear.Sparsification;

/// <summary>
/// The settings of <see cref="Sparsifier"/>. Give one of <see cref="Fraction"/>, <see cref="Nonzeros"/> and
/// <see cref="Tolerance"/>; with none, the tolerance is 0.1.
/// </summary>
public sealed record SparsifyOptions : JobOptions
{
    /// <summary>The method. The default has the least error.</summary>
    public SparsifyMethod Method { get; init; }

    /// <summary>
    /// The share of the nonzeros to keep, above 0 and at most 1. For a bound on each row or column, it is a share of
    /// the average one's nonzeros, and at least one entry.
    /// </summary>
    public double? Fraction { get; init; }

    /// <summary>
    /// The most entries to keep: in all, in each row or in each column, as <see cref="Method"/> says.
    /// </summary>
    public long? Nonzeros { get; init; }

    /// <summary>The spectral norm of the error that is allowed, as a share of the matrix's, between 0 and 1.</summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// The matrix's spectral norm or a lower bound on it, if one is known. It saves the passes that estimate it, and on
    /// a stream it saves entries. The error is reported as a share of it.
    /// </summary>
    public double? SpectralNorm { get; init; }

    /// <summary>The tolerance in force, or null if there is a budget.</summary>
    internal double? Goal => Fraction is null && Nonzeros is null ? Aim : null;

    /// <summary>What the error is judged by, even where a budget leaves it to fall as it may.</summary>
    internal double Aim => Tolerance ?? 0.1;

    /// <summary>The budget for each of some lines that hold these nonzeros between them.</summary>
    internal long Budget(long nonzeros, int lines = 1) =>
        Nonzeros ?? Math.Max(1, (long)Math.Round(Fraction.GetValueOrDefault() * nonzeros) / Math.Max(1, lines));

    internal void Validate()
    {
        Require.Known(Method);
        Require.That(
            Fraction is null or (> 0 and <= 1),
            $"The fraction to keep is {Fraction}; it must be above 0 and at most 1.");
        Require.That(!(Nonzeros < 1), $"A budget of {Nonzeros} nonzeros is too small; it must be at least 1.");
        Require.Tolerance(Tolerance);
        Require.That(
            SpectralNorm is null or (> 0 and < double.PositiveInfinity),
            $"The spectral norm is {SpectralNorm}; it must be positive and finite.");
        Require.That(
            this is not ({ Fraction: not null, Nonzeros: not null } or { Tolerance: not null, Goal: null }),
            "Give only one of a fraction, a number of nonzeros and a tolerance.");
    }
}
