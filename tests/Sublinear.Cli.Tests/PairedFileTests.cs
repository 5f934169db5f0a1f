using System.Text.Json;
using Sublinear.IO;

namespace Sublinear.Cli.Tests;

/// <summary>Rows and columns that must line up between files.</summary>
public sealed class PairedFileTests : CommandTest
{
    [Fact]
    public void StoredModelsKeepTheIndexBaseOfTheirLibSvmFile()
    {
        string training = Write("zero.svm", "1 0:1 1:2\n3 0:2 1:1\n5 0:3 2:4\n2 1:1 2:1\n7 0:5 1:1\n");
        string fourth = Write("one.svm", "2 1:1 2:1\n");

        JsonElement ridge = Json("ridge", training, "--save", PathOf("r"));
        double expected = Numbers(ridge, "coefficients")[1..].Sum() + ridge.GetProperty("intercept").GetDouble();
        Assert.Equal(expected, Numbers(Json("ridge", fourth, "--model", PathOf("r")), "predictions")[0], 1e-12);

        double score = Numbers(Json("leverage", training, "--save", PathOf("l")), "scores")[3];
        Assert.Equal(score, Numbers(Json("leverage", fourth, "--model", PathOf("l")), "scores")[0], 1e-12);
    }

    [Theory]
    [InlineData("svd")]
    [InlineData("ridge")]
    [InlineData("leverage")]
    [InlineData("classify")]
    public void EveryStoredModelRefusesAnIndexBelowItsFirst(string command)
    {
        Json(command, Write("one.svm", "1 1:1 2:2\n2 1:2 2:1\n1 1:3 2:7\n"), "--save", PathOf("m"));
        Assert.Contains("the index 0", Fails(1, command, Write("zero.svm", "1 0:1 1:2\n"), "--model", PathOf("m")));
    }

    [Theory]
    [InlineData("x\n1\nNA\n3\n4\n5\n", "y\n2\n4\n6\nNA\n10\n", "drop")]
    [InlineData("x\n1\n2\n3\n4\n", "y\n2\n4\nNA\n8\n", "zero")]
    [InlineData("id,x\na,1\nb,2\nc,3\n", "id,y\nc,6\na,2\nb,4\n", "drop")]
    public void TargetsStayWithTheirRows(string x, string y, string missing)
    {
        JsonElement json = Json(
            "ridge", Write("x.csv", x), "--rhs", Write("y.csv", y), "--missing", missing, "--lambda", "0");
        Assert.Equal(2, Numbers(json, "coefficients")[0], 1e-12);
    }

    [Fact]
    public void ATargetFileMustHaveEveryNamedRow() => Assert.Contains(
        "no row named 'b'",
        Fails(1, "ridge", Write("x.csv", "id,x\na,1\nb,2\n"), "--rhs", Write("y.csv", "id,y\na,1\nc,2\n")));

    [Fact]
    public void RowsKeepTheirNumbersWhenOthersAreLeftOut()
    {
        string table = Write("t.csv", "x,z\nNA,1\n1.5,1\n1.1,2\n99.5,1\n1.2,1.5\n");
        Assert.Matches(@"\n +4 +0\.99", Run("leverage", table, "--missing", "drop", "--top", "1").Output);
        Assert.Equal([0], Numbers(Json("leverage", table, "--missing", "drop"), "droppedRows"));
    }

    [Fact]
    public void ClassesMayMixNumbersAndTextAndTheTestFileNeedsNone()
    {
        string training = Write("a.csv", "x,c\n1,1\n1.1,1\n5,2\n5.1,2\n9,3+\n9.1,3+\n");
        string test = Write("b.csv", "x\n9.2\nNA\n0.9\n");
        Json(
            "classify", training, "--target", "c", "--test", test, "--method", "centroid", "--missing", "drop", "--out",
            PathOf("o"));
        Assert.Equal(["3+", "", "1"], File.ReadAllLines(PathOf("o")));
    }

    [Fact]
    public void AStoredModelGivesARowItsOwnCoordinatesWhateverTheLetterCase()
    {
        string all = Write("all.csv", "a,b,c\n1.5,5,2\n2,3,1\n4,4,7\n3,1,2\n9,2,2\n");
        Json("svd", all, "--center", "--rank", "2", "--save", PathOf("m"), "--out", PathOf("all"));
        Json("svd", Write("one.csv", "A,B,C\n1.5,5,2\n"), "--model", PathOf("m"), "--out", PathOf("one"));
        double[] FirstRow(string folder) =>
            MatrixFile.Read(PathOf($"{folder}/u.npy")).Matrix.ToDense().Row(0).ToArray();
        Assert.Equal(FirstRow("all"), FirstRow("one"), (x, y) => Math.Abs(x - y) < 1e-9);
        Assert.Contains("mean.npy is from an earlier run", Run("svd", all, "--out", PathOf("all")).Error);
    }

    [Fact]
    public void AVocabularyNamesItemsFromItsFirstLine()
    {
        string words = Write("docword.txt", "3\n3\n6\n1 1 5\n2 1 5\n2 2 5\n3 1 4\n3 2 4\n3 3 1\n");
        JsonElement json = Json(
            "recommend", words, "--user", "0", "--names", Write("vocab.txt", "apple\nbanana\ncherry\n"));
        Assert.Equal(
            ["banana", "cherry"],
            json.GetProperty("items").EnumerateArray().Select(item => item.GetProperty("name").GetString()));
    }

    [Fact]
    public void AnOutputReplacesNoInputAndNoOtherOutput()
    {
        string table = Write("t.csv", "x,c\n1,a\n2,b\n");
        Assert.Contains("is an input", Fails(2, "classify", table, "--target", "c", "--out", table));
        Assert.Contains(
            "two outputs", Fails(2, "classify", table, "--target", "c", "--out", PathOf("o"), "--save", PathOf("o")));
        Assert.Contains("standard output", Fails(2, "convert", table, "-", "--to", "table"));
        Assert.Equal([table], Directory.GetFiles(Folder));
    }
}
