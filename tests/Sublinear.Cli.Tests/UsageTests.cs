using System.Text.Json;

namespace Sublinear.Cli.Tests;

public sealed class UsageTests : CommandTest
{
    [Theory]
    [InlineData("frobnicate", "'frobnicate' is not a command")]
    [InlineData("svd", "Required argument")]
    [InlineData("svd a.csv --rank many", "--rank takes a whole number, not 'many'")]
    [InlineData("svd a.csv --rank", "--rank")]
    [InlineData("svd a.csv --rank 1 --rank 2", "--rank")]
    [InlineData("svd a.csv --method best", "one of auto, sample")]
    [InlineData("svd a.csv --method exact --rows 5", "takes no --rows")]
    [InlineData("svd a.csv --method auto --columns 5", "takes no --columns")]
    [InlineData("svd a.csv --tolerance 0,5", "between 0 and 1")]
    [InlineData("svd a.csv --tolerance NaN", "between 0 and 1")]
    [InlineData("svd a.csv --threads 0", "--threads")]
    [InlineData("svd a.csv --format xls", "ratings")]
    [InlineData("svd a.csv --out --json", "--out")]
    [InlineData("info --jsno", "--jsno")]
    [InlineData("recommend a.csv", "--user")]
    public void BadUsageEndsWithStatusTwoBeforeAnyFileIsRead(string line, string expected) =>
        Assert.Contains(expected, Fails(2, line.Split(' ')), StringComparison.Ordinal);

    [Fact]
    public void NoArgumentsShowTheHelpAsAnError() => Assert.Contains("Examples:", Fails(2), StringComparison.Ordinal);

    [Fact]
    public void EveryCommandHasHelpWhoseExamplesParse()
    {
        var root = Program.Root(serve: (_, _) => { });
        foreach (CliCommand command in root.Subcommands.Cast<CliCommand>())
        {
            Outcome help = Run(command.Name, "--help");
            Assert.Equal(0, help.Status);
            Assert.Contains(
                $"  sublinear {command.Name} ", help.Output.Split("Examples:")[1], StringComparison.Ordinal);
            Assert.All(command.Examples, example => Assert.Empty(root.Parse(example).Errors));
            Assert.All(
                ["--seed", "--threads", "--format", "--json"],
                name => Assert.Contains(name, help.Output, StringComparison.Ordinal));
        }
    }

    [Fact]
    public void TheVersionIsPrinted() => Assert.Matches(@"^\d+\.\d+", Run("--version").Output);

    [Fact]
    public void AFileThatCannotBeReadIsBadInput()
    {
        Assert.Contains("absent.csv", Fails(1, "info", PathOf("absent.csv"), "--json"), StringComparison.Ordinal);
        Assert.Contains("absent.csv", Fails(1, "info", PathOf("nowhere/absent.csv")), StringComparison.Ordinal);
        Assert.Contains("folder", Fails(1, "info", Folder), StringComparison.Ordinal);
        Assert.StartsWith("error: ", Fails(1, "svd", Write("empty.csv", "")), StringComparison.Ordinal);
    }

    [Fact]
    public void InfoNamesThePlatformAndMeasuresAFile()
    {
        Assert.Equal(Platform.Kernels, Json("info").GetProperty("kernels").GetString());
        JsonElement info = Json(
            "info", Write("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 5 2\n1 1 3\n2 4 -4\n"));
        Assert.Equal(Platform.Lapack, info.GetProperty("lapack").GetString());
        Assert.Equal(
            [2, 5, 2, 5],
            ((string[])["rows", "columns", "nonzeros", "frobeniusNorm"])
                .Select(key => info.GetProperty(key).GetDouble()));
        Assert.Equal(["load", "compute"], info.GetProperty("seconds").EnumerateObject().Select(member => member.Name));
    }

    [Fact]
    public void WarningsGoToStandardErrorAndIntoTheJson()
    {
        Outcome outcome = Run("info", Write("twice.csv", "user,item,rating\na,x,1\na,x,2\nb,y,3\n"), "--json");
        string warning =
            Assert.Single(JsonElement.Parse(outcome.Output).GetProperty("warnings").EnumerateArray()).GetString()!;
        Assert.Equal(
            ["Columns: user = user, item = item, rating = rating.", $"warning: {warning}"],
            outcome.Error.TrimEnd().Split(Environment.NewLine));
    }
}
