using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>
/// The Chebyshev polynomial p that is small on [0, Cutoff] and rises beyond. Lanczos on p(G) finds the same vectors as
/// on G, with more sparse products and a far smaller basis.
/// </summary>
/// <param name="Degree">The number of products in one step.</param>
/// <param name="Cutoff">A value below the wanted ones.</param>
/// <param name="Unit">About the largest eigenvalue. p is a product of factors (G - root) / unit.</param>
internal sealed record Filter(int Degree, double Cutoff, double Unit)
{
    // An estimate of the range that the filtered values will span is given this much room for error.
    private const double RangeMargin = 8;

    /// <summary>p(G) = G.</summary>
    public static Filter None { get; } = new(1, 0, 1);

    /// <summary>p(G) = I.</summary>
    public static Filter One { get; } = new(0, 0, 1);

    /// <summary>Largest first, so that the later factors damp the rounding errors of the earlier ones.</summary>
    public IEnumerable<double> Roots =>
        Enumerable.Range(0, Degree).Select(j => Cutoff * (1 + double.CosPi((j + 0.5) / Degree)) / 2);

    /// <summary>
    /// The filter of the highest degree, up to a limit, that keeps the wanted values above a share of the first. After
    /// a few plain steps, the Ritz values are a quadrature rule that says roughly where the eigenvalue of any rank
    /// lies.
    /// </summary>
    public static Filter Plan(KrylovSpace pilot, int rank, int mostDegree, double leastShare)
    {
        Spectrum nodes = pilot.Ritz(pilot.Size);
        double[] counts = pilot.Multiplicities(nodes);
        double ValueAt(double position) => nodes.Values.Where((_, i) => (position -= counts[i]) <= 0).FirstOrDefault();

        // A cutoff that is too low costs little, and one that is too high costs the whole run.
        double top = nodes.Values[0], last = ValueAt(rank), cutoff = 0.9 * ValueAt((2 * rank) + Panels.Width);
        return Enumerable.Range(2, mostDegree - 1).Select(degree => new Filter(degree, cutoff, top))
            .LastOrDefault(filter => cutoff > 0 && filter.At(last) >= RangeMargin * leastShare * filter.At(top), None);
    }

    public double At(double value) => Roots.Aggregate(1.0, (product, root) => product * (value - root) / Unit);

    /// <summary>The eigenvalue of G that has this filtered value, or the cutoff if it may be any below that.</summary>
    public double Inverse(double filtered) => this == None
        ? filtered
        : Cutoff * (1 + Math.Cosh(Math.Acosh(Math.Max(1, filtered / At(Cutoff))) / Degree)) / 2;

    /// <summary>The residuals in G of Ritz pairs of p(G), whose errors are spread over the damped values.</summary>
    public double[] Unfiltered(double[] residuals, double[] filtered) => this == None
        ? residuals
        : [.. residuals.Zip(filtered, (residual, value) =>
            residual / Math.Max(value, At(Cutoff)) * (Inverse(value) - (Cutoff / 2)))];
}
