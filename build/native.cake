string InParallel => $"--parallel {Environment.ProcessorCount}";

Task("test-native")
    .Description(
        "Builds the C++ tests and runs them on every kernel set. --preset=A,B chooses from native/CMakePresets.json.")
    .DoesForEach(Argument("preset", "linux-x64").Split(','), preset =>
    {
        if (CanBuild(preset))
        {
            var results = MakeAbsolute(File($"artifacts/test-results/native-{preset}.xml"));
            BuildPreset(preset, "");
            Native("ctest", $"--preset {preset} {InParallel} --output-junit \"{results}\"");
        }
    })
    .DeferOnError();

Task("lint-native")
    .Description("Runs clang-format and clang-tidy.")
    .Does(() => BuildPreset("lint", ""));

// CMake's presets are found from the folder that holds them.
void Native(string program, string arguments) => Run("cmake", $"-E chdir native {program} {arguments}");

void BuildPreset(string preset, string options)
{
    Native("cmake", $"--preset {preset}");
    Native("cmake", $"--build --preset {preset} {InParallel} {options}");
}

// Whether the tools that not every machine has are there. If not, it says so.
bool CanBuild(string preset)
{
    string missing = preset switch
    {
        "linux-musl-x64" when !HasOldGlibc() || !IsInstalled("x86_64-linux-musl-gcc") => "micromamba and musl-dev",
        "win-x64" when !IsRunningOnWindows() && !IsInstalled("x86_64-w64-mingw32-g++") => "mingw-w64",
        _ => null,
    };
    if (missing is not null)
    {
        Warning($"{preset} is skipped: it needs {missing}.");
    }

    return missing is null;
}
