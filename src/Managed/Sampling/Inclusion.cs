namespace Sublinear.Sampling;

/// <summary>The chance that a sample holds an index. Series stand in where 1 - x would lose a small x.</summary>
internal static class Inclusion
{
    /// <summary>The logarithm of the chance that one draw misses the index.</summary>
    public static double LogMiss(double chance) =>
        chance < 1e-5 ? -chance * (1 + (chance / 2)) : Math.Log(Math.Max(0, 1 - chance));

    /// <summary>One over the root of the chance of holding it, from the logarithm of that of missing it.</summary>
    public static double Scale(double logMiss) =>
        1 / Math.Sqrt(logMiss > -1e-5 ? -logMiss * (1 + (logMiss / 2)) : 1 - Math.Exp(logMiss));
}
