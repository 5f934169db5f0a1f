using System.Numerics.Tensors;
using Sublinear.IO;
using Sublinear.Learning;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.Bench.Suites;

internal sealed class LearnedSketchSuite : Suite
{
    private const int Seeds = 5;

    private static readonly (string Name, LowRankLearningOptions? Options)[] Methods =
    [
        ("random CountSketch", null),
        ("values alone (IVY19)", new() { Positions = PositionMethod.Random }),
        ("few-shot loss, 3 frames", new() { Positions = PositionMethod.Random, Values = ValueMethod.FewShotLoss }),
        ("1Shot1Vec", new() { Positions = PositionMethod.Random, Values = ValueMethod.OneShotOneVector }),
        ("1Shot2Vec", new() { Positions = PositionMethod.Random, Values = ValueMethod.OneShotTwoVectors }),
        ("greedy, then descent", new() { Positions = PositionMethod.Greedy }),
        ("inner product", new() { Steps = 0 }),
        ("inner product, then descent", new()),
    ];

    public override string Name => "learned-sketches";

    public override string Title => "Learned sketches for low-rank approximation";

    public override int Order => 31;

    public override bool IsOnPage => true;

    public override string Method =>
        "100 video frames of 180 × 320, each scaled to spectral norm 1; every fifth is held out. The error is the "
        + "mean excess of the residual's norm over the least possible at rank k, with m sketch rows, as in Table 7.1 "
        + "of Li and others (2023). Training times are for the sketch of the rows.";

    protected override void Run()
    {
        string path = DataSets.Shared("series/frames.npy");
        Measurement<IReadOnlyList<DenseMatrix>> read = Measure.Best(
            () => MatrixFile.Read(path, new() { AllowFrames = true }).Frames!);
        DenseMatrix[] frames =
            [
                .. read.Result.Select(
                    a => a.Copy().Scale(1 / Svd.Truncated(a, 1, new() { Tolerance = 1e-12 }).SingularValues.Span[0])),
            ];
        DenseMatrix[] training = [.. frames.Where((_, i) => i % 5 != 4)],
        heldOut = [.. frames.Where((_, i) => i % 5 == 4)];

        double svd = Measure.Best(() => frames[0].Svd(new Job())).Seconds;
        Report.Compare(
            "The cost of inner-product training at k = 10, m = 20",
            Measure.Best(() => SketchLearner.ForLowRank(training, 10, 20, new() { Steps = 0 }))
                .Row("training on 80 frames", ""),
            new("five dense SVDs of one frame", 5 * svd, null, ""),
            read.Row("reading the frames", ""));
        Safeguarded(SketchLearner.ForLowRank(training, 10, 20).Sketch, heldOut);
        Table(training, new(heldOut, 10), 20);
    }

    private static void Table(DenseMatrix[] training, HeldOut heldOut, int rows)
    {
        Sketch Train(LowRankLearningOptions? options, int seed, bool right) => options is null
            ? Sketch.CountSketch(rows, right ? training[0].Columns : training[0].Rows, new(seed))
            : SketchLearner.ForLowRank(
                options.Values is ValueMethod.FewShotLoss ? [training[13], training[40], training[66]] : training,
                heldOut.Rank,
                rows,
                options with { Seed = seed, Right = right }).Sketch;

        var results = Array.ConvertAll(Methods, method =>
        {
            Measurement<Sketch>[] left =
                [
                    .. Enumerable.Range(0, Seeds)
                        .Select(seed => Measure.Best(() => Train(method.Options, seed, false), runs: 0)),
                ];
            Sketch right = Train(method.Options, Seeds, true);
            return (
                method.Name,
                OneSided: left.Average(s => heldOut.Excess(a => Fit(a, heldOut.Rank, s.Result))),
                TwoSided: left.Average(s => heldOut.Excess(s.Result, right)),
                Seconds: left.Average(s => s.Seconds));
        });
        Report.Table(
            $"k = {heldOut.Rank}, m = {rows}, {Seeds} seeds",
            ["sketch", "one-sided error", "below random", "below values alone", "two-sided error", "training"],
            results.Select(row => new[]
            {
                row.Name, $"{row.OneSided:F5}", Below(row.OneSided, results[0].OneSided),
                Below(row.OneSided, results[1].OneSided),
                $"{row.TwoSided:F5}", Report.Time(row.Seconds),
            }));
    }

    /// <summary>Of a hostile frame, the learned sketch sees nothing but faint noise.</summary>
    private static void Safeguarded(Sketch learned, DenseMatrix[] frames)
    {
        Job job = new();
        DenseMatrix seen = learned.ToMatrix().ToDense().Svd(job).V;
        HeldOut[] sets = [new(frames, 10), new(Array.ConvertAll(frames, a => a.Copy()
            .AddProduct(seen, seen.TransposeTimes(a, job).Scale(-1), job)
            .Add(DenseMatrix.Noise(a.Rows, a.Columns, job.Random), 1e-3 / Math.Sqrt(a.Stored))), 10)];
        string[] Row(string name, Func<DenseMatrix, int, SvdResult> fit) =>
            [
                name,
                .. sets.Select(
                    set => $"{Enumerable.Range(0, Seeds).Average(seed => set.Excess(a => fit(a, seed))):F5}"),
            ];
        Report.Table(
            "Safeguards at k = 10, m = 20, and on the same frames moved into the learned sketch's null space",
            ["sketch", "held-out error", "hostile error"],
            [
                Row("random CountSketch", (a, seed) => Fit(a, 10, Sketch.CountSketch(20, a.Rows, new(seed)))),
                Row("learned", (a, _) => Fit(a, 10, learned)),
                Row("MixedSketch (40 rows)", (a, seed) => Fit(a, 10, Safeguards.MixedSketch(learned, new(seed)))),
                Row(
                    "ApproxCheck",
                    (a, seed) => Safeguards.ApproxCheck(a, 10, new() { Sketch = learned, Seed = seed }).Chosen),
            ]);
    }

    private static SvdResult Fit(DenseMatrix a, int rank, Sketch sketch) =>
        Svd.Truncated(a, rank, new() { Method = SvdMethod.Sketch, Sketch = sketch });

    private static string Below(double error, double baseline) =>
        error < baseline ? $"{100 * (1 - (error / baseline)):F0}%" : "";

    /// <summary>Test matrices, and the mean of ‖A - X‖ - ‖A - Aₖ‖ over them.</summary>
    private sealed class HeldOut(DenseMatrix[] frames, int rank)
    {
        private readonly Job _job = new();
        private readonly double _best = frames.Average(
            a => TensorPrimitives.Norm<double>(a.Svd(Job.Serial).Values.AsSpan(rank)));

        public int Rank => rank;

        public double Excess(Func<DenseMatrix, SvdResult> fit) => frames.Average(a =>
        {
            SvdResult model = fit(a);
            return model.InverseTransform(model.Transform(a)).Add(a, -1).FrobeniusNorm - _best;
        });

        public double Excess(Sketch left, Sketch right) => frames.Average(a =>
        {
            DenseSvd x = TwoSidedSketch.Factor(a, left, right, rank, _job);
            return x.U.ScaleColumns(x.Values).Times(x.V.Transposed(_job), _job).Add(a, -1).FrobeniusNorm - _best;
        });
    }
}
