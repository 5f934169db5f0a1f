using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Sublinear.Lapack;

/// <summary>MKL's dispatcher loads its siblings at the first call, and ends the process if one is missing.</summary>
internal static class MklInstallation
{
    private const int SequentialLayer = 1;

    // One library of each group must be there.
    private static readonly string[][] Siblings =
    [
        ["mkl_core"],
        ["mkl_intel_thread", "mkl_sequential", "mkl_gnu_thread", "mkl_tbb_thread"],
        ["mkl_def", "mkl_mc3", "mkl_avx2", "mkl_avx512"],
        .. OperatingSystem.IsWindows() ? (string[][])[] : [["mkl_intel_lp64", "mkl_gf_lp64"]],
    ];

    /// <summary>The dispatcher's names on the system's path, then its files in a conda environment, if any.</summary>
    public static string[] Candidates(string? condaPrefix)
    {
        string[] names = Array.ConvertAll(["", ".3", ".2", ".1"], version =>
            OperatingSystem.IsWindows() ? $"mkl_rt{version}.dll"
            : OperatingSystem.IsMacOS() ? $"libmkl_rt{version}.dylib"
            : $"libmkl_rt.so{version}");
        string libraries = OperatingSystem.IsWindows() ? Path.Combine("Library", "bin") : "lib";
        return string.IsNullOrEmpty(condaPrefix)
            ? names
            : [.. names, .. names.Select(name => Path.Combine(condaPrefix, libraries, name))];
    }

    /// <summary>
    /// Makes a library, loaded but not yet called, safe to call if it is MKL's dispatcher: without the runtime that
    /// its threads need, it is told to use none.
    /// </summary>
    /// <exception cref="DllNotFoundException">The dispatcher lacks a library that it cannot do without.</exception>
    public static unsafe void Prepare(nint library)
    {
        // Only the dispatcher chooses layers. A statically linked MKL needs no siblings.
        if (!NativeLibrary.TryGetExport(library, "MKL_Set_Threading_Layer", out nint setLayer))
        {
            return;
        }

        string? integers = Environment.GetEnvironmentVariable("MKL_INTERFACE_LAYER");
        if (integers?.Contains("ILP64", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new DllNotFoundException("MKL_INTERFACE_LAYER asks for 64-bit integers, not 32-bit ones.");
        }

        using var process = Process.GetCurrentProcess();
        string? path = process.Modules.Cast<ProcessModule>()
            .LastOrDefault(module => module.ModuleName.Contains("mkl_rt", StringComparison.Ordinal))?.FileName;
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return;
        }

        string? missing = Missing(folder);
        if (missing is null
            && MissingForThreads(folder, Environment.GetEnvironmentVariable("MKL_THREADING_LAYER")) is { } threads)
        {
            var choose = (delegate* unmanaged<int, int>)setLayer;
            missing = Holds(folder, "mkl_sequential") && choose(SequentialLayer) == SequentialLayer ? null : threads;
        }

        if (missing is not null)
        {
            throw new DllNotFoundException($"{path} needs the library {missing} beside it.");
        }
    }

    /// <summary>The first library that MKL needs and the folder lacks.</summary>
    public static string? Missing(string folder) =>
        Siblings.FirstOrDefault(group => !group.Any(name => Holds(folder, name)))?[0];

    /// <summary>What a threading layer needs and cannot have: its own library, or the runtime of its threads.</summary>
    public static string? MissingForThreads(string folder, string? layer)
    {
        (string sibling, string? runtime) = layer?.ToUpperInvariant() switch
        {
            "SEQUENTIAL" => ("mkl_sequential", null),
            "GNU" => ("mkl_gnu_thread", "libgomp.so.1"),
            "TBB" => ("mkl_tbb_thread", ForSystem("tbb12.dll", "libtbb.12.dylib", "libtbb.so.12")),
            _ => ("mkl_intel_thread", ForSystem("libiomp5md.dll", "libiomp5.dylib", "libiomp5.so")),
        };
        bool loads = runtime is null
            || NativeLibrary.TryLoad(Path.Combine(folder, runtime), out _) || NativeLibrary.TryLoad(runtime, out _);
        return !Holds(folder, sibling) ? sibling : loads ? null : runtime;
    }

    private static string ForSystem(string windows, string macOS, string linux) =>
        OperatingSystem.IsWindows() ? windows : OperatingSystem.IsMacOS() ? macOS : linux;

    private static bool Holds(string folder, string name) => Directory.EnumerateFiles(folder, $"*{name}.*").Any();
}
