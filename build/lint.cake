Task("lint")
    .Description(
        "Checks formatting, analyzers, types and that the bindings are fresh. Needs clang-format, clang-tidy and mypy.")
    .IsDependentOn("build") // The analyzers run in the build, where warnings are errors.
    .IsDependentOn("lint-native")
    .Does(() =>
    {
        Bindings("--check");
        Run("dotnet", "format whitespace --folder --verify-no-changes --exclude artifacts");
        Run("mypy", string.Join(' ', Output("git", "ls-files *.py")));
    });
