using System.Runtime.ExceptionServices;
using Sublinear.Interop;

namespace Sublinear;

/// <summary>One run of a job: its threads, random numbers, progress and cancellation.</summary>
internal sealed class Job
{
    /// <summary>About how many multiply-adds make a range worth another thread's time.</summary>
    public const long WorkPerRange = 1 << 19;

    private IProgress<JobProgress>? _progress;
    private BufferPool? _pool;

    public Job(
        JobOptions? options = null, IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        _ = Native.KernelSet;
        Threads = options?.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Threads, nameof(JobOptions.Threads));
        Random = new RandomSource(options?.Seed ?? 0);
        Cancellation = cancellation;
        _progress = progress;
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Runs work on the calling thread. It is shared, so nothing may draw from its random source.</summary>
    public static Job Serial => field ??= new(new() { Threads = 1 });

    public int Threads { get; }

    public RandomSource Random { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The same job, whose temporary copies live in a pool. None of them may outlive it.</summary>
    public Job Borrowing(BufferPool pool)
    {
        var borrower = (Job)MemberwiseClone();
        borrower._pool = pool;
        return borrower;
    }

    /// <summary>The same job, for a part whose own stages would only confuse the caller.</summary>
    public Job WithoutProgress()
    {
        var part = (Job)MemberwiseClone();
        part._progress = null;
        return part;
    }

    /// <summary>Uninitialized memory for a temporary copy.</summary>
    public Memory<T> Allocate<T>(long length)
        where T : unmanaged => _pool?.Rent<T>(length) ?? Buffers.Allocate<T>(length);

    /// <summary>Tells the caller how far the job has come, and stops it if it was cancelled.</summary>
    public void Report(string stage, double fraction)
    {
        _progress?.Report(new(stage, Math.Clamp(fraction, 0, 1)));
        Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>
    /// Runs <c>body(0)</c> to <c>body(count - 1)</c>, in any order. An exception comes out unwrapped.
    /// </summary>
    public void For(int count, Action<int> body)
    {
        if (Threads == 1 || count == 1)
        {
            for (int i = 0; i < count; i++)
            {
                Cancellation.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation }, body);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    /// <summary>
    /// Covers [0, count) with calls of <c>body(begin, end)</c>. The ranges depend on <paramref name="work"/>, the
    /// multiply-adds in all, and not on the number of threads.
    /// </summary>
    public void ForRanges(int count, long work, Action<int, int> body)
    {
        int ranges = (int)Math.Min(count, Math.Clamp(work / WorkPerRange, 1, 256));
        For(ranges, range =>
        {
            (int begin, int end) = Part(count, range, ranges);
            body(begin, end);
        });
    }

    /// <summary>One of several equal parts of [0, count).</summary>
    public static (int Begin, int End) Part(int count, int part, int parts) =>
        ((int)((long)count * part / parts), (int)((long)count * (part + 1) / parts));
}
