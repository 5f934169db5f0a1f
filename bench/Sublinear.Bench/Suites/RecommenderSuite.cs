using System.Diagnostics;
using System.Globalization;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Bench.Suites;

internal sealed class RecommenderSuite : Suite
{
    private const int Top = 20;
    private const int Queries = 30_000;

    public override string Name => "recommender";

    public override string Title => "Recommendations";

    public override int Order => 7;

    public override bool IsOnPage => true;

    public override string Method =>
        "Only Gowalla's training part is used for any choice. Times are of whole commands, and NumPy scores the "
        + "exported lists against all unseen items. A query is one call of `Top` for 20 items. MovieLens (GroupLens) "
        + "has a random fifth of each user's ratings hidden; the projection's rank is the best for that part, which "
        + "favours it.";

    protected override void Run()
    {
        string training = DataSets.Shared("gowalla/train.npz"), test = DataSets.Shared("gowalla/test.npz");
        CsrMatrix gowalla = DataSets.Sparse("gowalla/train.npz"), hidden = DataSets.Sparse("gowalla/test.npz");
        string quick = DataSets.Generated("gowalla.model"), tuned = DataSets.Generated("gowalla-tuned.model");
        string stem = DataSets.WriteArrays("Gowalla", DataSets.Normalized(gowalla));
        Row svds = Peer.Run("svds_defaults.py", stem, "256")[0];
        Report.Table(
            "Gowalla",
            ["model", "Recall@20", "NDCG@20", "training", "`svds` / training", "export"],
            [
                Line("default", quick, runs: 3),
                Line("`--tune`", tuned, runs: 0, "--tune"),
                Line("projection, rank 256", DataSets.Generated("projection.model"), runs: 0, "--rank", "256"),
                [svds.Name, "", "", Report.Time(svds.Seconds), "", ""],
            ]);

        CsrMatrix large = DataSets.Large();
        Measurement<FilterModel> ofLarge = Measure.Best(() => FilterModel.Train(large), runs: 0);
        Report.Table(
            "Single queries",
            ["matrix and model", "median", "99th percentile", "bytes allocated", "Recall@20"],
            [
                Latency("Gowalla, default", gowalla, FilterModel.Load(quick, out _), hidden),
                Latency("Gowalla, tuned", gowalla, FilterModel.Load(tuned, out _), hidden),
                Latency($"the large matrix, trained in {Report.Time(ofLarge.Seconds)}", large, ofLarge.Result, null),
            ]);
        MovieLens();

        string[] Line(string name, string model, int runs, params string[] options)
        {
            string lists = DataSets.Generated("lists.csv");
            double trained = Tool(runs, ["train", training, "--out", model, .. options]);
            double exported = Tool(0, "recommend", training, "--model", model, "--all", "--top", "20", "--out", lists);
            IEnumerable<string> quality = Peer.Output("export_recall.py", lists, test)
                .Select(line => $"{double.Parse(line, CultureInfo.InvariantCulture):F4}");
            string lead = Report.Figure(svds.Seconds / trained);
            return [name, .. quality, Report.Time(trained), lead, Report.Time(exported)];
        }
    }

    private static void MovieLens()
    {
        var split = Holdout.AtRandom(DataSets.Sparse("movielens/ratings.csv"));
        RankingQuality Quality(Recommender recommender) => recommender.Assess(split.Test, Top).Model;
        RankingQuality Filter(bool tune) =>
            Quality(new(split.Training, FilterModel.Train(split.Training, new() { Tune = tune })));
        string[] Line(string name, RankingQuality quality) => [name, $"{quality.Recall:F4}", $"{quality.Ndcg:F4}"];

        (int rank, RankingQuality projection) = Enumerable.Range(1, 20).Select(step => 5 * step)
            .Select(rank => (rank, Quality(new(split.Training, Svd.Truncated(split.Training, rank)))))
            .MaxBy(each => each.Item2.Recall);
        Report.Table(
            "MovieLens",
            ["model", "Recall@20", "NDCG@20"],
            [
                Line("default", Filter(tune: false)),
                Line("`--tune`", Filter(tune: true)),
                Line($"projection, rank {rank}", projection),
            ]);
    }

    private static string[] Latency(string name, CsrMatrix ratings, FilterModel model, CsrMatrix? test)
    {
        using var live = DynamicMatrix.From(ratings);
        Recommender recommender = new(live, model);
        int[] users = [.. Enumerable.Range(0, ratings.Rows).Where(user => user % (1 + (ratings.Rows / Queries)) == 0)];
        var lists = new ScoredItem[users.Length * Top];
        double[] seconds = new double[users.Length];
        long allocated = 0;

        // The first round fills the pools, and lets the runtime compile.
        for (int round = 0; round < 2; round++)
        {
            allocated = -GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < users.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                recommender.Top(users[i], lists.AsSpan(i * Top, Top), out _);
                seconds[i] = Stopwatch.GetElapsedTime(start).TotalSeconds;
            }

            allocated += GC.GetAllocatedBytesForCurrentThread();
        }

        double? recall = test is null ? null : Recall(users.Zip(lists.Chunk(Top)), test);
        Array.Sort(seconds);
        return
        [
            name, Report.Time(seconds[seconds.Length / 2]), Report.Time(seconds[seconds.Length * 99 / 100]),
            $"{allocated}", $"{recall:F4}",
        ];
    }

    private static double Recall(IEnumerable<(int User, ScoredItem[] List)> answers, CsrMatrix test) =>
        (from answer in answers
         let hidden = test.RowIndices(answer.User).Length
         where hidden > 0
         select answer.List.Count(item => test[answer.User, item.Item] != 0) / (double)hidden).Average();

    /// <summary>The best time of a command, which is repeated up to some number of times.</summary>
    private static double Tool(int runs, params string[] arguments) =>
        Measure.Best(() => Peer.Output(Peer.Tool(arguments)), runs, seconds: 20).Seconds;
}
