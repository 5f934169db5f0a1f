using System.Runtime.InteropServices;

namespace Sublinear.Lapack;

/// <summary>
/// Chooses the LAPACK: the one that <c>SUBLINEAR_LAPACK</c> names, or the first of MKL, OpenBLAS and managed.
/// </summary>
internal static class LapackProvider
{
    private const string Variable = "SUBLINEAR_LAPACK";

    // Up to this m n², waking a library's own threads, which then spin beside the job's, costs more than it saves.
    private const double SmallWork = 200 * 200 * 200;

    private static readonly string? Wanted = Environment.GetEnvironmentVariable(Variable);
    private static readonly Lazy<ILapack> Chosen = new(() => Choose(Wanted));
    private static readonly ManagedLapack Embedded = new();

    public static ILapack Current => Chosen.Value;

    private static string[] MklNames => MklInstallation.Candidates(Environment.GetEnvironmentVariable("CONDA_PREFIX"));

    private static string[] OpenBlasNames =>
        OperatingSystem.IsWindows() ? ["libopenblas.dll", "openblas.dll"]
        : OperatingSystem.IsMacOS() ? ["libopenblas.dylib"]
        : ["libopenblas.so.0", "libopenblas.so"];

    /// <summary>
    /// The provider for an m × n matrix. Small ones go to the embedded provider, unless another was named.
    /// </summary>
    public static ILapack For(int m, int n) =>
        string.IsNullOrWhiteSpace(Wanted) && (double)m * n * n <= SmallWork ? Embedded : Current;

    public static ILapack Choose(string? wanted)
    {
        List<string> failures = [];
        ILapack? found = wanted?.Trim().ToLowerInvariant() switch
        {
            null or "" => Load([.. MklNames, .. OpenBlasNames], failures) ?? (ILapack)Embedded,
            "managed" => Embedded,
            "mkl" => Load(MklNames, failures),
            "openblas" => Load(OpenBlasNames, failures),
            _ => Load([wanted], failures),
        };
        return found ?? throw new DllNotFoundException(
            $"{Variable} is '{wanted}', which cannot be had. It takes mkl, openblas, managed or a library's path.\n"
            + string.Join('\n', failures));
    }

    private static NativeLapack? Load(string[] names, List<string> failures)
    {
        foreach (string name in names)
        {
            try
            {
                // This overload also looks where runtime packages deploy, and its error lists every path tried.
                nint library = NativeLibrary.Load(name, typeof(LapackProvider).Assembly, null);
                MklInstallation.Prepare(library);
                return new NativeLapack(library);
            }
            catch (Exception failure) when (failure is TypeLoadException or BadImageFormatException)
            {
                failures.Add($"{name}: {failure.Message.Trim()}");
            }
        }

        return null;
    }
}
