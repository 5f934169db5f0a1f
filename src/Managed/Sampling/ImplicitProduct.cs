using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>An approximate product that is never formed.</summary>
/// <param name="Product">Access to it.</param>
/// <param name="Error">An estimate of its error in the Frobenius norm, which errs on the high side.</param>
public sealed record ImplicitProduct(ISampleQueryMatrix Product, double Error)
{
    /// <summary>How good it is. The error is in the Frobenius norm, over that of the exact product.</summary>
    public Quality Quality { get; internal init; } = Quality.Unknown;

    /// <summary>Formats it as "40 x 30 product; converged, error ...".</summary>
    public override string ToString() => $"{Product.Rows} x {Product.Columns} product; {Quality}";
}
