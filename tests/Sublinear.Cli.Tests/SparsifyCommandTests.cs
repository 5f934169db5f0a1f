using System.Text.Json;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Cli.Tests;

public sealed class SparsifyCommandTests : CommandTest
{
    private const double KosNorm = 358.0786575;

    [SkippableFact]
    public void AFifthOfKosIsWithinTheKnownError()
    {
        JsonElement json = Json("sparsify", Repository.Data("kos/docword.kos.txt"), "--keep", "0.2", "--measure");

        Assert.Equal(70_632, json.GetProperty("nonzeros").GetInt64());
        Assert.Equal(KosNorm, json.GetProperty("spectralNorm").GetDouble(), 0.01);
        Assert.Equal(1_000_932 / (KosNorm * KosNorm), json.GetProperty("stableRank").GetDouble(), 1e-3);
        Assert.InRange(json.GetProperty("relativeError").GetDouble(), 0.2, 0.24);
    }

    [Theory]
    [InlineData("hybrid", "out.mtx")]
    [InlineData("per-row", "out.npz")]
    [InlineData("per-column", "out")]
    public void TheWrittenMatrixMeetsEpsilon(string method, string name)
    {
        JsonElement json = Json(
            "sparsify", SampleRatings, "--epsilon", "0.4", "--method", method, "--out", PathOf(name));

        (DenseMatrix a, DenseMatrix b) =
            (MatrixFile.Read(SampleRatings).Matrix.ToDense(), MatrixFile.Read(PathOf(name)).Matrix.ToDense());
        DenseMatrix difference = new(a.Rows, a.Columns, a.ToArray().Zip(b.ToArray(), (x, y) => x - y).ToArray());
        double error = Svd.Truncated(difference, 1).SingularValues.Span[0] / Svd.Truncated(a, 1).SingularValues.Span[0];
        Assert.InRange(error, 0.2, 0.4);
        Assert.Equal(error, json.GetProperty("relativeError").GetDouble(), 0.01);
        Assert.Equal(b.Nonzeros, json.GetProperty("nonzeros").GetInt64());
    }

    [Fact]
    public void ABudgetThatIsTooSmallIsAWarning()
    {
        string[] command = ["sparsify", SampleRatings, "--keep", "0.05", "--method", "per-column"];
        JsonElement json = Json(command);

        double measured = Json([.. command, "--measure"]).GetProperty("relativeError").GetDouble();
        Assert.Equal(measured, json.GetProperty("relativeError").GetDouble(), 0.02 * measured);
        Assert.False(json.GetProperty("converged").GetBoolean());
        Assert.Contains("Keep more", json.GetProperty("warnings").GetRawText());
    }

    [Fact]
    public void TheSeedDecidesTheSample()
    {
        string Sample(string seed)
        {
            Assert.Contains(
                "Nonzeros kept",
                Run("sparsify", SampleRatings, "--keep", "0.3", "--seed", seed, "--out", PathOf("s.mtx")).Output);
            return File.ReadAllText(PathOf("s.mtx"));
        }

        Assert.Equal(Sample("1"), Sample("1"));
        Assert.NotEqual(Sample("1"), Sample("2"));
    }

    [Theory]
    [InlineData("either")]
    [InlineData("either", "--keep", "0.5", "--epsilon", "0.5")]
    [InlineData("at most 1", "--keep", "20")]
    [InlineData("between 0 and 1", "--epsilon", "0")]
    public void AMistakenBudgetIsBadUsage(string words, params string[] options) =>
        Assert.Contains(words, Fails(2, ["sparsify", SampleRatings, .. options]));
}
