using Sublinear.Matrices;

namespace Sublinear.Recommendation;

/// <summary>Numbers in no meaningful order, which decide whose ratings are hidden, and which of them.</summary>
internal interface ILots
{
    double[] ForUsers(int[] users);

    double[] ForRatings(int user, ReadOnlySpan<int> items);
}

/// <summary>Lots that are drawn in turn from a random source.</summary>
internal sealed class RandomLots(RandomSource random) : ILots
{
    public double[] ForUsers(int[] users) => Draw(users.Length);

    public double[] ForRatings(int user, ReadOnlySpan<int> items) => Draw(items.Length);

    private double[] Draw(int count) => DenseMatrix.Noise(1, count, random).ToArray();
}
