using System.Diagnostics;

namespace Sublinear.Cluster;

/// <summary>A server that this process started. What it prints goes to <c>cluster.log</c>.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(2);
    private static readonly Lock Logging = new();

    private readonly Process _process;
    private readonly ProcessStartInfo? _stop;

    private ChildProcess(ProcessStartInfo command, ProcessStartInfo? stop) =>
        (_process, _stop) = (Start(command), stop);

    public bool IsRunning => !_process.HasExited;

    /// <summary>Starts a server, and waits until it prints a sign of being ready.</summary>
    /// <param name="command">The server.</param>
    /// <param name="folder">Where the log is.</param>
    /// <param name="sign">Part of a line.</param>
    /// <param name="stop">What ends it. The default is <c>kill -9</c>.</param>
    public static async Task<ChildProcess> StartAsync(
        ProcessStartInfo command, string folder, string sign, ProcessStartInfo? stop = null)
    {
        ChildProcess child = new(command, stop);
        try
        {
            await child.WaitFor(sign, Path.Combine(folder, "cluster.log")).WaitAsync(StartTimeout);
            return child;
        }
        catch
        {
            child.Dispose();
            throw;
        }
    }

    /// <summary>Runs a command that prints little, to its end.</summary>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static void Run(ProcessStartInfo command)
    {
        using Process process = Start(command);
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{command.FileName} failed: {errors}");
        }
    }

    public void Dispose()
    {
        if (_stop is not null && IsRunning)
        {
            using Process stopping = Start(_stop);
            stopping.WaitForExit();
        }

        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private static Process Start(ProcessStartInfo command)
    {
        command.RedirectStandardInput = command.RedirectStandardOutput = command.RedirectStandardError = true;
        return Process.Start(command)!;
    }

    private Task WaitFor(string sign, string log)
    {
        TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
        int id = _process.Id;
        _process.OutputDataReceived += Receive;
        _process.ErrorDataReceived += Receive;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        return ready.Task;

        void Receive(object sender, DataReceivedEventArgs line)
        {
            if (line.Data is null)
            {
                ready.TrySetException(new InvalidOperationException($"Process {id} ended too soon; see {log}."));
                return;
            }

            lock (Logging)
            {
                File.AppendAllText(log, $"{id}: {line.Data}\n");
            }

            if (line.Data.Contains(sign, StringComparison.Ordinal))
            {
                ready.TrySetResult();
            }
        }
    }
}
