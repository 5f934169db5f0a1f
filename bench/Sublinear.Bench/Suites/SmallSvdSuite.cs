using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites;

internal sealed class SmallSvdSuite : Suite
{
    private static readonly int[] Ranks = [10, 15, 20];

    public override string Name => "svd-small";

    public override string Title => "Truncated SVD of MovieLens and KOS";

    public override int Order => 15;

    public override string Method =>
        "Rank 20, from CSR; accuracy is the share of the optimum, and each peer has its cheapest setting that "
        + "reaches 0.9999. The error of `sample` is ‖A − A V V'‖ / ‖A − Aₖ‖ − 1, as a mean of 10 seeds. MovieLens "
        + "(610 × 9,724) is by GroupLens, and KOS (3,430 × 6,906) by D. Newman, from the UCI repository.";

    protected override void Run() => Report.Table(
        "Error of `sample`",
        ["matrix", "rows", .. Ranks.Select(rank => $"k = {rank}")],
        [
            Compare("MovieLens", "movielens/ratings.csv", 300, [913.614537, 882.841170, 857.083837]),
            Compare("KOS", "kos/docword.kos.txt", 500, [840.062099, 822.435665, 808.027693]),
        ]);

    /// <summary>Prints the race on one matrix, and returns its line of sampling errors.</summary>
    private static string[] Compare(string name, string file, int rows, double[] residuals)
    {
        CsrMatrix a = DataSets.Sparse(file);
        double total = Math.Pow(a.FrobeniusNorm, 2);
        double optimum = total - (residuals[^1] * residuals[^1]);
        double Energy(SvdResult model) => TensorPrimitives.SumOfSquares<double>(a.Multiply(model.V).Values);
        double Error(int rank, double residual) => Enumerable.Range(1, 10).Average(seed =>
            (Math.Sqrt(total - Energy(Svd.Truncated(a, rank, new() { Method = SvdMethod.Sample, Rows = rows, Seed = seed }))) / residual) - 1);

        Measurement<SvdResult> fit = Measure.Best(() => Svd.Truncated(a, 20), runs: 200, seconds: 1);
        Report.Compare(
            name,
            [
                fit.Row("`auto`", $"{Energy(fit.Result) / optimum:F5}"),
                .. Peer.Run("svd_peers.py", DataSets.WriteArrays(name, a), "20", $"{optimum}", "0.9999"),
            ]);
        return [name, $"{rows}", .. Ranks.Zip(residuals, (rank, residual) => $"{Error(rank, residual):F4}")];
    }
}
