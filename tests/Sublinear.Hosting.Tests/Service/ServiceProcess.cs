using System.Diagnostics;
using System.Text;

namespace Sublinear.Hosting.Tests.Service;

/// <summary>
/// The sample service or the serve tool as a child process, on a free port of loopback. The benchmarks share this file.
/// </summary>
internal sealed class ServiceProcess : IDisposable
{
    public const string AnyPort = "http://127.0.0.1:0";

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
    public static Task<ServiceProcess> StartUnder(string[] wrapper, params string[] settings) => Launch(
        [
            .. wrapper, "dotnet", $"{Built("Sublinear.Service")}.dll", $"--Urls={AnyPort}",
            .. settings.Select(setting => $"--{setting}"),
        ],
        isWrapped: wrapper.Length > 0);

    /// <summary>Starts the serve tool with its own arguments.</summary>
    public static Task<ServiceProcess> Serve(params string[] arguments) =>
        Launch(["dotnet", $"{Built("Sublinear.Server")}.dll", "--urls", AnyPort, .. arguments]);

    /// <summary>The path of a project's program, without an extension.</summary>
    public static string Built(string project)
    {
        DirectoryInfo here = new(AppContext.BaseDirectory);
        return Path.Combine(here.Parent!.Parent!.FullName, project, here.Name, project);
    }

    public static async Task<ServiceProcess> Launch(string[] command, bool isWrapped = false)
    {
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
                return new(process, new(address), isWrapped);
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
