using Sublinear.Matrices;

namespace Sublinear.Recommendation.Filtering;

/// <summary>Turns a rating's value into its weight, which no wild value can make large.</summary>
/// <param name="Transform">The transform.</param>
/// <param name="Typical">The value whose weight is 1.</param>
/// <param name="Ceiling">The value beyond which weight stops growing.</param>
internal sealed record ValueScale(ValueTransform Transform, double Typical, double Ceiling)
{
    // Weights stay within this factor of 1, so that their products fit single precision.
    private const double Spread = 1000;
    private const int MostSampled = 100_000;

    /// <summary>The median is typical, and the 99th percentile is the ceiling.</summary>
    public static ValueScale Of(CsrMatrix ratings, ValueTransform transform)
    {
        int step = 1 + (int)(ratings.Stored / MostSampled);
        double[] values = transform is ValueTransform.Presence
            ? []
            : [.. Enumerable.Range(0, (int)(ratings.Stored / step)).Select(i => ratings.Values.Span[i * step])
                .Where(value => value > 0).Order()];
        return values.Length == 0
            ? new(transform, 1, 1)
            : new(transform, values[(values.Length - 1) / 2], values[(int)(0.99 * (values.Length - 1))]);
    }

    public double Weight(double value) => value <= 0 ? 0 : Transform switch
    {
        ValueTransform.Presence => 1,
        ValueTransform.Log => Bounded(Log(Math.Min(value, Ceiling)) / Log(Typical)),
        _ => Bounded(Math.Min(value, Ceiling) / Typical),
    };

    private static double Log(double value) => value < 1e-8 ? value : Math.Log(1 + value);

    private static double Bounded(double weight) => Math.Clamp(weight, 1 / Spread, Spread);
}
