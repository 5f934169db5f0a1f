using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>An unbiased estimate of a product, and how good it is.</summary>
public sealed class ProductResult
{
    internal ProductResult(Matrix product, int outerProducts, double errorBound, Quality quality) =>
        (Product, OuterProducts, ErrorBound, Quality) = (product, outerProducts, errorBound, quality);

    /// <summary>The estimate: CSR if it is sure to have zeros, and otherwise dense.</summary>
    public Matrix Product { get; }

    /// <summary>How many of the outer products that make up the exact product were used.</summary>
    public int OuterProducts { get; }

    /// <summary>
    /// The tolerance times the factors' norms. In the Frobenius norm it is at least twice the root mean square error.
    /// The spectral norms are rough estimates from below; with the true ones, the bound holds at least 97 times in 100.
    /// </summary>
    public double ErrorBound { get; }

    /// <summary>
    /// How good the estimate is, from random vectors multiplied by it and by the factors. The error is in the norm that
    /// was asked for, and is a share of the exact product's, so it shows how much cancellation has cost. The tolerance
    /// is <see cref="ErrorBound"/> as a share of the same.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>Formats it as "500 x 500 product from 797 outer products: " and its quality.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Product.Rows:N0} x {Product.Columns:N0} product from {OuterProducts:N0} outer products: {Quality}");
}
