namespace Sublinear.Matrices;

/// <summary>Small steps on arrays of numbers.</summary>
internal static class Vectors
{
    public static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    /// <summary>How many of some descending singular values or eigenvalues exceed this share of the first.</summary>
    public static int NumericalRank(this double[] values, double share) =>
        values.Count(value => value > share * values[0]);
}
