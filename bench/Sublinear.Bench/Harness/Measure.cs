using System.Diagnostics;
using System.Globalization;

namespace Sublinear.Bench.Harness;

/// <summary>A timed computation, and what it returned.</summary>
internal sealed record Measurement<T>(double Seconds, long? Bytes, T Result)
{
    public Row Row(string name, string accuracy) => new(name, Seconds, Bytes, accuracy);
}

/// <summary>Times a computation as peers/harness.py does.</summary>
internal static class Measure
{
    private const long MostGarbageBytes = 200 << 20;

    /// <summary>The value that this share of the others are below.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    /// <summary>
    /// Runs once for the peak memory, then up to <paramref name="runs"/> more times while <paramref name="seconds"/>
    /// last, and keeps the best time.
    /// </summary>
    public static Measurement<T> Best<T>(Func<T> run, int runs = 9, double seconds = 3)
    {
        long? before = ResetPeak();
        long allocated = GC.GetTotalAllocatedBytes();
        (double best, T result) = Once(run);
        bool leavesGarbage = GC.GetTotalAllocatedBytes() - allocated > MostGarbageBytes;
        long? bytes = Status("VmHWM") - before;
        double spent = best;
        for (int i = 0; i < runs && spent < seconds; i++)
        {
            // Python gives a dead array back to the system at once. Left to pile up, ours would put each run on pages
            // that the machine has never used, which a virtual one is slow to supply.
            if (leavesGarbage)
            {
                Release();
            }

            (double time, result) = Once(run);
            best = Math.Min(best, time);
            spent += time;
        }

        return new(best, bytes, result);
    }

    /// <summary>The resident bytes of this process after a full collection, on Linux.</summary>
    public static long? Resident()
    {
        Release();
        return Status("VmRSS");
    }

    private static void Release() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    public static (double Seconds, T Result) Once<T>(Func<T> run)
    {
        long start = Stopwatch.GetTimestamp();
        T result = run();
        return (Stopwatch.GetElapsedTime(start).TotalSeconds, result);
    }

    private static long? ResetPeak()
    {
        long? resident = Resident();
        if (OperatingSystem.IsLinux())
        {
            File.WriteAllText("/proc/self/clear_refs", "5");
        }

        return resident;
    }

    private static long? Status(string key) => OperatingSystem.IsLinux()
        ? 1024 * long.Parse(
            File.ReadLines("/proc/self/status")
                .First(line => line.StartsWith(key, StringComparison.Ordinal))[(key.Length + 1)..^2],
            CultureInfo.InvariantCulture)
        : null;
}
