using System.Xml.Linq;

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

// Every project in src ships as a package.
FilePathCollection PackedProjects => GetFiles("src/*/*.csproj");

// In a solution of their own, the projects are restored and built once, and not again for each that refers to them.
void Pack(string folder, string options)
{
    const string Solution = "artifacts/packages.slnx";
    IEnumerable<XElement> projects = PackedProjects.Select(
        project => new XElement("Project", new XAttribute("Path", project.FullPath)));
    new XElement("Solution", projects).Save(Solution);
    Run("dotnet", $"pack {Solution} --configuration Release --output \"{folder}\" {options}");
}

// Those that this machine has the tools for, and any built before, which must not be older than the bindings.
string[] PackedPresets()
{
    string[] linux = HasOldGlibc() ? ["linux-x64", "linux-musl-x64", "linux-arm64"] : [];
    IEnumerable<string> built = GetFiles("artifacts/native/{linux,osx,win}-*/CMakeCache.txt")
        .Select(cache => cache.GetDirectory().GetDirectoryName());
    return [.. linux.Append("win-x64").Union(built).Where(CanBuild)];
}
