using System.Text.Json;

namespace Sublinear.Cli.Tests;

public sealed class SchattenCommandTests : CommandTest
{
    // Large rows, then 40,000 that take turns along two axes: the window's singular values are 300 and 400.
    [Theory]
    [InlineData("1", false, "gram")]
    [InlineData("2", false, "frobenius")]
    [InlineData("6", false, "gram")]
    [InlineData("1", true, "gram")]
    [InlineData("8", true, "gram")]
    [InlineData("4", true, "sketch")]
    public void OnlyTheLastWindowCounts(string p, bool libSvm, string method)
    {
        string[] kinds = libSvm ? ["0 1:3000 2:1\n", "0 1:3\n0 2:4\n"] : ["3000.5,0.5,1.5,0\n", "3,0,0,0\n0,4,0,0\n"];
        string path = Write(
            "rows.txt", string.Concat(Enumerable.Repeat(kinds[0], 30_000).Concat(Enumerable.Repeat(kinds[1], 20_000))));

        JsonElement json = Json("schatten", path, "--p", p, "--window", "20000", "--epsilon", "0.1");

        double order = p[0] - '0';
        double exact = Math.Pow(Math.Pow(300, order) + Math.Pow(400, order), 1 / order);
        Assert.Equal(exact, json.GetProperty("norm").GetDouble(), 0.1 * exact);
        Assert.Equal((70_000, method), (json.GetProperty("rows").GetInt32(), json.GetProperty("method").GetString()));
        Assert.InRange(json.GetProperty("memoryBytes").GetInt64(), 1, 2_000_000);
        Assert.InRange(json.GetProperty("relativeError").GetDouble(), 0, 0.1);
    }

    [SkippableFact]
    public void TheDefaultIsTheFrobeniusNormOfAllRows() =>
        Assert.Equal(
            Math.Sqrt(1_000_932),
            Json("schatten", Repository.Data("kos/docword.kos.txt")).GetProperty("norm").GetDouble(), 1e-9);

    [Fact]
    public void AKnownWidthMakesLibSvmExact()
    {
        string path = Write("rows.svm", "1 1:3 2:4\n");
        Assert.Contains("gram", Run("schatten", path, "--p", "6", "--columns", "2").Output);
        Assert.Contains("outside", Fails(1, "schatten", path, "--columns", "1"));
    }

    [Fact]
    public void ABadRowIsNamed() =>
        Assert.Contains("Line 3", Fails(1, "schatten", Write("rows.csv", "a,b,c,d\n1,2,3,4\n1,,3,4\n")));

    [Theory]
    [InlineData("above 0", "--p", "0")]
    [InlineData("from 1", "--window", "0")]
    [InlineData("even p", "--p", "3", "--method", "sketch")]
    public void AMistakenOptionIsBadUsage(string words, params string[] options) =>
        Assert.Contains(words, Fails(2, ["schatten", SampleRatings, .. options]));
}
