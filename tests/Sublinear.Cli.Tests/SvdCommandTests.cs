using System.Text.Json;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Cli.Tests;

public sealed class SvdCommandTests : CommandTest
{
    private string Diagonal =>
        Write("diagonal.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 1\n2 2 3\n3 3 2\n");

    [Theory]
    [InlineData("auto")]
    [InlineData("sample")]
    [InlineData("EXACT")]
    public void FindsTheSingularValues(string method) =>
        Assert.Equal(
            [3, 2, 1],
            Numbers(Json("svd", Diagonal, "--method", method), "singularValues").Select(value => Math.Round(value, 9)));

    [Fact]
    public void ASmallDiagonalCsvIsATableAndABudgetBelowTheRankIsBadUsage()
    {
        string diagonal = Write("d.csv", "1,0,0\n0,3,0\n0,0,2\n");
        Assert.Equal([3, 2, 1], Numbers(Json("svd", diagonal), "singularValues"), (x, y) => Math.Abs(x - y) < 1e-12);
        Assert.Contains("at least the rank", Fails(2, "svd", diagonal, "--rank", "3", "--rows", "2"));
    }

    [Fact]
    public void CurStoresAndWritesItsFactors()
    {
        Json("svd", Diagonal, "--method", "cur", "--save", PathOf("cur.model"));
        JsonElement json = Json("svd", Diagonal, "--model", PathOf("cur.model"), "--out", Folder);

        Assert.Equal([0, 1, 2], Numbers(json, "chosenColumns"));
        Assert.Equal(["0", "1", "2"], File.ReadAllLines(PathOf("chosen-rows.txt")));
        Assert.Equal(1.0 / 3, MatrixFile.Read(PathOf("middle.npy")).Matrix[1, 1], 9);
    }

    [Fact]
    public void ReportsTheShareOfTheEnergy() =>
        Assert.Equal(13.0 / 14, Json("svd", Diagonal, "--rank", "2").GetProperty("capturedEnergy").GetDouble(), 9);

    [Theory]
    [InlineData("0", 2)]
    [InlineData("4", 1)]
    public void ARankOutOfRangeStatesTheRange(string rank, int status)
    {
        string message = Fails(status, "svd", Diagonal, "--rank", rank);
        Assert.Contains("from 1 to 3", message, StringComparison.Ordinal);
        Assert.DoesNotContain("Parameter", message, StringComparison.Ordinal);
    }

    [Fact]
    public void ChartsTheValuesAndKeepsTimingsOutOfTheAnswer()
    {
        Outcome outcome = Run("svd", Diagonal);
        Assert.Equal(
            [40, 26, 13], outcome.Output.Split('\n').Select(line => line.Count('█')).Where(cells => cells > 0));
        Assert.StartsWith("Loaded in", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("svd", "relativeError")]
    [InlineData("leverage", "errorBound")]
    public void ABudgetThatIsTooSmallIsReported(string command, string errorKey)
    {
        string[] line = [command, SampleRatings, "--rank", "3", "--rows", "10"];
        JsonElement json = Json(line);
        Outcome outcome = Run(line);

        Assert.False(json.GetProperty("converged").GetBoolean());
        Assert.True(json.GetProperty(errorKey).GetDouble() > json.GetProperty("tolerance").GetDouble());
        Assert.Contains("sample, from 10 sampled rows", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("Raise --rows", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ASampleRepeatsUnlessTheSeedChanges()
    {
        double[] Sample(params string[] more) =>
            Numbers(Json(["svd", SampleRatings, "--rank", "3", "--rows", "30", .. more]), "singularValues");
        Assert.Equal(Sample(), Sample("--threads", "1"));
        Assert.NotEqual(Sample(), Sample("--seed", "-5"));
    }

    [Fact]
    public void TheWrittenFactorsMultiplyToTheMatrix()
    {
        string ratings = Write("r.csv", "user,item,rating\n007,b,1\n7,a,2\n007,a,4\n\"two\nlines\",b,3\n");
        double[] values = Numbers(Json("svd", ratings, "--out", PathOf("new/out")), "singularValues");
        Exact Factor(string name) => MatrixFile.Read(PathOf($"new/out/{name}.npy")).Matrix.ToExact();

        Exact product = Factor("u") * Exact.Build.DenseOfDiagonalArray(values) * Factor("v").Transpose();
        Assert.InRange(
            (product - Exact.Build.DenseOfArray(new double[,] { { 1, 4 }, { 0, 2 }, { 3, 0 } })).FrobeniusNorm(), 0,
            1e-9);
        Assert.Equal(values, Factor("s").ToRowMajorArray());
        Assert.Equal(["007", "7", @"two\u000alines"], File.ReadAllLines(PathOf("new/out/row-ids.txt")));
        Assert.Equal(["b", "a"], File.ReadAllLines(PathOf("new/out/column-ids.txt")));
    }

    [Fact]
    public void AFailureLeavesNoOutputAndKeepsTheOldModel()
    {
        string model = Write("old.model", "old");
        Directory.CreateDirectory(PathOf("out/v.npy"));
        Fails(1, "svd", SampleRatings, "--save", model, "--out", PathOf("out"));
        Assert.Equal([model], Directory.GetFiles(Folder, "*", SearchOption.AllDirectories));
        Assert.Equal("old", File.ReadAllText(model));
    }

    [Fact]
    public void AStoredModelIsUsedWithoutAFit()
    {
        JsonElement fitted = Json(
            "svd", SampleRatings, "--rank", "4", "--rows", "40", "--center", "--save", PathOf("m"));
        JsonElement stored = Json("svd", SampleRatings, "--model", PathOf("m"), "--rows", "9");
        Assert.Equal(Numbers(fitted, "singularValues"), Numbers(stored, "singularValues"));
        Assert.Contains("--rows has no effect", stored.GetProperty("warnings").ToString(), StringComparison.Ordinal);
        Assert.Contains(
            "has rank 4", Fails(1, "svd", SampleRatings, "--model", PathOf("m"), "--rank", "5"),
            StringComparison.Ordinal);
        Assert.Contains("no ids to match", Fails(1, "svd", Diagonal, "--model", PathOf("m")), StringComparison.Ordinal);
    }

    [Fact]
    public void AModelDoesNotReplaceItsInputAndAFileIsNoFolder()
    {
        string input = Diagonal;
        Assert.Contains("is an input", Fails(2, "svd", input, "--save", input), StringComparison.Ordinal);
        Assert.Contains("a folder is needed", Fails(1, "svd", input, "--out", input), StringComparison.Ordinal);
        Assert.StartsWith("%%MatrixMarket", File.ReadAllText(input), StringComparison.Ordinal);
    }

    [Fact]
    public void AStoredModelKeepsTheIndexBaseOfALibSvmFile()
    {
        Json("svd", Write("train", "1 0:1\n1 1:2\n1 2:3\n"), "--rank", "1", "--save", PathOf("m"));
        Json("svd", Write("test", "1 1:5\n1 2:5\n"), "--model", PathOf("m"), "--out", Folder);
        Assert.Equal(
            [0, 5.0 / 3], MatrixFile.Read(PathOf("u.npy")).Matrix.ToDense().ToArray(),
            (x, y) => Math.Abs(x - y) < 1e-6);
    }

    [Fact]
    public void AStoredModelMatchesTheColumnsOfATableByName()
    {
        Json("svd", Write("a.csv", "x,y\n3.5,0\n0,1.5\n"), "--rank", "1", "--save", PathOf("m"));
        Json("svd", Write("b.csv", "y,x\n3.5,0\n0,1.5\n"), "--model", PathOf("m"), "--out", Folder);
        Assert.Equal(
            [0, 1.5 / 3.5], MatrixFile.Read(PathOf("u.npy")).Matrix.ToDense().ToArray(),
            (x, y) => Math.Abs(x - y) < 1e-6);
        string lacking = Write("c.csv", "y,z\n3.5,0\n0,1.5\n");
        Assert.Contains("no column 'x'", Fails(1, "svd", lacking, "--model", PathOf("m")), StringComparison.Ordinal);
    }

    [Fact]
    public void AMatrixSnapshotIsAnInputButNoModel()
    {
        new MatrixSnapshot(DenseMatrix.From(new double[,] { { 3, 0 }, { 0, 4 } })).Save(PathOf("a"));
        Assert.Equal([4, 3], Numbers(Json("svd", PathOf("a")), "singularValues").Select(value => Math.Round(value, 9)));
        Assert.Contains("kind 'matrix'", Fails(1, "svd", Diagonal, "--model", PathOf("a")), StringComparison.Ordinal);
        Assert.Contains(
            "not a Sublinear snapshot", Fails(1, "svd", Diagonal, "--model", Diagonal), StringComparison.Ordinal);
    }
}
