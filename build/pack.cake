const string PackageFolder = "artifacts/packages";

Task("pack")
    .Description("Writes the NuGet packages to artifacts/packages. Takes --package-version=VERSION.")
    .Does(() =>
    {
        CleanDirectory(PackageFolder);
        foreach (string preset in PackedPresets())
        {
            BuildPreset(preset, "--target sublinear_native");
            Native("ctest", $"--preset {preset} --tests-regex ^binary- --no-tests=ignore");
        }

        string version = Argument("package-version", "");
        Pack(PackageFolder, version == "" ? "" : $"-property:Version={version}");
        Information($"Packed: {string.Join(", ", NativeLibrariesIn(PackageNamed("Sublinear")))}");
    });

void Pack(string folder, string options)
{
    foreach (FilePath project in GetFiles("src/*/*.csproj"))
    {
        Run("dotnet", $"pack \"{project}\" --configuration Release --output \"{folder}\" {options}");
    }
}

// Those that this machine has the tools for, and any built before, which must not be older than the bindings.
string[] PackedPresets()
{
    string[] linux = HasOldGlibc() ? ["linux-x64", "linux-musl-x64", "linux-arm64"] : [];
    IEnumerable<string> built = GetFiles("artifacts/native/{linux,osx,win}-*/CMakeCache.txt")
        .Select(cache => cache.GetDirectory().GetDirectoryName());
    return [.. linux.Append("win-x64").Union(built).Where(CanBuild)];
}
