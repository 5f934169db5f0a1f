using System.Globalization;
using System.Text.Json;

namespace Sublinear.Cli.Tests;

public sealed class TrainingCommandTests : CommandTest
{
    private const string Tastes = "user,item\nann,a\nann,b\n=bob,a\n=bob,b\n=bob,\"c,1\"\ncat,x\ncat,y\ndan,x\n";

    [Theory]
    [InlineData("filter")]
    [InlineData("projection", "--rank", "3")]
    [InlineData("filter", "--method", "filter", "--rank", "3")]
    [InlineData("filter", "--tune", "--values", "log")]
    public void AStoredModelIsDescribedAndAnswersAsAFreshOne(string method, params string[] options)
    {
        JsonElement trained = Json(["train", SampleRatings, "--out", PathOf("m"), .. options]), info = Json("info", PathOf("m"));
        Assert.Equal(method, trained.GetProperty("method").GetString());
        Assert.All(["method", "rank", "items"], key => Assert.Equal($"{trained.GetProperty(key)}", $"{info.GetProperty(key)}"));
        Assert.Equal(
            $"{Json(["recommend", SampleRatings, "--user", "ada", .. options]).GetProperty("items")}",
            $"{Json("recommend", SampleRatings, "--user", "ada", "--model", PathOf("m")).GetProperty("items")}");
    }

    [Fact]
    public void WhatRecommendSavesIsStillAnSvdModel()
    {
        Assert.Equal("filter", Json("recommend", SampleRatings, "--user", "ada", "--save", PathOf("m")).GetProperty("method").GetString());
        int rank = Json("svd", SampleRatings, "--model", PathOf("m")).GetProperty("rank").GetInt32();
        string Items(params string[] options) => $"{Json(["recommend", SampleRatings, "--user", "ada", .. options]).GetProperty("items")}";
        Assert.Equal(Items("--draw"), Items("--draw", "--model", PathOf("m")));
        Assert.Equal(Items("--rank", $"{rank}"), Items("--rank", $"{rank}", "--model", PathOf("m")));
    }

    [Fact]
    public void TheExportHasEveryUserAndStartsNoFormula()
    {
        Json("recommend", Write("r.csv", Tastes), "--all", "--top", "1", "--out", PathOf("lists.csv"));
        string[] lines = File.ReadAllLines(PathOf("lists.csv"));
        Assert.Equal("user,item,rank,score", lines[0]);
        Assert.Equal(["ann", "'=bob", "cat", "dan"], lines.Skip(1).Select(line => line.Split(',')[0]));
        Assert.StartsWith("ann,\"c,1\",1,", lines[1], StringComparison.Ordinal);
        Assert.StartsWith("dan,y,1,", lines[4], StringComparison.Ordinal);
    }

    [Fact]
    public void AnExplanationNamesTheUsersOwnItems()
    {
        JsonElement best = Json("recommend", Write("r.csv", Tastes), "--user", "ann", "--explain").GetProperty("items")[0];
        Assert.Equal("c,1", best.GetProperty("id").GetString());
        Assert.Equal(["a", "b"], best.GetProperty("because").EnumerateArray().Select(item => $"{item.GetProperty("id")}").Order());
    }

    [Fact]
    public void EvaluateAgreesWithTheExportedLists()
    {
        string[] lines = [.. File.ReadLines(SampleRatings).Where(line => !line.StartsWith('#'))];
        string training = Write("train.csv", string.Join('\n', lines.Where((_, i) => i % 5 != 1)));
        string[] hidden = [.. lines.Where((_, i) => i % 5 == 1).Reverse()];
        JsonElement found = Json("evaluate", training, "--test", Write("test.csv", string.Join('\n', [lines[0], .. hidden])), "--top", "5");

        Json("recommend", training, "--all", "--top", "5", "--out", PathOf("lists.csv"));
        HashSet<(string, string)> listed = [.. File.ReadLines(PathOf("lists.csv"))
            .Select(line => line.Split(',')).Select(cells => (cells[0], cells[1].Trim('"')))];
        double recall = hidden.Select(line => line.Split(',')).GroupBy(cells => cells[0])
            .Average(user => user.Average(cells => listed.Contains((cells[0], cells[1])) ? 1.0 : 0));
        Assert.Equal(recall, found.GetProperty("recall").GetDouble(), 1e-12);
        Assert.InRange(found.GetProperty("popularity").GetProperty("recall").GetDouble(), 0.01, recall / 2);
    }

    [Fact]
    public void TestRatingsThatNoListCanHoldAreCountedAsMisses()
    {
        string test = Write("test.csv", "user,item\nann,a\nann,new\nann,\"c,1\"\n");
        JsonElement found = Json("evaluate", Write("r.csv", Tastes), "--test", test);
        Assert.Equal(1 / 3.0, found.GetProperty("recall").GetDouble(), 1e-12);
        Assert.Contains("1 are in the training file too, and 1", $"{found.GetProperty("warnings")}", StringComparison.Ordinal);
    }

    [Fact]
    public void ASplitByTimeHidesTheLatest()
    {
        // Everybody's latest item is their own, so no model can find it; a random split hides shared ones.
        string log = Write("log.csv", "user,item,timestamp\n" + string.Concat(
            from user in Enumerable.Range(0, 30)
            from step in Enumerable.Range(0, 5)
            select string.Create(CultureInfo.InvariantCulture, $"u{user},{(step == 0 ? $"own{user}" : $"i{step}")},{1_600_000_009 - step}\n")));
        Assert.InRange(Json("evaluate", log, "--split", "time", "--top", "1").GetProperty("recall").GetDouble(), 0, 0.04);
        Assert.InRange(Json("evaluate", log, "--split", "random", "--top", "1").GetProperty("recall").GetDouble(), 0.5, 1);
    }

    [Theory]
    [InlineData(2, "--user", "recommend")]
    [InlineData(2, "go together", "recommend", "--all")]
    [InlineData(2, "--explain", "recommend", "--all", "--out", "x", "--explain")]
    [InlineData(2, "--draw", "recommend", "--user", "ann", "--draw", "--method", "filter")]
    [InlineData(2, "--tune", "train", "--tune", "--method", "projection")]
    [InlineData(2, "from 1 to 4", "train", "--method", "filter", "--rank", "0")]
    [InlineData(2, "not both", "evaluate", "--test", "x", "--split", "time")]
    [InlineData(1, "--time-column", "evaluate", "--split", "time")]
    public void MistakesAreNamed(int status, string words, string command, params string[] options) =>
        Assert.Contains(words, Fails(status, [command, Write("r.csv", Tastes), .. options]), StringComparison.Ordinal);
}
