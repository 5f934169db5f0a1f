// Each run leaves its results in artifacts/test-results, where .ci/run counts them.
void Test(string name, string what, params (string Name, string Value)[] environment) => Run(
    "dotnet",
    $"test {what} --configuration Release --no-build -maxcpucount:1 --logger trx --results-directory "
    + $"artifacts/test-results/{name}",
    environment);

// Repeats the library's tests on one LAPACK, less slow ones to which that makes no difference.
void TestLapack(string name, string lapack)
{
    string[] skipped = ["IO", "Packages", "FilterTests", "HardSpectrumTests", "LayerTests"];
    if (!HasEnvironmentVariable("SUBLINEAR_KERNELS"))
    {
        // These use the kernels, but no LAPACK.
        skipped = [.. skipped, "MatrixTests", "SampleQueryTests", "SketchTests", "SmoothHistogramTests"];
    }

    string filter = string.Join('&', skipped.Select(part => $"FullyQualifiedName!~.{part}."));
    Test(name, $"tests/Sublinear.Tests --filter {filter}", ("SUBLINEAR_LAPACK", lapack));
}

Task("test")
    .Description("Runs every .NET test.")
    .IsDependentOn("build")
    .Does(() => Test("all", "Interop.sln"));

Task("test-mkl")
    .Description("Runs the library's tests on the real MKL, which it installs with micromamba (Linux x64).")
    .IsDependentOn("build")
    .Does(() =>
    {
        if (Mkl("The tests on MKL are skipped") is { } mkl)
        {
            TestLapack("mkl", mkl);
        }
    });

Task("test-openblas")
    .Description("Runs the library's tests on the installed OpenBLAS.")
    .IsDependentOn("build")
    .Does(() => TestLapack("openblas", "openblas"));

Task("test-embedded")
    .Description("Runs the library's tests on the embedded LAPACK.")
    .IsDependentOn("build")
    .Does(() => TestLapack("embedded", "managed"));
