using System.Text.RegularExpressions;

// docfx works in this folder, with a tool manifest of its own so that no other target restores it.
const string SiteSource = "artifacts/docs-source";

Task("docs")
    .Description("Builds the manual and the API reference as a site, at artifacts/docs/index.html.")
    .Does(() =>
    {
        CleanDirectory("artifacts/docs");
        CleanDirectory(SiteSource);
        CopyDirectory("build/docs", SiteSource);
        StageManual();
        foreach (FilePath api in GetFiles("src/*/PublicAPI.Shipped.txt"))
        {
            Run("dotnet", $"publish \"{api.GetDirectory()}\" --configuration Release --output {SiteSource}/lib");
        }

        DotNetTool($"{SiteSource}/docfx.json", "tool", "restore");
        DotNetTool($"{SiteSource}/docfx.json", "docfx", "docfx.json --warningsAsErrors");
    });

// Copies the README as the home page, with every file that it leads to, and makes its table of pages the contents.
void StageManual()
{
    Stage("README.md");
    MoveFile($"{SiteSource}/README.md", $"{SiteSource}/index.md");
    string table = System.IO.File.ReadAllText("README.md").Split("\n## Manual\n")[1];
    IEnumerable<string> contents =
        from row in Regex.Matches(table, @"^\| ([^|]+) \| (\[.*) \|$", RegexOptions.Multiline)
        from line in Regex.Matches(row.Groups[2].Value, @"\[(.)([^\]]*)\]\(docs/([^)]+)\)")
            .Select(link => $"## [{link.Groups[1].Value.ToUpperInvariant()}{link.Groups[2]}]({link.Groups[3]})")
            .Prepend($"# {row.Groups[1]}")
        select line;
    System.IO.File.WriteAllLines($"{SiteSource}/docs/toc.md", contents);
}

void Stage(FilePath file)
{
    FilePath copy = $"{SiteSource}/{file}";
    if (FileExists(copy))
    {
        return;
    }

    EnsureDirectoryExists(copy.GetDirectory());
    CopyFile(file, copy);
    if (file.GetExtension() == ".md")
    {
        foreach (Match link in Regex.Matches(System.IO.File.ReadAllText(file.FullPath), @"\]\(([\w./-]+)[#)]"))
        {
            Stage(file.GetDirectory().CombineWithFilePath(link.Groups[1].Value).Collapse());
        }
    }
}
