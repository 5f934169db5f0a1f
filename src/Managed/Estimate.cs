using System.Globalization;

namespace Sublinear;

/// <summary>A number that is known approximately.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its uncertainty: the truth is within twice this about 95 times in 100.</param>
public readonly record struct Estimate(double Value, double StandardError)
{
    /// <summary>What the truth is below, nearly always.</summary>
    internal double Upper => Value + (2 * StandardError);

    /// <summary>Formats the estimate as "0.4542 ± 0.0061".</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Value:G4} ± {StandardError:G2}");

    /// <summary>The mean of two or more independent observations.</summary>
    internal static Estimate OfMean(ReadOnlySpan<double> observations)
    {
        double mean = 0;
        double spread = 0;
        int count = 0;
        foreach (double observation in observations)
        {
            double step = observation - mean;
            mean += step / ++count;
            spread += step * (observation - mean);
        }

        return new(mean, Math.Sqrt(spread / (count - 1) / count));
    }
}
