namespace Sublinear.Sparsification;

/// <summary>The norm in which an approximate product's error is bounded.</summary>
public enum ProductNorm
{
    /// <summary>|A B - C|_F ≤ ε |A|_F |B|_F. Its cost does not depend on the spectra.</summary>
    Frobenius,

    /// <summary>
    /// |A B - C|₂ ≤ ε |A|₂ |B|₂. It is the stronger promise, and its cost grows with the stable ranks.
    /// </summary>
    Spectral,
}

/// <summary>The settings of <see cref="ApproximateProduct"/>.</summary>
public sealed record ProductOptions : JobOptions
{
    /// <summary>
    /// The error allowed, as a share of the product of the factors' norms, between 0 and 1. The default is 0.1.
    /// </summary>
    public double Tolerance { get; init; } = 0.1;

    /// <summary>The norm of the error and of the factors.</summary>
    public ProductNorm Norm { get; init; }

    internal void Validate()
    {
        Require.Known(Norm, "norm");
        Require.Tolerance(Tolerance);
    }
}
