using Sublinear.Lapack;

namespace Sublinear.Tests.Lapack;

public sealed class MklInstallationTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void MklWithoutItsSiblingsIsNoticed()
    {
        Install("libmkl_core.so.2", "libmkl_sequential.so.2");
        Assert.Equal("mkl_def", MklInstallation.Missing(_folder));
        Install("libmkl_avx2.so.2");
        Assert.Equal(OperatingSystem.IsWindows() ? null : "mkl_intel_lp64", MklInstallation.Missing(_folder));
        Install("libmkl_intel_lp64.so.2");
        Assert.Null(MklInstallation.Missing(_folder));
    }

    [Fact]
    public void EachThreadingLayerNeedsItsOwnLibrary()
    {
        Install("libmkl_sequential.so.3");
        Assert.Null(MklInstallation.MissingForThreads(_folder, "sequential"));
        Assert.Equal("mkl_intel_thread", MklInstallation.MissingForThreads(_folder, null));
        Assert.Equal("mkl_gnu_thread", MklInstallation.MissingForThreads(_folder, "GNU"));
    }

    [SkippableFact]
    public void AnOpenMpRuntimeThatDoesNotLoadIsNoticed()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The file names are Linux's.");
        Skip.If(System.Runtime.InteropServices.NativeLibrary.TryLoad("libiomp5.so", out _), "The system has one.");
        Install("libmkl_intel_thread.so.3", "libiomp5.so");
        Assert.Equal("libiomp5.so", MklInstallation.MissingForThreads(_folder, null));
    }

    [SkippableFact]
    public void TheCurrentVersionIsSoughtOnThePathAndThenInTheCondaEnvironment()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The file names are Linux's.");
        Assert.Equal(
            ["libmkl_rt.so.3", $"{_folder}/lib/libmkl_rt.so.3"],
            MklInstallation.Candidates(_folder).Where(name => name.EndsWith(".3", StringComparison.Ordinal)));
    }

    private void Install(params string[] names) =>
        Array.ForEach(names, name => File.WriteAllText(Path.Combine(_folder, name), ""));
}
