using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Recommendation.Filtering;

/// <summary>The ratings as a filter learns from them.</summary>
/// <param name="Scale">How values became weights.</param>
/// <param name="Degrees">Di: the sum of each item's weights.</param>
/// <param name="Normalized">N = Du^-a R Di^-b, whose stored entries are all positive.</param>
internal sealed record Interactions(ValueScale Scale, double[] Degrees, CsrMatrix Normalized)
{
    // A crawler or a shared account links every item to every other, and costs the square of its length. It is told
    // by having this many times the ratings of the users at the 95th percentile.
    private const int HugeFactor = 20;
    private const int LeastHuge = 200;

    public static Interactions Of(CsrMatrix ratings, FilterParameters parameters)
    {
        var scale = ValueScale.Of(ratings, parameters.Values);
        CsrMatrix kept = Ordinary(ratings);
        double[] values = kept.Values.ToArray(), degrees = new double[kept.Columns];
        ReadOnlySpan<int> items = kept.Indices.Span;
        for (int p = 0; p < values.Length; p++)
        {
            degrees[items[p]] += values[p] = scale.Weight(values[p]);
        }

        double[] byItem = Array.ConvertAll(degrees, degree => Math.Pow(degree, -parameters.ItemExponent));
        for (int user = 0, p = 0; user < kept.Rows; user++)
        {
            int end = (int)kept.Offsets.Span[user + 1];
            double byUser = Math.Pow(TensorPrimitives.Sum<double>(values.AsSpan(p..end)), -parameters.UserExponent);
            for (; p < end; p++)
            {
                values[p] *= byUser * byItem[items[p]];
            }
        }

        return new(scale, degrees, CsrMatrix.Trusted(kept.Columns, kept.Offsets, kept.Indices, values));
    }

    /// <summary>The positive ratings of users who are not huge.</summary>
    private static CsrMatrix Ordinary(CsrMatrix ratings)
    {
        int[] lengths = [.. Enumerable.Range(0, ratings.Rows).Select(user => ratings.RowIndices(user).Length)];
        int[] sorted = [.. lengths.Where(length => length > 0).DefaultIfEmpty().Order()];
        long most = Math.Max(LeastHuge, (long)HugeFactor * sorted[(int)(0.95 * (sorted.Length - 1))]);
        double[] values = ratings.Values.ToArray();
        foreach (int user in Enumerable.Range(0, lengths.Length).Where(user => lengths[user] > most))
        {
            values.AsSpan((int)ratings.Offsets.Span[user], lengths[user]).Clear();
        }

        return Array.TrueForAll(values, value => value > 0) ? ratings : ratings.Where(at => values[at] > 0);
    }
}
