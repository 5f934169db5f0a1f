using System.Runtime.InteropServices;
using Sublinear.IO;

namespace Sublinear.Cli;

/// <summary>Stops a command on Ctrl-C, and holds its output files back so that it leaves all of them or none.</summary>
internal sealed class Interruption : IDisposable
{
    // A call into LAPACK or a read from a pipe cannot be cancelled, so a command gets only this long to stop by itself.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _cancellation = new();
    private readonly List<PosixSignalRegistration> _signals = [];
    private readonly Stack<AtomicFile> _files = [];
    private readonly Lock _changing = new();

    public CancellationToken Token => _cancellation.Token;

    public static Interruption OnSignals()
    {
        Interruption interruption = new();
        foreach (PosixSignal signal in
            (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP])
        {
            interruption._signals.Add(PosixSignalRegistration.Create(signal, _ => interruption.Stop()));
        }

        return interruption;
    }

    public void Cancel() => _cancellation.Cancel();

    /// <summary>Starts a file that appears only at <see cref="Commit"/>.</summary>
    public AtomicFile Stage(string path)
    {
        Token.ThrowIfCancellationRequested();
        AtomicFile file = new(path);
        lock (_changing)
        {
            _files.Push(file);
        }

        return file;
    }

    /// <summary>Puts every staged file in place. Once that has begun, a signal waits for its end.</summary>
    public void Commit()
    {
        lock (_changing)
        {
            Token.ThrowIfCancellationRequested();
            AtomicFile.CommitAll([.. _files.Reverse()]);
        }
    }

    /// <summary>Removes the staged files that were not committed.</summary>
    public void Discard()
    {
        lock (_changing)
        {
            while (_files.TryPop(out AtomicFile? file))
            {
                file.Dispose();
            }
        }
    }

    public void Dispose()
    {
        _signals.ForEach(signal => signal.Dispose());
        _cancellation.Dispose();
    }

    // Runs on a thread of its own. If the process is still there when it returns, the signal ends it.
    private void Stop()
    {
        Cancel();
        Thread.Sleep(Grace);
        Discard();
    }
}
