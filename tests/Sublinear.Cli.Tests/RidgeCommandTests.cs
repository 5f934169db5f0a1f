using System.Text.Json;

namespace Sublinear.Cli.Tests;

public sealed class RidgeCommandTests : CommandTest
{
    // y = 1 + 2 u - v.
    private string Table => Write("table.csv", "u,y,v\n0,1,0\n1,3,0\n0,0,1\n2,2,3\n4,8,1\n");

    [Theory]
    [InlineData("auto")]
    [InlineData("sample")]
    [InlineData("sketch")]
    [InlineData("precondition")]
    [InlineData("exact")]
    public void EveryMethodFitsANamedColumn(string method)
    {
        JsonElement json = Json("ridge", Table, "--target", "y", "--lambda", "0", "--method", method);
        AssertNear([2, -1], Numbers(json, "coefficients"));
        Assert.Equal(1, json.GetProperty("intercept").GetDouble(), 1e-9);
        Assert.Equal(method == "auto" ? "cholesky" : method, json.GetProperty("method").GetString());
    }

    [SkippableFact]
    public void ABudgetThatIsTooSmallIsAWarningAndNoBudgetGetsTheAnswer()
    {
        string adult = Repository.Data("regression/a9a");
        JsonElement few = Json("ridge", adult, "--rows", "3000");
        JsonElement free = Json("ridge", adult, "--method", "sample", "--tolerance", "0.01");

        Assert.Equal(("sample", 3000, false), Done(few));
        Assert.InRange(few.GetProperty("relativeError").GetDouble(), 0.5, 4);
        Assert.Contains("Raise --rows", few.GetProperty("warnings").GetRawText(), StringComparison.Ordinal);
        Assert.Equal(("cholesky", 0, true), Done(free));
        Assert.Equal(0.01, free.GetProperty("tolerance").GetDouble());

        static (string?, int, bool) Done(JsonElement json) => (
            json.GetProperty("method").GetString(), json.GetProperty("sampledRows").GetInt32(),
            json.GetProperty("converged").GetBoolean());
    }

    [Fact]
    public void LibSvmLabelsAreTheTargetsAndLambdaIsOne()
    {
        JsonElement json = Json(
            "ridge", Write("a.libsvm", "1\n3 1:1\n5 1:2\n"), "--weights", Write("w.txt", "1\n1\n2\n"));
        AssertNear([22.0 / 15], Numbers(json, "coefficients"));
        Assert.Equal(5.0 / 3, json.GetProperty("intercept").GetDouble(), 1e-12);
    }

    [Fact]
    public void SeveralRightHandSidesGiveAListForEachColumnAndDependenceIsReported()
    {
        string a = Write("a.csv", "1,1\n2,2\n3,3\n");
        JsonElement json = Json(
            "ridge", a, "--rhs", Write("b.csv", "2,-4\n4,-8\n6,-12\n"), "--lambda", "0", "--no-intercept");
        Assert.All(
            json.GetProperty("coefficients").EnumerateArray(),
            row => AssertNear([1, -2], [.. row.EnumerateArray().Select(x => x.GetDouble())]));
        Assert.Equal([0, 0], Numbers(json, "intercept"));
        Assert.Equal(1, json.GetProperty("rank").GetInt32());
        Assert.Contains("rank-deficient", json.GetProperty("warnings").GetRawText(), StringComparison.Ordinal);
    }

    [Fact]
    public void AStoredModelPredictsFromColumnsInAnyOrder()
    {
        Json("ridge", Table, "--target", "y", "--lambda", "0", "--save", PathOf("m"));
        AssertNear(
            [10, 0],
            Numbers(Json("ridge", Write("new.csv", "v,u\n1,5\n3,1\n"), "--model", PathOf("m")), "predictions"));
        JsonElement scored = Json(
            "ridge", Write("known.csv", "v,u,y\n1,5,13\n3,1,-3\n"), "--model", PathOf("m"), "--target", "y");
        Assert.Equal(3, scored.GetProperty("rootMeanSquaredError").GetDouble(), 1e-9);
        Assert.Contains(
            "no column 'v'", Fails(1, "ridge", Write("few.csv", "u,w\n1,2\n"), "--model", PathOf("m")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void PeopleSeeTheCoefficientsByName() =>
        Assert.Matches(
            @"\(intercept\) +1\r?\nu +2\r?\nv +-1", Run("ridge", Table, "--target", "2", "--lambda", "0").Output);

    [Fact]
    public void MistakesAreBadUsageOrBadInput()
    {
        Assert.Contains("--target or --rhs", Fails(2, "ridge", Table), StringComparison.Ordinal);
        Assert.Contains(
            "not both", Fails(2, "ridge", Table, "--target", "y", "--rhs", Table), StringComparison.Ordinal);
        Assert.Contains(
            "--lambda", Fails(2, "ridge", Table, "--target", "y", "--lambda", "-1"), StringComparison.Ordinal);
        Assert.Contains(
            "--rows", Fails(2, "ridge", Table, "--target", "y", "--method", "exact", "--rows", "3"),
            StringComparison.Ordinal);
        Assert.Contains(
            "2 rows, and the matrix has 5", Fails(1, "ridge", Table, "--rhs", Write("b.txt", "1\n2\n")),
            StringComparison.Ordinal);
        Assert.Contains(
            "text", Fails(1, "ridge", Write("t.csv", "x,y\n1,yes\n2,no\n"), "--target", "y"), StringComparison.Ordinal);
    }

    private static void AssertNear(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (x, y) => Math.Abs(x - y) < 1e-9);
}
