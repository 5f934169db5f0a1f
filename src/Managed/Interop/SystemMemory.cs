using System.Globalization;

namespace Sublinear.Interop;

/// <summary>How much more memory the process can use before the system kills it.</summary>
/// <param name="root">Where <c>proc</c> and <c>sys</c> are.</param>
internal sealed class SystemMemory(string root = "/")
{
    // The share of the machine's memory that the collector regards as a high load, unless it is configured otherwise.
    private const double HighLoad = 0.9;

    private static readonly Version Unified = new("memory.max", "memory.current", "");
    private static readonly Version Legacy = new("memory.limit_in_bytes", "memory.usage_in_bytes", "total_");

    private (string Folder, Version Version)[] Groups => field ??= [.. FindGroups()];

    /// <summary>The least that the machine, and each control group around the process, has free.</summary>
    public double FreeBytes() =>
        Groups.Select(group => FreeIn(group.Folder, group.Version)).Append(FreeOnMachine()).Min() ?? 0;

    private static string[] Lines(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static double? Number(string? text) =>
        ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong number) ? number : null;

    private static double? Field(string[] lines, string name) => Number(lines
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .FirstOrDefault(words => words.Length > 1 && words[0] == name)?[1]);

    /// <summary>Null if the group has no limit. Cached files count as used, but give way on demand.</summary>
    private static double? FreeIn(string group, Version version)
    {
        if (Number(Lines(Path.Combine(group, version.Limit)).FirstOrDefault()) is not (< 1e18 and double limit))
        {
            return null;
        }

        string[] details = Lines(Path.Combine(group, "memory.stat"));
        double? cached =
            Field(details, $"{version.Prefix}active_file") + Field(details, $"{version.Prefix}inactive_file");
        return limit - Number(Lines(Path.Combine(group, version.Usage)).FirstOrDefault()) + (cached ?? 0);
    }

    // Outside Linux there is only the load that the collector saw when it last ran.
    private double? FreeOnMachine()
    {
        GCMemoryInfo seen = GC.GetGCMemoryInfo();
        return (1024 * Field(Lines(Path.Combine(root, "proc/meminfo")), "MemAvailable:"))
            ?? (seen.HighMemoryLoadThresholdBytes / HighLoad) - seen.MemoryLoadBytes;
    }

    /// <summary>The process's group and those above it, as far up as a container lets it see.</summary>
    private IEnumerable<(string, Version)> FindGroups() =>
        from membership in Lines(Path.Combine(root, "proc/self/cgroup")).Select(line => line.Split(':', 3))
        where membership is [_, "", _] || (membership.Length == 3 && membership[1].Split(',').Contains("memory"))
        let isUnified = membership[1] == ""
        from mount in Lines(Path.Combine(root, "proc/self/mountinfo")).Select(line => line.Split(' '))
        where isUnified
            ? mount is [_, _, _, _, _, .., "cgroup2", _, _]
            : mount is [_, _, _, _, _, .., "cgroup", _, string options] && options.Split(',').Contains("memory")
        let steps = Path.GetRelativePath(mount[3], membership[2]).Split('/', '\\').Where(step => step != ".").ToArray()
        where !steps.Contains("..")
        from depth in Enumerable.Range(0, steps.Length + 1)
        select (Path.Join([root, mount[4], .. steps[..depth]]), isUnified ? Unified : Legacy);

    /// <summary>What a version of control groups calls its files and their fields.</summary>
    private sealed record Version(string Limit, string Usage, string Prefix);
}
