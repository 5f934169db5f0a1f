using System.Diagnostics;

namespace Sublinear.Tests.Support;

/// <summary>Other programs that tests run. A test that lacks one is skipped, so it must be skippable.</summary>
internal static class Programs
{
    public static bool IsInstalled(string name) => FolderOf(name) is not null;

    public static string? FolderOf(string name) => Environment.GetEnvironmentVariable("PATH")!
        .Split(Path.PathSeparator).FirstOrDefault(folder => File.Exists(Path.Combine(folder, name)));

    /// <summary>The start of a command under which a system call fails, on one path or on all.</summary>
    /// <param name="call">Such as <c>fsync</c>.</param>
    /// <param name="fault">Such as <c>error=EIO:when=2</c>.</param>
    /// <param name="path">The only file or folder that it fails on.</param>
    public static string[] Failing(string call, string fault, string? path = null)
    {
        Skip.IfNot(IsInstalled("strace"), "strace is not installed.");
        string[] only = path is null ? [] : [$"--trace-path={path}"];
        return ["strace", "-f", "--seccomp-bpf", "-o/dev/null", $"--trace={call}", $"--inject={call}:{fault}", .. only];
    }

    /// <summary>Runs a command to its end.</summary>
    public static (int Status, string Error) Run(params string[] command)
    {
        using Process process =
            Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true })!;
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, error);
    }
}
