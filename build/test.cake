// Each run leaves its results in artifacts/test-results, where .ci/run counts them.
void Test(string name, string what, params (string Name, string Value)[] environment) => Run(
    "dotnet",
    $"test {what} --configuration Release --no-build -maxcpucount:1 --logger trx --results-directory "
    + $"artifacts/test-results/{name}",
    environment);

// The library's tests, less the slow ones that do not depend on which LAPACK runs.
const string LibraryTests = "tests/Sublinear.Tests --filter FullyQualifiedName!~Sublinear.Tests.IO."
    + "&FullyQualifiedName!~.FilterTests.&FullyQualifiedName!~.HardSpectrumTests.";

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
            Test("mkl", LibraryTests, ("SUBLINEAR_LAPACK", mkl));
        }
    });

Task("test-openblas")
    .Description("Runs the library's tests on the installed OpenBLAS.")
    .IsDependentOn("build")
    .Does(() => Test("openblas", LibraryTests, ("SUBLINEAR_LAPACK", "openblas")));

Task("test-embedded")
    .Description("Runs the library's tests on the embedded LAPACK.")
    .IsDependentOn("build")
    .Does(() => Test("embedded", LibraryTests, ("SUBLINEAR_LAPACK", "managed")));
