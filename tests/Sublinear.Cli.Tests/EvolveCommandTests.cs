using System.Runtime.InteropServices;

namespace Sublinear.Cli.Tests;

public sealed class EvolveCommandTests : CommandTest
{
    private const string PauliY = "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 1\n";

    // exp(i P t) = cos(t) I + i sin(t) P for a Pauli matrix P.
    [Theory]
    [InlineData("0,1\n1,0\n", 0, 1)]
    [InlineData(PauliY, -1, 0)]
    public void RotatesAQubit(string hamiltonian, double real, double imaginary)
    {
        Json(
            "evolve", Write("h", hamiltonian), "--state", Write("up.csv", "1\n0\n"), "--time", "-0.7", "--out",
            PathOf("v.npy"));

        byte[] file = File.ReadAllBytes(PathOf("v.npy"));
        double[] expected = [Math.Cos(-0.7), 0, real * Math.Sin(-0.7), imaginary * Math.Sin(-0.7)];
        Assert.Matches(@"<c16.*\(2,\)", File.ReadAllText(PathOf("v.npy")));
        Assert.All(expected.Zip(MemoryMarshal.Cast<byte, double>(file.AsSpan(^32)).ToArray()), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void ASmallShareOfALargeHamiltonianIsMissed() => Assert.Contains(
        "Raise --rank",
        Run(
            "evolve", Write("h.csv", "100,0\n0,1\n"), "--state", Write("s.csv", "0\n1\n"), "--time", "2", "--rank",
            "1").Error);

    [Fact]
    public void WarnsOfWhatTheRankLeavesOut()
    {
        Outcome outcome = Run(
            "evolve", Write("h.csv", "2,0\n0,1\n"), "--state", Write("s.csv", "0,1\n"), "--time", "1", "--rank", "1");

        Assert.Contains("captures only 80%", outcome.Error, StringComparison.Ordinal);
        Assert.Matches(@"\n\s+1\s+1\s+\S+\s*$", outcome.Output);
    }

    // The state is an eigenvector of the value 1, so leaving that out leaves it |exp(i t) - 1| from the truth.
    [Theory]
    [InlineData("1", false, 0.0999)]
    [InlineData("2", true, 0)]
    public void ReportsTheErrorAgainstAllOfTheHamiltonian(string rank, bool converged, double error)
    {
        var report = Json(
            "evolve", Write("h.csv", "2,0\n0,1\n"), "--state", Write("s.csv", "0,1\n"), "--time", "0.1", "--rank", rank,
            "--tolerance", "0.02");

        Assert.Equal(converged, report.GetProperty("converged").GetBoolean());
        Assert.Equal(error, report.GetProperty("relativeError").GetDouble(), 1e-3);
        Assert.Equal(0.02, report.GetProperty("tolerance").GetDouble());
    }

    [Theory]
    [InlineData("0,1\n2,0\n", "1\n0\n", "not symmetric")]
    [InlineData("0,1\n1,0\n", "1\n0\n0\n", "2 and 3")]
    [InlineData("0,1\n1,0\n", "1,0\n0,1\n", "one row or one column")]
    public void MistakesAreNamed(string hamiltonian, string state, string cause) => Assert.Contains(
        cause, Fails(
            1, "evolve", Write("h.csv", hamiltonian), "--state", Write("s.csv", state), "--time",
            "1"), StringComparison.Ordinal);
}
