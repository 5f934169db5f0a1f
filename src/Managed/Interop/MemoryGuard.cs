using System.Diagnostics;

namespace Sublinear.Interop;

/// <summary>What memory there is, in bytes.</summary>
/// <param name="SystemFree">What the machine and the container have free.</param>
/// <param name="HeapLimit">The most that the managed heap may hold.</param>
/// <param name="HeapUsed">What it holds, with garbage.</param>
/// <param name="HeapIdle">What it has taken from the system and does not use.</param>
internal sealed record MemoryState(double SystemFree, double HeapLimit, double HeapUsed, double HeapIdle)
{
    // The rest is for what is too small to be checked, and for other threads.
    private const double Share = 0.8;

    public bool IsHeapTheLimit => HeapLimit - HeapUsed < SystemFree + HeapIdle;

    /// <summary>As it would be if the whole heap were garbage, and had been collected.</summary>
    public MemoryState Emptied => this with { HeapUsed = 0, HeapIdle = HeapIdle + HeapUsed };

    /// <summary>As it would be if the heap gave back what it does not use.</summary>
    public MemoryState Trimmed => this with { SystemFree = SystemFree + HeapIdle, HeapIdle = 0 };

    public double Room(bool isNative) =>
        Share * Math.Max(0, isNative ? SystemFree : Math.Min(HeapLimit - HeapUsed, SystemFree + HeapIdle));
}

/// <summary>Refuses memory that is not likely to be there.</summary>
/// <remarks>
/// The operating system grants more than it has, and kills the process when the memory is used, so a failed allocation
/// cannot be relied on. A request that is refused must not stop other threads, since a caller may repeat it at will.
/// </remarks>
internal class MemoryGuard
{
    private static readonly TimeSpan ReadingLifetime = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestCollection = TimeSpan.FromSeconds(30);

    private readonly SystemMemory _system = new();
    private volatile Reading? _last;

    public static MemoryGuard Shared { get; } = new();

    /// <exception cref="InsufficientMemoryException">There is not this much more. The message names the limit.</exception>
    public void Require(double bytes, bool isNative, string what)
    {
        // Readers ask for each line, and measuring reads several files.
        if (_last is { } last && Stopwatch.GetElapsedTime(last.Time) < ReadingLifetime && Fits(last.State))
        {
            return;
        }

        MemoryState state = Read();
        if (!Fits(state) && Fits(state.Emptied.Trimmed))
        {
            CollectInBackground();
            state = Read();
        }

        if (!Fits(state) && Fits(state.Trimmed))
        {
            // This blocks, but only for a request that it lets through.
            TrimHeap();
            state = state.Trimmed;
        }

        if (!Fits(state))
        {
            string limit = !isNative && state.IsHeapTheLimit
                ? $"under the .NET heap limit of {state.HeapLimit / 1e6:N0} MB"
                : "from the machine or its container";
            throw new InsufficientMemoryException(
                $"{what} needs {bytes / 1e6:N0} MB of memory, and about {state.Room(isNative) / 1e6:N0} MB can be had "
                + $"{limit}.");
        }

        bool Fits(MemoryState candidate) => bytes <= candidate.Room(isNative);
    }

    /// <summary>Makes the next request measure anew.</summary>
    public void Forget() => _last = null;

    protected virtual MemoryState Measure()
    {
        GCMemoryInfo heap = GC.GetGCMemoryInfo();
        long used = GC.GetTotalMemory(forceFullCollection: false);
        long resident = Math.Min(heap.TotalCommittedBytes, Environment.WorkingSet);
        return new(_system.FreeBytes(), heap.TotalAvailableMemoryBytes, used, Math.Max(0, resident - used));
    }

    /// <summary>Holds up only this thread, unless the process has turned concurrent collection off.</summary>
    protected virtual void CollectInBackground()
    {
        (long before, long start) = (LastFullCollection(), Stopwatch.GetTimestamp());
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        while (LastFullCollection() == before && Stopwatch.GetElapsedTime(start) < LongestCollection)
        {
            Thread.Sleep(1);
        }

        static long LastFullCollection() =>
            Math.Max(GC.GetGCMemoryInfo(GCKind.Background).Index, GC.GetGCMemoryInfo(GCKind.FullBlocking).Index);
    }

    protected virtual void TrimHeap() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    private MemoryState Read() => (_last = new(Measure(), Stopwatch.GetTimestamp())).State;

    private sealed record Reading(MemoryState State, long Time);
}
