using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>
/// What the parts of an iteration cost, in nanoseconds on two typical cores. They depend on the shape alone, and not on
/// the machine or its threads, because the result must not.
/// </summary>
internal sealed class Costs(ILinearOperator a, int rank)
{
    /// <summary>The plain steps that come before a filter is chosen.</summary>
    public const int PilotSteps = 5;

    private const int MostDegree = 8;

    /// <summary>
    /// The degree of filter that promises the least time. An operator that does not know its cost gets the fewest
    /// products, which is no filter.
    /// </summary>
    public int BestDegree => a.Entries is null ? 1 : Enumerable.Range(1, MostDegree).MinBy(Total);

    private double Product => 5e4 + (1.8 * (a.Entries ?? (16.0 * a.Rows))) + (8.0 * a.Columns);

    /// <summary>
    /// A step brings in less than a block of values, and checks should cost less than the steps that they may save.
    /// </summary>
    public int StepsToNextCheck(int size, int unmet, int block, int degree) =>
        (int)Math.Max(1, Math.Max(Math.Sqrt(2 * Check(size) / Step(size, degree)), 1.5 * unmet / block));

    private static double Check(double size) => (25 + (0.08 * size)) * size * size;

    private double Step(double size, int degree) => 1e5 + (degree * Product) + (0.5 * a.Columns * (size + 50));

    /// <summary>
    /// On real matrices, the basis outgrows the rank by about this much, and a filter divides the excess.
    /// </summary>
    private double Total(int degree)
    {
        double size = rank + (2 * Panels.Width) + (((2.5 * rank) + 50) / degree);
        double pilot = degree == 1 ? 0 : PilotSteps * Step(2 * Panels.Width, 0);
        double total = pilot + (size / Panels.Width * Step(size / 2, degree)) + (3 * Check(size));

        // Filtered steps are long, so the last one overshoots more.
        return total + (degree * Product);
    }
}
