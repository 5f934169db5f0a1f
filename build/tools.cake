using System.Runtime.InteropServices;

// Programs that come from conda-forge. Only the release build, the benchmarks and some checks use them.
bool IsInstalled(string program) => Context.Tools.Resolve(program) is not null;

bool IsLinuxX64 =>
    IsRunningOnLinux() && RuntimeInformation.OSArchitecture == System.Runtime.InteropServices.Architecture.X64;

// Installs packages in a folder of their own, once, and returns it. If it cannot, it says what follows and gives null.
DirectoryPath Conda(string name, string packages, string otherwise, Action<DirectoryPath> finish = null)
{
    DirectoryPath folder = MakeAbsolute(Directory($"artifacts/tools/{name}"));
    string receipt = $"{folder}/installed.txt";
    if (FileExists(receipt) && System.IO.File.ReadAllText(receipt) == packages)
    {
        return folder;
    }

    if (!IsLinuxX64 || !IsInstalled("micromamba"))
    {
        Warning($"{otherwise}: that needs micromamba, on Linux x64.");
        return null;
    }

    EnsureDirectoryDoesNotExist(folder);
    Run("micromamba", $"create --yes --quiet --prefix \"{folder}\" --override-channels -c conda-forge {packages}");
    finish?.Invoke(folder);
    System.IO.File.WriteAllText(receipt, packages);
    return folder;
}

// The path of the real oneMKL, or null.
string Mkl(string otherwise) =>
    Conda("mkl", "mkl=2026.1", otherwise)?.CombineWithFilePath("lib/libmkl_rt.so.3").FullPath;

// Whether the Linux presets build against an old glibc. The x64 compiler is the one that the benchmarks measure.
bool HasOldGlibc() => Conda(
    "compilers",
    "gxx_impl_linux-64=12 sysroot_linux-64=2.17 gxx_impl_linux-aarch64=14 sysroot_linux-aarch64=2.17",
    "No core is built for Linux systems other than this one",
    folder =>
    {
        // These would write the compilers' own folder into every library, as a place to search.
        DeleteFiles($"{folder}/lib/gcc/*/*/specs");

        // CMake keeps the compiler that it found first.
        DeleteDirectories(GetDirectories("artifacts/native/linux-*"), new() { Recursive = true });
    }) is not null;

Task("compilers")
    .Description("Installs the compilers with which the Linux presets build against an old glibc. Needs micromamba.")
    .Does(() => HasOldGlibc());

Task("mkl")
    .Description("Installs the MKL that test-mkl, test-packages and the benchmarks use. Needs micromamba.")
    .Does(() => Mkl("MKL is not installed"));
