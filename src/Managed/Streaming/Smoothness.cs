namespace Sublinear.Streaming;

/// <summary>
/// When rows X are negligible beside the rows Y that follow them: whatever rows C come later, the Schatten norm of
/// [Y; C] is at least 1 - α times that of [X; Y; C] (Sapir 2021, Chapter 3).
/// </summary>
internal readonly record struct Smoothness(double P, double Alpha)
{
    /// <summary>The β of Propositions 3.1.3 and 3.1.4.</summary>
    public double Beta => P <= 2 ? Alpha : Math.Pow(Alpha, P / 2) / (P / 2);

    /// <summary>The α at which any answer between the two norms is within a relative error of any other.</summary>
    public static Smoothness Within(double p, double error) => new(p, error / (1 + error));

    /// <summary>The propositions' test, from the norms of Y and of [X; Y].</summary>
    public bool BySuffixes(double newer, double both) => newer >= (1 - Beta) * both;

    /// <summary>
    /// For p ≥ 2, a test from the norms of X and of [X; Y]. It is the step of the proof (3.1) that
    /// <see cref="BySuffixes"/> serves to reach, so it passes whenever that does, and usually long before.
    /// </summary>
    public bool ByGap(double older, double both) => older <= Math.Sqrt(Alpha * (2 - Alpha)) * both;

    /// <summary>Checks the arguments that every window shares.</summary>
    public static void Validate(double p, long window, double tolerance)
    {
        RequireRange.That(
            p is > 0 and < double.PositiveInfinity, $"p is {p}; it must be positive and finite.", nameof(p));
        RequireRange.That(window >= 1, $"The window is {window} rows; it must be at least 1.", nameof(window));
        RequireRange.Share(tolerance);
    }
}
