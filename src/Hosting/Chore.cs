using System.Runtime;
using Sublinear.Interop;

namespace Sublinear.Hosting;

/// <summary>
/// Work that runs on request, one run at a time, off the thread pool. Requests that wait share one run.
/// </summary>
internal sealed class Chore(string name, Action<CancellationToken> work) : IDisposable
{
    private const long LeastGarbageBytes = 64 << 20;

    // Such a thread gets a tenth of a core that another wants, which is enough to leave a lock or reach a collection.
    private const int Niceness = 10;

    private readonly Lock _state = new();
    private readonly CancellationTokenSource _stop = new();
    private TaskCompletionSource<Exception?>? _next;
    private Thread? _thread;
    private volatile Exception? _failure;

    /// <summary>Whether its thread has a low priority.</summary>
    public bool YieldsToQueries { get; init; }

    /// <summary>Why the last run failed, if it did.</summary>
    public Exception? Failure => _failure;

    /// <summary>Ends with a run that begins after this call, and gives its failure, if any. It never faults.</summary>
    public Task<Exception?> Request()
    {
        lock (_state)
        {
            if (_stop.IsCancellationRequested)
            {
                return Task.FromResult<Exception?>(new OperationCanceledException("The host has stopped."));
            }

            _next ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            if (_thread is null)
            {
                _thread = new(Run) { Name = name, IsBackground = true };
                _thread.UnsafeStart();
            }

            return _next.Task;
        }
    }

    /// <summary>Cancels the work, and waits for it to end.</summary>
    public void Dispose()
    {
        Thread? running;
        lock (_state)
        {
            _stop.Cancel();
            running = _thread;
        }

        running?.Join();
        _stop.Dispose();
    }

    /// <summary>
    /// A run's copies of the matrix are dead when it ends, and the collector would let gigabytes of them pile up. It is
    /// prompted only if it can work in the background, and if the garbage is a fair share of the
    /// heap that it must mark.
    /// </summary>
    private static void Release(long allocatedBytes)
    {
        if (GCSettings.LatencyMode == GCLatencyMode.Interactive
            && allocatedBytes > Math.Max(LeastGarbageBytes, GC.GetTotalMemory(forceFullCollection: false) / 16))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }
    }

    private static void LowerPriority()
    {
        // On Linux the runtime's setting does nothing. If the system refuses too, the work is merely less polite.
        Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        _ = OperatingSystem.IsLinux() ? Posix.SetNiceness(Niceness) : 0;
    }

    private void Run()
    {
        if (YieldsToQueries)
        {
            LowerPriority();
        }

        while (TakeRequest() is { } request)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                work(_stop.Token);
                _failure = null;
            }
            catch (Exception failure)
            {
                _failure = failure;
            }

            request.SetResult(_failure);
            Release(GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    private TaskCompletionSource<Exception?>? TakeRequest()
    {
        lock (_state)
        {
            (TaskCompletionSource<Exception?>? request, _next) = (_next, null);
            _thread = request is null ? null : _thread;
            return request;
        }
    }
}
