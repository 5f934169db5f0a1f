// Runs a program from the repository's root, and fails the target if it fails.
void Run(string program, string arguments, params (string Name, string Value)[] environment)
{
    var settings = new ProcessSettings
    {
        Arguments = arguments,
        EnvironmentVariables = environment.ToDictionary(variable => variable.Name, variable => variable.Value),
    };
    int status = StartProcess(program, settings);
    if (status != 0)
    {
        throw new CakeException($"{program} {arguments} ended with status {status}.");
    }
}

// Runs a program and returns the lines that it printed.
string[] Output(string program, string arguments)
{
    int status = StartProcess(
        program, new ProcessSettings { Arguments = arguments, RedirectStandardOutput = true }, out var lines);
    return status == 0
        ? lines.ToArray()
        : throw new CakeException($"{program} {arguments} ended with status {status}.");
}

Task("build")
    .Description("Builds every project, and the native core.")
    .Does(() => Run("dotnet", "build Interop.sln --configuration Release"));

Task("bindings")
    .Description("Generates the C# bindings from the C headers.")
    .Does(() => Bindings(""));

void Bindings(string options) =>
    Run(
        "dotnet",
        "run --project tools/Bindings --configuration Release -- native/include/sublinear_internal.h "
        + $"src/Managed/Interop {options}");
