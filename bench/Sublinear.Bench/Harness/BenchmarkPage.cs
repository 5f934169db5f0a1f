using System.Diagnostics;

namespace Sublinear.Bench.Harness;

/// <summary>Runs suites, each in a process of its own, and puts their sections in the page.</summary>
internal static class BenchmarkPage
{
    private const string Introduction = """
        # Benchmarks

        `./build.sh bench` writes this page, and prints [further suites](../bench/README.md). Compare rows of one table
        only, since a shared machine's speed drifts by a third between runs. A time is the best of several runs, but a
        slow peer runs once. Memory is how far the first run raised the process's resident size.

        An SVD's accuracy is its *share of the optimum*: the squared norm that it captures, over the most that its rank
        can. *The large matrix* is synthetic ratings, 1,000,000 × 100,000 with 29,650,822 nonzeros. Brackets name the
        machine, the kernels and the LAPACK.
        """;

    /// <summary>
    /// A suite that is not run, is skipped or fails keeps the section that it has. Returns an exit status.
    /// </summary>
    public static int Update(string path, Suite[] suites, string[] names)
    {
        Dictionary<string, string> sections = (File.Exists(path) ? File.ReadAllText(path) : "").Split("\n## ").Skip(1)
            .ToDictionary(section => section[..section.IndexOf('\n')], section => $"## {section}");
        bool failed = false;
        foreach (Suite suite in suites.Where(suite => names.Length == 0 ? suite.IsDefault : names.Contains(suite.Name)))
        {
            using Process process = Process.Start(
                new ProcessStartInfo(Environment.ProcessPath!, [suite.Name]) { RedirectStandardOutput = true })!;
            string section = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            Console.Write(section);
            failed |= process.ExitCode is not (0 or Suite.Skipped);
            if (process.ExitCode == 0 && suite.IsOnPage)
            {
                sections[suite.Title] = section;
                IEnumerable<string> kept = suites.Where(each => each.IsOnPage)
                    .Select(each => sections.GetValueOrDefault(each.Title)?.TrimEnd()).OfType<string>();
                File.WriteAllText(path, string.Join("\n\n", kept.Prepend(Introduction)) + "\n");
            }
        }

        if (File.Exists(path)
            && File.ReadAllText(path).Contains("## Truncated SVD of real matrices", StringComparison.Ordinal))
        {
            Peer.Output("chart.py", path, Path.ChangeExtension(path, ".svg"));
        }

        return failed ? 1 : 0;
    }
}
