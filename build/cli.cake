const string CliFolder = "artifacts/cli";

string Cli => $"{CliFolder}/sublinear{(IsRunningOnWindows() ? ".exe" : "")}";

// The analyzers belong to the build target. Here they would only keep a user waiting.
const string Lean =
    "-property:RunAnalyzers=false -property:PublishDocumentationFile=false "
    + "-property:PublishReferencesDocumentationFiles=false";

Task("cli")
    .Description(
        "Builds the command-line tool, artifacts/cli/sublinear, and its server. "
        + "With --aot=false the tool runs on the .NET runtime.")
    .Does(() =>
    {
        // Compiled ahead of time, the tool starts in milliseconds. That takes a compiler package that not every
        // platform has. It is built in folders of its own, or it would replace the ordinary build that the tests use.
        const string AheadOfTime = "-property:PublishAot=true -property:ArtifactsPivots=aot";
        if (!(Argument("aot", true) && Publish(AheadOfTime)) && !Publish(""))
        {
            throw new CakeException("The command-line tool did not build.");
        }

        Run("dotnet", $"publish src/Server --configuration Release --output {CliFolder}/server {Lean}");
    });

Task("demo")
    .Description("Builds the tool, recommends films from the bundled synthetic ratings, and evaluates that model.")
    .IsDependentOn("cli")
    .Does(() =>
    {
        string[] commands = ["info {0}", "svd {0} --rank 8", "recommend {0} --user ada --explain", "evaluate {0}"];
        foreach (string arguments in commands)
        {
            string line = string.Format(arguments, "samples/data/ratings.csv");
            Information($"\n$ {Cli} {line}");
            Run(MakeAbsolute(File(Cli)).FullPath, line);
        }
    });

bool Publish(string options)
{
    CleanDirectory(CliFolder);
    if (StartProcess("dotnet", $"publish src/Cli --configuration Release --output {CliFolder} {Lean} {options}") != 0)
    {
        Warning($"dotnet publish {options} failed.");
        return false;
    }

    // The assembly cannot be named sublinear, which differs from the library's name only in case.
    MoveFile($"{CliFolder}/Sublinear.Cli{System.IO.Path.GetExtension(Cli)}", Cli);
    return true;
}
