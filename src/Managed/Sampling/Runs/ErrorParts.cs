namespace Sublinear.Sampling;

/// <summary>A relative error, split by what would lower it. The parts are independent.</summary>
/// <param name="Noise">What falls with the root of <see cref="Effort.Samples"/>.</param>
/// <param name="Missed">What falls with the root of <see cref="Effort.Lines"/>.</param>
/// <param name="Fixed">What no effort lowers, such as the error of a model that was given.</param>
internal readonly record struct ErrorParts(
    Estimate Noise = default, Estimate Missed = default, Estimate Fixed = default)
{
    public Estimate Total => Sum(Noise, Missed, Fixed);

    /// <summary>Independent errors together: their squares add, and so do those of their bounds.</summary>
    public static Estimate Sum(params Estimate[] errors)
    {
        double value = errors.Select(error => error.Value).Aggregate(0.0, double.Hypot);
        double bound = errors.Select(error => error.Upper).Aggregate(0.0, double.Hypot);
        return new(value, double.IsFinite(value) ? (bound - value) / 2 : 0);
    }

    /// <summary>An absolute error as a share of a size. No error is none of any size, and NaN is unbounded.</summary>
    public static Estimate Relative(Estimate error, double size) =>
        error.Value == 0 ? default
        : error.Value / size is double share && double.IsFinite(share) ? new(share, error.StandardError / size)
        : new(double.PositiveInfinity, 0);

    /// <summary>An error that one fresh sample measured, which another might put half as high again.</summary>
    public static Estimate Measured(double error) => new(error, error / 4);

    /// <summary>The length of a vector of independent errors. The more that share in it, the steadier it is.</summary>
    public static Estimate OfVariances(IReadOnlyCollection<double> variances)
    {
        double total = variances.Sum();
        double concentration = total > 0 ? variances.Sum(variance => Math.Pow(variance / total, 2)) : 0;
        return new(Math.Sqrt(total), Math.Sqrt(total * concentration) / 2);
    }

    /// <summary>The root mean square of simulated errors, with a bound that about one in twenty passes.</summary>
    public static Estimate OfReplicas(double[] errors)
    {
        const double DeviationsToBound = 1.6;
        if (errors.Length == 0)
        {
            return default;
        }

        double meanSquare = errors.Average(error => error * error);
        double deviation = Math.Sqrt(Math.Max(0, meanSquare - Math.Pow(errors.Average(), 2)));
        return new(Math.Sqrt(meanSquare), DeviationsToBound * deviation / 2);
    }
}
