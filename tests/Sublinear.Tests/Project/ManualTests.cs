using System.Text.RegularExpressions;

namespace Sublinear.Tests.Project;

public partial class ManualTests
{
    private static string[] Manual => Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md");

    private static string[] Pages =>
    [
        .. Directory.GetFiles(Repository.Root, "*.md"), .. Manual, Path.Combine(Repository.Root, "bench", "README.md"),
    ];

    private static string[] Tests { get; } =
    [
        .. Directory.GetDirectories(Path.Combine(Repository.Root, "tests"), "Examples", SearchOption.AllDirectories)
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs")).Select(File.ReadAllText),
    ];

    [Fact]
    public void EveryCSharpExampleIsRunByATest()
    {
        string[] examples = [.. Pages.SelectMany(Examples)];
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.NotEmpty(TestsOf(example)));
    }

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/getting-started.md")]
    public void WholeProgramsImportAllThatTheirTestsDo(string page) => Assert.All(
        Examples(Path.Combine(Repository.Root, page)),
        program => Assert.Contains(TestsOf(program), test => Imports(test).SequenceEqual(Imports(program))));

    // A link to a folder does not count, since the site has no page for one.
    [Fact]
    public void EveryLinkLeadsToAFileAndItsHeading() => Assert.All(
        Pages,
        page => Assert.All(
            Links(page),
            link => Assert.True(
                File.Exists(link.File) && (link.Anchor == "" || Anchors(link.File).Contains(link.Anchor)),
                $"{Path.GetFileName(page)} links to {link.File}#{link.Anchor}")));

    [Fact]
    public void TheReadmeLeadsToEveryPage() =>
        Assert.Empty(Manual.Except(Links(Path.Combine(Repository.Root, "README.md")).Select(link => link.File)));

    private static IEnumerable<(string File, string Anchor)> Links(string page) =>
        from link in RelativeLink().Matches(Prose(page))
        let file = link.Groups["file"].Value
        select (file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups["anchor"].Value);

    /// <summary>The names that GitHub and docfx give a page's headings.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        from heading in Heading().Matches(Prose(page))
        select Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant();

    private static string Prose(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    private static IEnumerable<string> Examples(string page) =>
        CSharpBlock().Matches(File.ReadAllText(page)).Select(block => block.Groups[1].Value);

    private static IEnumerable<string> TestsOf(string example) =>
        Tests.Where(test => Statements(test).Contains(Statements(example), StringComparison.Ordinal));

    private static IEnumerable<string> Imports(string code) => Lines(code).Where(line => Import().IsMatch(line));

    private static string Statements(string code) =>
        string.Join('\n', Lines(code).Where(line => !Import().IsMatch(line)));

    private static string[] Lines(string code) =>
        code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex Import();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
