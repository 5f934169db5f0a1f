using System.Text.Json;

namespace Sublinear.Cli.Tests;

public sealed class ClassifyCommandTests : CommandTest
{
    private string Training =>
        Write(
            "train.csv", "x,y,kind\n0,0,cat\n2,1,cat\n1,2,cat\n5,5,dog\n7,6,dog\n6,7,dog\n9,0,eel\n8,1,eel\n9,2,eel\n");

    [Theory]
    [InlineData("svm")]
    [InlineData("centroid")]
    [InlineData("lda")]
    public void ScoresATestFileWhoseColumnsAndClassesComeInAnotherOrder(string method)
    {
        string test = Write("test.csv", "kind,y,x\neel,1,9\ndog,6,6\ncat,1,1\nfox,0,0\n");

        JsonElement json = Json(
            "classify", Training, "--target", "kind", "--test", test, "--method", method, "--out", PathOf("out.txt"));

        Assert.Equal(0.75, json.GetProperty("accuracy").GetDouble());
        Assert.Contains("1 rows have a class", json.GetProperty("warnings").ToString(), StringComparison.Ordinal);
        Assert.Equal(["eel", "dog", "cat", "cat"], File.ReadAllLines(PathOf("out.txt")));
    }

    [Theory]
    [InlineData("svm")]
    [InlineData("centroid")]
    [InlineData("lda")]
    public void AColumnInTinyUnitsStillCounts(string method)
    {
        string file = Write("units.csv", "x,y,kind\n0,1e-9,a\n9,2e-9,a\n4,1e-9,a\n1,8e-9,b\n10,9e-9,b\n5,8e-9,b\n");

        JsonElement json = Json("classify", file, "--target", "kind", "--method", method);

        Assert.Equal((1, true), (json.GetProperty("accuracy").GetDouble(), json.GetProperty("converged").GetBoolean()));
    }

    [Fact]
    public void UnitsCanBeKept()
    {
        string file = Write("units.csv", "x,y,kind\n0,0,a\n90,0,a\n10,1,b\n100,1,b\n");

        JsonElement json = Json("classify", file, "--target", "kind", "--method", "centroid", "--keep-units");

        Assert.Equal(0.5, json.GetProperty("accuracy").GetDouble());
    }

    [Fact]
    public void TooFewRowsGetAWarning()
    {
        string file = Write(
            "noise.csv", $"x,kind\n{string.Concat(Enumerable.Range(0, 500).Select(i => $"{i * i % 17},{i % 2}\n"))}");

        JsonElement json = Json("classify", file, "--target", "kind", "--rows", "40");

        Assert.False(json.GetProperty("converged").GetBoolean());
        Assert.Contains("Raise --rows", json.GetProperty("warnings").ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void AStoredModelLabelsRowsThatHaveNoClasses()
    {
        Assert.Matches(
            @"dog\s+3\s+3\s+3", Run("classify", Training, "--target", "kind", "--save", PathOf("model")).Output);

        JsonElement json = Json(
            "classify", Write("new.csv", "y,x\n7,6\n0,1\n"), "--model", PathOf("model"), "--out", PathOf("out.txt"));

        Assert.Equal(JsonValueKind.Null, json.GetProperty("accuracy").ValueKind);
        Assert.Equal(["dog", "cat"], File.ReadAllLines(PathOf("out.txt")));
    }

    [Theory]
    [InlineData("+1 1:1\n-1 2:1\n", "+1 0:5 1:1\n-1 2:1 7:3\n")]
    [InlineData("+1 0:1 1:1\n-1 2:1\n", "+1 1:1\n-1 2:1\n")]
    public void LibSvmFilesShareAnIndexBase(string training, string test) =>
        Assert.Equal(
            1, Json("classify", Write("a", training), "--test", Write("b", test)).GetProperty("accuracy").GetDouble());

    [Theory]
    [InlineData(2, "--target", "x,y\n1,2\n3,4\n")]
    [InlineData(1, "whole number", "x,y\n1,2.5\n3,4\n", "--target", "y")]
    [InlineData(1, "labels is 1;", "x,y\n1,2\n3,2\n", "--target", "y")]
    [InlineData(2, "--method", "x,y\n1,2\n3,4\n", "--method", "tree")]
    public void MistakesAreNamed(int status, string cause, string table, params string[] options) =>
        Assert.Contains(
            cause, Fails(status, ["classify", Write("bad.csv", table), .. options]), StringComparison.Ordinal);
}
