namespace Sublinear.Bench.Harness;

/// <summary>Measurements of one subject, printed as a section of Markdown.</summary>
internal abstract class Suite
{
    /// <summary>The exit status of a suite whose data is not there.</summary>
    public const int Skipped = 77;

    /// <summary>The word that selects it.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    /// <summary>What is measured and how, in a few sentences.</summary>
    public abstract string Method { get; }

    /// <summary>Its place in a run, and on the page. Suites that share a number go by name.</summary>
    public virtual int Order => 100;

    /// <summary>
    /// Whether docs/benchmarks.md holds it. That page is for figures that back the README or help a user choose.
    /// </summary>
    public virtual bool IsOnPage => false;

    /// <summary>Whether it runs when no suite is named.</summary>
    public virtual bool IsDefault => true;

    public static Suite[] FindAll() =>
    [
        .. typeof(Suite).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Suite)) && !type.IsAbstract)
            .Select(type => (Suite)Activator.CreateInstance(type)!)
            .OrderBy(suite => suite.Order).ThenBy(suite => suite.Name, StringComparer.Ordinal),
    ];

    /// <summary>Runs the suite, prints its section, and returns an exit status.</summary>
    public int Print()
    {
        Console.WriteLine($"## {Title}\n\n{Method}\n\n`./build.sh bench --only={Name}` ({Setting()})\n");
        try
        {
            Run();
            return 0;
        }
        catch (MissingDataException missing)
        {
            Console.Error.WriteLine($"Skipped: {missing.Message}");
            return Skipped;
        }
    }

    protected abstract void Run();

    private static string Setting()
    {
        string processor = (OperatingSystem.IsLinux() ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1].Trim()
                ?? "unknown processor";
        return $"{processor}, {Environment.ProcessorCount} cores, {Platform.Kernels}, {Platform.Lapack}; "
            + Peer.Output("versions.py")[0];
    }
}
