using System.Diagnostics;
using System.Runtime.InteropServices;
using Sublinear.Interop;

namespace Sublinear.Cli;

/// <summary>
/// The program that runs <c>serve</c>. It is a tool of its own, so that this one needs no ASP.NET Core.
/// </summary>
internal static class ServerProgram
{
    private const string Command = "sublinear-serve";

    /// <summary>Hands this process over to it, so that signals and the exit status are its own.</summary>
    public static void Run(string[] arguments)
    {
        string program = Candidates().FirstOrDefault(File.Exists) ?? throw new InvalidOperationException(
            $"serve needs {Command}, beside this tool or on the PATH. "
            + "Install the tool package Sublinear.Server, or run ./build.sh cli.");
        if (!OperatingSystem.IsWindows())
        {
            int error = Posix.Replace(program, arguments);
            throw new IOException($"{program} cannot be run: {Marshal.GetPInvokeErrorMessage(error)}.");
        }

        using var server = Process.Start(program, arguments);
        server.WaitForExit();
        Environment.Exit(server.ExitCode);
    }

    private static IEnumerable<string> Candidates()
    {
        string extension = OperatingSystem.IsWindows() ? ".exe" : "";
        string[] path = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        return path.Prepend(Path.GetDirectoryName(Environment.ProcessPath))
            .Where(folder => !string.IsNullOrEmpty(folder))
            .Select(folder => Path.Combine(folder!, Command + extension))
            .Prepend(Path.Combine(AppContext.BaseDirectory, "server", $"Sublinear.Server{extension}"));
    }
}
