using System.Numerics.Tensors;
using Sublinear.Bench.Baselines;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites;

internal sealed class SvdSuite : Suite
{
    private const int Rank = 20;
    private const double Optimum = 27_357_581.67;

    private static readonly SvdOptions Sample = new() { Method = SvdMethod.Sample, Rows = 20_000 };

    public override string Name => "svd";

    public override string Title => "Truncated SVD of the large matrix";

    public override int Order => 10;

    public override bool IsOnPage => true;

    public override string Method =>
        "Rank 20, from a loaded dynamic matrix unless a row says CSR; the peers get CSR. A peer runs at its "
        + "cheapest setting that reaches the table's share, a search that stops at the first fit over 15 s.";

    protected override void Run()
    {
        CsrMatrix csr = DataSets.Large();
        using var live = DynamicMatrix.From(csr);
        Row Fit(string name, Matrix a, SvdOptions options)
        {
            Measurement<SvdResult> fit = Measure.Best(() => Svd.Truncated(a, Rank, options), runs: 30, seconds: 4);
            return fit.Row(
                name, $"{TensorPrimitives.SumOfSquares<double>(csr.Multiply(fit.Result.V).Values) / Optimum:F5}");
        }

        if (Variant.IsRunning)
        {
            string where = $"{Platform.Kernels} kernels, {Platform.Lapack} LAPACK";
            Variant.Return(Fit($"`sample`, {where}", live, Sample), Fit($"`auto`, {where}", live, new()));
            return;
        }

        Row[][] variants =
        [
            Variant.Run(this, "SUBLINEAR_LAPACK", MklSparse.Path),
            Variant.Run(this, "SUBLINEAR_LAPACK", "managed"),
            .. Platform.Kernels == "avx512" ? [Variant.Run(this, "SUBLINEAR_KERNELS", "avx2")] : Array.Empty<Row[]>(),
        ];
        Row defaults = Peers(1)[0];
        using var medium = DynamicMatrix.From(DataSets.Medium());
        Report.Compare(
            "To 0.98 of the optimum",
            [
                Fit("`sample`, 20,000 rows", live, Sample),
                Fit("`sample`, one thread", live, Sample with { Threads = 1 }),
                .. variants.Select(rows => rows[0]),
                Fit("`sample`, default tolerance", live, Sample with { Rows = null }),
                Measure.Best(() => Svd.Truncated(medium, Rank, Sample), runs: 30)
                    .Row("`sample`, 20,000 of 100,000 rows", "another matrix"),
                defaults,
                .. Peers(0.98),
            ]);
        Report.Compare(
            "To 0.999 of the optimum",
            [
                Fit("`auto`", live, new()),
                Fit("`auto`, CSR", csr, new()),
                Fit("`auto`, one thread", live, new() { Threads = 1 }),
                .. variants.Select(rows => rows[1]),
                defaults,
                .. Peers(0.999),
            ]);
    }

    private static Row[] Peers(double share) =>
        Peer.Run("svd_peers.py", DataSets.LargeArrays, $"{Rank}", $"{Optimum}", $"{share}", "15");
}
