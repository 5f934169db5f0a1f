using System.Numerics;

namespace Sublinear.Matrices;

/// <summary>Sums parts on several threads and adds them in order, so that the bits are those of one thread.</summary>
internal static class OrderedSum
{
    public const int MostParts = 16;

    /// <summary>A power of two, of no more parts than are worth their cost.</summary>
    public static int Parts(long worthwhile) => 1 << BitOperations.Log2((uint)Math.Clamp(worthwhile, 1, MostParts));

    /// <summary>How many blocks <see cref="Run"/> needs beside the total.</summary>
    public static int Spares(int parts, Job job) => Math.Min(job.Threads, parts - 1);

    /// <param name="parts">How many parts there are. It must not depend on the threads.</param>
    /// <param name="total">Receives the first part, and then the sum.</param>
    /// <param name="spares">Room for the other parts.</param>
    /// <param name="setToPart">Overwrites a block with the part of this number.</param>
    /// <param name="addToTotal">Adds blocks to the total, one after another.</param>
    /// <param name="job">The job.</param>
    public static void Run<T>(int parts, T total, T[] spares, Action<T, int> setToPart, Action<T[]> addToTotal, Job job)
    {
        int wave = Math.Min(parts, job.Threads);
        for (int first = 0; first < parts; first += wave)
        {
            T[] sums = first == 0 ? [total, .. spares[..(wave - 1)]] : spares[..Math.Min(wave, parts - first)];
            job.For(sums.Length, slot => setToPart(sums[slot], first + slot));
            addToTotal(first == 0 ? sums[1..] : sums);
        }
    }
}
