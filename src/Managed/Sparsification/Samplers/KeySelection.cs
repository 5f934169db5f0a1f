using System.Numerics.Tensors;

namespace Sublinear.Sparsification;

/// <summary>Finds an order statistic of millions of keys by counting them in bins and sorting only one bin.</summary>
internal static class KeySelection
{
    // The bits of positive doubles are in the order of their values. This makes 256 bins for each halving.
    private const int DroppedBits = 44;
    private const int Bins = 1 << 13;

    /// <summary>The key with <paramref name="rank"/> smaller ones, or infinity if there are too few.</summary>
    /// <param name="lists">The keys.</param>
    /// <param name="rank">How many keys are to be smaller.</param>
    /// <param name="ceiling">A number above all keys, which may be infinity.</param>
    /// <param name="job">The job.</param>
    public static double At(List<DrawnEntries> lists, long rank, double ceiling, Job job)
    {
        long count = lists.Sum(list => (long)list.Count);
        if (count <= rank)
        {
            return double.PositiveInfinity;
        }

        long top = BitConverter.DoubleToInt64Bits(
            double.IsFinite(ceiling) ? ceiling : lists.Max(list => AbsoluteSums.Largest(list.Keys)));
        long[] sizes = CountBins(lists, top, count, job);
        int bin = Bins - 1;
        for (; rank >= sizes[bin]; bin--)
        {
            rank -= sizes[bin];
        }

        var members = new List<double>[lists.Count];
        job.For(lists.Count, t => members[t] = InBin(lists[t].Keys, top, bin));
        double[] keys = [.. members.SelectMany(part => part)];
        Array.Sort(keys);
        return keys[rank];
    }

    private static int BinOf(double key, long top) =>
        (int)Math.Min((top - BitConverter.DoubleToInt64Bits(key)) >> DroppedBits, Bins - 1);

    private static long[] CountBins(List<DrawnEntries> lists, long top, long count, Job job)
    {
        long[] total = new long[Bins];
        job.ForRanges(lists.Count, count, (begin, end) =>
        {
            long[] sizes = new long[Bins];
            for (int t = begin; t < end; t++)
            {
                foreach (double key in lists[t].Keys)
                {
                    sizes[BinOf(key, top)]++;
                }
            }

            lock (total)
            {
                TensorPrimitives.Add<long>(total, sizes, total);
            }
        });
        return total;
    }

    private static List<double> InBin(ReadOnlySpan<double> keys, long top, int bin)
    {
        List<double> members = [];
        foreach (double key in keys)
        {
            if (BinOf(key, top) == bin)
            {
                members.Add(key);
            }
        }

        return members;
    }
}
