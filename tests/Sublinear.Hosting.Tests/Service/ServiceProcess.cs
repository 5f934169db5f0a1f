using System.Diagnostics;
using System.Text;

namespace Sublinear.Hosting.Tests.Service;

/// <summary>
/// The sample service as a child process, on a free port of loopback. The benchmarks share this file.
/// </summary>
internal sealed class ServiceProcess : IDisposable
{
    private const string Announcement = "Now listening on: ";

    private readonly bool _isWrapped;

    // A full pipe would block the service's log. The pipe ends when the service does, which a wrapper may not wait for.
    private readonly Task _draining;

    private ServiceProcess(Process process, Uri address, bool isWrapped)
    {
        (Process, _isWrapped) = (process, isWrapped);
        _draining = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        Client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
    }

    public Process Process { get; }

    public HttpClient Client { get; }

    /// <summary>Starts the service with settings such as "Sublinear:Rank=2", and waits until it listens.</summary>
    /// <exception cref="InvalidOperationException">It ended instead. The message holds what it printed.</exception>
    public static Task<ServiceProcess> Start(params string[] settings) => StartUnder([], settings);

    /// <summary>Starts the service through a command that runs another, such as env or strace.</summary>
    public static async Task<ServiceProcess> StartUnder(string[] wrapper, params string[] settings)
    {
        DirectoryInfo here = new(AppContext.BaseDirectory);
        string program = Path.Combine(
            here.Parent!.Parent!.FullName, "Sublinear.Service", here.Name, "Sublinear.Service.dll");
        string[] command =
            [.. wrapper, "dotnet", program, "--Urls=http://127.0.0.1:0", .. settings.Select(setting => $"--{setting}")];
        Process process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Split(Announcement) is [_, string address])
            {
                return new(process, new(address), wrapper.Length > 0);
            }
        }

        using (process)
        {
            await process.WaitForExitAsync();
            throw new InvalidOperationException($"The service ended with status {process.ExitCode}. {await errors}");
        }
    }

    public Task<HttpResponseMessage> PostRatings(string json) =>
        Client.PostAsync("/ratings", new StringContent(json, Encoding.UTF8, "application/json"));

    /// <summary>Ends the process with no chance to clean up: SIGKILL, on Unix.</summary>
    public void Kill()
    {
        Process.Kill(entireProcessTree: _isWrapped);
        Process.WaitForExit();
        _draining.Wait();
    }

    public void Dispose()
    {
        Kill();
        Client.Dispose();
        Process.Dispose();
    }
}
