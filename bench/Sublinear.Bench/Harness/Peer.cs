using System.Diagnostics;
using System.Text.Json;

namespace Sublinear.Bench.Harness;

/// <summary>Runs the Python scripts in bench/peers, and the tool.</summary>
internal static class Peer
{
    /// <summary>The rows that a script printed with <c>harness.report</c>.</summary>
    public static Row[] Run(string script, params string[] arguments) =>
        [
            .. Output(script, arguments)
                .Select(line => JsonSerializer.Deserialize<Row>(line, JsonSerializerOptions.Web)!),
        ];

    /// <summary>The lines that a script printed.</summary>
    public static string[] Output(string script, params string[] arguments) => Output(Command(script, arguments));

    /// <summary>The lines that a program printed.</summary>
    public static string[] Output(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            : throw new InvalidOperationException(
                $"{start.FileName} {string.Join(' ', start.ArgumentList)} ended with status {process.ExitCode}.");
    }

    /// <summary>How to start the command-line tool, as <c>./build.sh cli</c> builds it.</summary>
    public static ProcessStartInfo Tool(params string[] arguments)
    {
        string tool = Path.Combine(
            DataSets.Root, "artifacts", "cli", OperatingSystem.IsWindows() ? "sublinear.exe" : "sublinear");
        return File.Exists(tool)
            ? new(tool, arguments)
            : throw new MissingDataException("The tool is not built. Run ./build.sh cli.");
    }

    /// <summary>How to start a script, with no setting that would hold its BLAS back.</summary>
    public static ProcessStartInfo Command(string script, params string[] arguments)
    {
        string python = Environment.GetEnvironmentVariable("PYTHON")
            ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
        ProcessStartInfo start = new(
            python, ["-B", Path.Combine(DataSets.Root, "bench", "peers", script), .. arguments]);
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        start.Environment.Remove("OPENBLAS_NUM_THREADS");
        return start;
    }
}
