namespace Sublinear.Recommendation.Filtering;

/// <summary>
/// An item with a weight that is not negative, packed so that the larger number is the better: the heavier or, of equal
/// weights, the lower item.
/// </summary>
internal static class Ranked
{
    public static long Pack(int item, float weight) =>
        ((long)BitConverter.SingleToInt32Bits(weight) << 32) | (uint)~item;

    public static int Item(long packed) => ~(int)packed;

    public static float Weight(long packed) => BitConverter.Int32BitsToSingle((int)(packed >> 32));

    /// <summary>
    /// Moves the best of distinct items to the front, in linear time and no stated order, and returns them.
    /// </summary>
    public static Span<long> Best(Span<long> all, int count)
    {
        // Quickselect. Whether an item beats the pivot cannot be predicted, so the partition does not branch on it.
        for (int low = 0, high = all.Length; low < count && count < high;)
        {
            Span<long> part = all[low..high];
            long first = part[part.Length / 4], second = part[part.Length / 2], third = part[^((part.Length / 4) + 1)];
            long pivot = Math.Max(Math.Min(first, second), Math.Min(Math.Max(first, second), third));
            int better = 0;
            for (int p = 0; p < part.Length; p++)
            {
                long entry = part[p];
                (part[p], part[better]) = (part[better], entry);
                better += entry > pivot ? 1 : 0;
            }

            if (low + better >= count)
            {
                high = low + better;
            }
            else
            {
                (part[better + part[better..].IndexOf(pivot)], part[better]) = (part[better], pivot);
                low += better + 1;
            }
        }

        return all[..Math.Min(count, all.Length)];
    }
}
