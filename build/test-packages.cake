using System.IO.Compression;
using System.Text.Json;

// In tests/Consumer/ratings.csv, the first right singular vector v lies in the plane of Alien and Brazil, whose Gram
// matrix is [[32, 12], [12, 9]]. A user who gave Alien 4 scores Brazil 4 v[0] v[1] = 48 / sqrt(23² + 24²).
double BrazilScore => 48 / Math.Sqrt(1105);

Task("test-packages")
    .Description(
        "Runs the main job outside the checkout: from the packages, as Native AOT, from the tool and from a clone.")
    .IsDependentOn("pack")
    .Does(() =>
    {
        // No cache and no registry can hold this version, so only the packages made here can satisfy it.
        string version = $"0.0.0-test.{DateTime.UtcNow.Ticks}";
        DirectoryPath work = System.IO.Directory.CreateTempSubdirectory("sublinear-packages-").FullName;
        string packed = $"-property:Packed={version} -property:RestoreAdditionalProjectSources=\"{work}/feed\"";
        try
        {
            CheckPackageContents();
            Pack($"{work}/feed", $"--no-build -property:PackageVersion={version}");
            string everyLibrary = $"-property:Libraries=\"{string.Join(' ', Packages.Where(name => !IsTool(name)))}\"";
            Consume(work, "package", "build", $"{packed} {everyLibrary}", NativeLibrariesIn(PackageNamed("Sublinear")));
            Consume(
                work, "aot", "publish", $"{packed} -property:PublishAot=true", [HostLibrary.GetFilename().FullPath]);
            ConsumeTools(work, version);
            ConsumeWithMkl(work, version, packed);
            ConsumeEmulated(work, packed);
            ConsumeClone(work);
        }
        finally
        {
            string cache = Output("dotnet", "nuget locals global-packages --list").Last().Split(": ", 2)[1].Trim();
            var cached = GetDirectories($"{cache.TrimEnd('/', '\\')}/sublinear*/{version}");
            DeleteDirectories([work, .. cached], new() { Recursive = true, Force = true });
        }
    });

FilePath HostLibrary => GetFiles("artifacts/native/host/out/*sublinear_native.{so,dylib,dll}").Single();

string Executable(string path) => IsRunningOnWindows() ? $"{path}.exe" : path;

void Expect(bool condition, string fault)
{
    if (!condition)
    {
        throw new CakeException(fault);
    }
}

IEnumerable<string> Packages => PackedProjects.Select(project => project.GetFilenameWithoutExtension().FullPath);

bool IsTool(string name) => EntriesOf(PackageNamed(name)).Any(entry => entry.EndsWith("/DotnetToolSettings.xml"));

string PackageNamed(string name) => GetFiles($"{PackageFolder}/{name}.*.nupkg")
    .Single(package => char.IsDigit(package.GetFilename().FullPath[name.Length + 1])).FullPath;

string[] EntriesOf(string package)
{
    using ZipArchive archive = ZipFile.OpenRead(package);
    return [.. archive.Entries.Select(entry => entry.FullName).Order()];
}

string[] NativeLibrariesIn(string package) =>
    [.. EntriesOf(package).Where(entry => entry.Contains("sublinear_native"))];

void CheckPackageContents()
{
    string[] libraries = NativeLibrariesIn(PackageNamed("Sublinear"));
    foreach (string preset in PackedPresets())
    {
        FilePath built = GetFiles($"artifacts/native/{preset}/out/*sublinear_native.{{so,dylib,dll}}").Single();
        using ZipArchive archive = ZipFile.OpenRead(PackageNamed("Sublinear"));
        using MemoryStream packed = new();
        archive.GetEntry($"runtimes/{preset}/native/{built.GetFilename()}")?.Open().CopyTo(packed);
        Expect(
            packed.ToArray().SequenceEqual(System.IO.File.ReadAllBytes(built.FullPath)),
            $"Sublinear does not hold the library of the preset {preset}.");
    }

    Expect(
        libraries.All(entry => entry.StartsWith("runtimes/"))
            && libraries.CountBy(entry => entry.Split('/')[1]).All(rid => rid.Value == 1),
        $"Sublinear must hold one native library for each platform, and holds {string.Join(", ", libraries)}.");
    foreach (string name in Packages)
    {
        string package = PackageNamed(name);
        string[] entries = [.. EntriesOf(package), .. EntriesOf(System.IO.Path.ChangeExtension(package, "snupkg"))];
        string[] wanted = ["README.md", $"/{name}.dll", $"/{name}.xml", $"/{name}.pdb"];
        Expect(
            wanted.All(file => entries.Any(entry => entry.EndsWith(file))),
            $"{name} lacks one of {string.Join(", ", wanted)}.");

        string[] expected = name switch
        {
            "Sublinear" => libraries,
            _ when IsTool(name) => [.. libraries.Select(entry => $"tools/net10.0/any/{entry}")],
            _ => [],
        };
        Expect(
            NativeLibrariesIn(package).SequenceEqual(expected),
            $"{name} holds {string.Join(", ", NativeLibrariesIn(package))}.");
    }
}

// Builds a copy of the consumer, checks which native libraries it got and what it answers, and returns what it printed.
string[] Consume(
    DirectoryPath work, string name, string command, string options, string[] libraries, string emulator = null)
{
    DirectoryPath folder = work.Combine(name);
    DirectoryPath output = folder.Combine("out");
    CopyDirectory("tests/Consumer", folder);
    string destination = command == "publish" ? "PublishDir" : "OutDir";
    Run("dotnet", $"{command} \"{folder}\" --configuration Release -property:{destination}=\"{output}/\" {options}");

    string[] found =
        [.. GetFiles($"{output}/**/*sublinear_native*").Select(file => output.GetRelativePath(file).FullPath).Order()];
    Expect(found.SequenceEqual(libraries), $"The {name} app got these native libraries: {string.Join(", ", found)}.");

    string program = $"{output}/Consumer" + (FileExists($"{output}/Consumer.exe") ? ".exe" : "");
    string arguments = $"\"{folder}/ratings.csv\" \"{folder}/data\"";
    string[] lines =
        emulator is null ? Output(program, arguments) : Output("env", $"{emulator} \"{program}\" {arguments}");
    string answer = FormattableString.Invariant($"Brazil {BrazilScore:F6}");
    Expect(
        lines.Take(2).SequenceEqual([$"library {answer}", $"hosted {answer}"]),
        $"The {name} app printed: {string.Join("; ", lines)}");
    Information($"The {name} app is right: {string.Join("; ", lines)}");
    return lines;
}

// The app with .NET's own runtime for another platform.
void ConsumeEmulated(DirectoryPath work, string packed)
{
    const string ArmRoot = "/usr/aarch64-linux-gnu";
    bool hasArm = IsInstalled("qemu-aarch64") && FileExists($"{ArmRoot}/lib/libstdc++.so.6");
    (string Platform, bool CanRun, string Emulator)[] platforms =
    [
        ("linux-arm64", hasArm, $"qemu-aarch64 -L {ArmRoot}"),
        ("win-x64", IsInstalled("wine"), "WINEDEBUG=-all wine"),
    ];
    foreach ((string platform, bool canRun, string emulator) in platforms)
    {
        string library = NativeLibrariesIn(PackageNamed("Sublinear")).SingleOrDefault(each => each.Contains(platform));
        if (library is null || !canRun)
        {
            Warning($"The {platform} app is skipped: the package lacks that platform, or this machine its emulator.");
            continue;
        }

        string options = $"{packed} --runtime {platform} --self-contained";
        Consume(work, platform, "publish", options, [library.Split('/')[^1]], emulator);
    }
}

void ConsumeClone(DirectoryPath work)
{
    string url = new Uri(MakeAbsolute(Directory(".")).FullPath).AbsoluteUri;
    Run("git", $"clone --quiet --depth 1 \"{url}\" \"{work}/checkout\"");

    // If the compiler is cached, this lets the cache know the same sources in another place.
    Environment.SetEnvironmentVariable("CCACHE_BASEDIR", $"{work}/checkout");

    // The analyzers have seen these sources when they were packed.
    string options = $"-property:Clone=\"{work}/checkout\" -property:RunAnalyzers=false";
    Consume(work, "clone", "build", options, [HostLibrary.GetFilename().FullPath]);
}

// Every tool must install and start, and the main one must answer.
void ConsumeTools(DirectoryPath work, string version)
{
    foreach (string name in Packages.Where(IsTool))
    {
        Run(
            "dotnet",
            $"tool install {name} --version {version} --source \"{work}/feed\" --tool-path \"{work}/tool\"");
    }

    foreach (FilePath tool in GetFiles($"{work}/tool/*"))
    {
        Expect(Output(tool.FullPath, "--help").Length > 0, $"{tool.GetFilename()} printed no help.");
    }

    string arguments = $"recommend \"{work}/package/ratings.csv\" --user bob --rank 1 --top 1 --json";
    string json = string.Concat(Output(Executable($"{work}/tool/sublinear"), arguments));
    JsonElement best = JsonDocument.Parse(json).RootElement.GetProperty("items")[0];
    Expect(
        best.GetProperty("id").GetString() == "Brazil"
            && Math.Abs(best.GetProperty("score").GetDouble() - BrazilScore) < 1e-6,
        $"The tool printed: {json}");
    Information($"The tool is right: {best}");
}

// The package is laid out as MKL.NET's runtime packages are, and holds as much of the real MKL as it takes to load.
void ConsumeWithMkl(DirectoryPath work, string version, string packed)
{
    if (Mkl("The app with an MKL package is skipped") is not { } mkl)
    {
        return;
    }

    using (ZipArchive package = ZipFile.Open($"{work}/feed/Sublinear.TestMkl.{version}.nupkg", ZipArchiveMode.Create))
    {
        void Add(string file, string name) =>
            package.CreateEntryFromFile(file, $"runtimes/linux-x64/native/{name}", CompressionLevel.NoCompression);
        Add(mkl, "libmkl_rt.so");
        foreach (string part in new[] { "core", "intel_lp64", "intel_thread", "def" })
        {
            Add(mkl.Replace("mkl_rt", $"mkl_{part}"), $"libmkl_{part}.so.3");
        }

        Add(mkl.Replace("libmkl_rt.so.3", "libiomp5.so"), "libiomp5.so");
        using StreamWriter manifest = new(package.CreateEntry("Sublinear.TestMkl.nuspec").Open());
        manifest.Write($"""
            <package><metadata>
              <id>Sublinear.TestMkl</id><version>{version}</version>
              <authors>Sublinear</authors><description>A test.</description>
            </metadata></package>
            """);
    }

    Expect(
        string.IsNullOrEmpty(EnvironmentVariable("SUBLINEAR_LAPACK")),
        "SUBLINEAR_LAPACK is set, which would hide the package's effect.");
    string[] lines = Consume(
        work, "mkl", "build", $"{packed} -property:WithMkl=true", NativeLibrariesIn(PackageNamed("Sublinear")));
    Expect(lines.Contains("lapack mkl"), "The app with the MKL package did not get MKL.");
}
