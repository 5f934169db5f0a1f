using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>How far Ritz pairs are from a goal.</summary>
/// <param name="Unmet">How many of them miss it.</param>
/// <param name="Excess">The largest estimated error, as a multiple of what is allowed.</param>
/// <param name="Missing">The estimated sum of the errors.</param>
internal readonly record struct Shortfall(int Unmet, double Excess, double Missing);

/// <summary>What an iteration must reach, judged on descending Ritz values of G.</summary>
/// <param name="Rank">How many eigenvalues are wanted.</param>
/// <param name="Tolerance">The relative error allowed in each. Their sum is allowed a tenth of that.</param>
/// <param name="Locked">The largest eigenvalue that has been taken out of the operator, or 0.</param>
internal sealed record Goal(int Rank, double Tolerance, double Locked = 0)
{
    // Shares of the largest eigenvalue: rounding error, what keeps enough digits when squared, and what can be found
    // so exactly that the rest does not feel its removal.
    private const double Rounding = 1e-14;
    private const double Resolved = 1e-8;
    private const double Lockable = 1e-4;

    /// <summary>
    /// The length to which a phantom of some value must grow. The more that missing it would cost, the less is left to
    /// chance.
    /// </summary>
    public double PhantomLength(double value, double[] values)
    {
        int last = Deliverable(values) - 1;
        return Math.Min(100, 3 * Math.Sqrt((value - values[last]) / Allowed(values, last)));
    }

    /// <summary>
    /// How many values this iteration can deliver: all, or only the large ones if they would drown the last.
    /// </summary>
    public int Deliverable(double[] values) =>
        values[Rank - 1] >= Resolved * values[0] || values[0] <= Rounding * Rounding * Locked
            ? Rank
            : values.Count(value => value >= Lockable * values[0]);

    /// <summary>The least value that would change the answer, if an eigenvector with it had been missed.</summary>
    public double Edge(double[] values) => values[Deliverable(values) - 1] + Allowed(values, Deliverable(values) - 1);

    /// <summary>
    /// A Ritz value is below its eigenvalue by at most its residual, and by about the square of that over the gap to
    /// the values that the iteration has yet to separate from it. Those start a block past the rank.
    /// </summary>
    public Shortfall Judge(double[] values, double[] residuals)
    {
        int count = Deliverable(values);
        double beyond = values[Rank + Panels.Width - 1];
        double[] errors = [.. residuals.Take(count).Select((residual, i) =>
            residual > 0 ? residual * residual / Math.Max(values[i] - beyond, residual) : 0)];
        double[] excesses = count < Rank
            ? [.. residuals.Take(count).Select(residual => residual / Resolution(values))]
            : [.. errors.Select((error, i) => error / Allowed(values, i))];
        double missing = errors.Sum();
        double allowedSum = (0.1 * Tolerance * values.Take(count).Sum()) + (count * Resolution(values));
        return new(excesses.Count(excess => excess > 1), Math.Max(excesses.Max(), missing / allowedSum), missing);
    }

    /// <summary>
    /// Whether a whole block of equal values lies above the edge. A block finds no more copies of a value than it has
    /// columns, so there may be others.
    /// </summary>
    public bool IsSaturated(double[] values, int block, double epsilon)
    {
        double edge = Edge(values);
        return Enumerable.Range(0, Math.Max(0, Deliverable(values) - block)).Any(i =>
            values[i + block - 1] > edge
            && values[i] - values[i + block - 1] <= (1e-5 * values[i]) + (4 * epsilon * values[0]));
    }

    private double Allowed(double[] values, int i) => Math.Max(Tolerance * values[i], Resolution(values));

    /// <summary>
    /// The rounding error of a product: it starts at the scale of what is locked, before it is squared.
    /// </summary>
    private double Resolution(double[] values) =>
        Rounding * Math.Sqrt(Math.Max(Locked, values[0]) * Math.Max(values[0], Rounding * Rounding * Locked));
}
