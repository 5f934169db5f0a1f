using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>A draw from the <see cref="HybridDistribution"/>.</summary>
/// <param name="Sample">The entries that were kept, each divided by its chance.</param>
/// <param name="Bound">The Bernstein bound on the spectral norm of the error.</param>
/// <param name="Error">
/// An estimate of that norm. For independent errors it lies between the length of their longest row or column, and
/// about the sum of the two (Bandeira and van Handel), so the root of the sum of their squares is within √2 of it.
/// </param>
internal sealed record HybridDraw(CsrMatrix Sample, double Bound, double Error)
{
    private const double Doubt = 0.25;

    public SparsifyResult ToResult(double norm, double tolerance, long entriesRead)
    {
        double error = Error == 0 ? 0 : Error / norm;
        return new(Sample, Bound, Quality.Judge(new(error, Doubt * error), tolerance, entriesRead));
    }
}
