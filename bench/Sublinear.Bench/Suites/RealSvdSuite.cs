using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites;

internal sealed class RealSvdSuite : Suite
{
    public override string Name => "svd-real";

    public override string Title => "Truncated SVD of real matrices";

    public override int Order => 5;

    public override bool IsOnPage => true;

    public override string Method =>
        "`Svd.Truncated` with its defaults. Accuracy is the share of the optimum, and the largest relative error of "
        + "a singular value, against SciPy's `svds`. PROPACK and Spectra 1.0 (on both cores) run at the loosest "
        + "tolerance that reaches 0.9999 and 0.001. The memory limit is 32 (rows + columns) × rank bytes, a matrix "
        + "copy and the result. Gowalla (Cho, Myers and Leskovec) and Amazon books (He and McAuley) are in the splits "
        + "of X. Wang and others, divided by the roots of their row and column sums. The others are tf-idf matrices "
        + "of the GCIDE dictionary's paragraphs and Linux 6.1's C files.";

    protected override void Run()
    {
        (string Name, Func<CsrMatrix> Load, int[] Ranks)[] matrices =
        [
            ("Gowalla", () => DataSets.Normalized(DataSets.Sparse("gowalla/train.npz")), [64, 256]),
            ("Amazon books", () => DataSets.Normalized(DataSets.Sparse("amazon-book/part.npz")), [128]),
            ("Dictionary", () => DataSets.Text("gcide"), [20, 100]),
            ("Linux source", () => DataSets.Text("linux"), [20]),
        ];
        List<Race> races = [];
        foreach ((string name, Func<CsrMatrix> load, int[] ranks) in matrices)
        {
            CsrMatrix a = load();
            string stem = DataSets.WriteArrays(name, a);
            races.AddRange(ranks.Select(rank => Race.Run(name, a, stem, rank)));
        }

        Report.Table(
            "Times",
            ["matrix", "rank", "Sublinear", "PROPACK", "Spectra", "`svds`", "lead over the better peer", "over `svds`"],
            races.Select(race => (string[])
            [
                race.Name, $"{race.Rank}", .. race.Rows.Select(row => Report.Time(row.Seconds)),
                $"{race.Rows[1..3].Min(row => row.Seconds) / race.Rows[0].Seconds:F1}×", $"{race.OverDefaults:F1}×",
            ]));
        double mean = Math.Exp(races.Average(race => Math.Log(race.OverDefaults)));
        Console.WriteLine($"The geometric mean of the lead over `svds` is {mean:F1}×.\n");
        Report.Table(
            "Accuracy and memory",
            ["matrix", "shape, nonzeros", "rank", "Sublinear", "PROPACK", "Spectra", "our memory", "limit"],
            races.Select(race => (string[])
            [
                race.Name, race.Shape, $"{race.Rank}", race.Rows[0].Accuracy,
                .. race.Rows[1..3].Select(row => $"{row.Accuracy} at {row.Name}"),
                Report.Memory(race.Rows[0].Bytes), Report.Memory(race.MostBytes),
            ]));
    }

    /// <summary>One matrix and rank. The rows are ours, PROPACK's, Spectra's and that of the defaults.</summary>
    private sealed record Race(string Name, string Shape, int Rank, Row[] Rows, long MostBytes)
    {
        public double OverDefaults => Rows[3].Seconds / Rows[0].Seconds;

        public static Race Run(string name, CsrMatrix a, string stem, int rank)
        {
            Row[] peers = Peer.Run("real_svd.py", stem, $"{rank}");
            double[] exact = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes($"{stem}.{rank}.exact")).ToArray();
            Measurement<SvdResult> fit = Measure.Best(() => Svd.Truncated(a, rank), runs: 30, seconds: 4);
            double energy = TensorPrimitives.SumOfSquares<double>(a.Multiply(fit.Result.V).Values)
                / TensorPrimitives.SumOfSquares<double>(exact);
            double error = exact.Zip(fit.Result.SingularValues.ToArray(), (x, y) => Math.Abs((y / x) - 1)).Max();
            return new(
                name, $"{a.Rows:N0} × {a.Columns:N0}, {a.Stored:N0}", rank,
                [fit.Row("Sublinear", $"{energy:F6}, {error:0e-00}"), peers[1], peers[2], peers[0]],
                (8L * rank * ((4L * (a.Rows + a.Columns)) + a.Columns)) + (12 * a.Stored) + (8L * a.Rows));
        }
    }
}
