using System.Diagnostics;
using System.Text.Json;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Recommendation;

namespace Sublinear.Bench.Suites;

internal sealed class StartupSuite : Suite
{
    private const string User = "1";

    public override string Name => "startup";

    public override string Title => "The tool, start-up included";

    public override bool IsOnPage => true;

    public override string Method =>
        "Ten titles for one MovieLens user at rank 20, as a whole process. The script calls `svds` at the same "
        + "tolerance. Accuracy counts the titles that an exact SVD also gives.";

    protected override void Run()
    {
        string ratings = DataSets.Shared("movielens/ratings.csv");
        string names = DataSets.Shared("movielens/movies.csv");

        MatrixData data = MatrixFile.Read(ratings);
        SvdResult model = Svd.Truncated(data.Matrix, 20, new() { Method = SvdMethod.Exact });
        string[] exact =
            [
                .. new Recommender(data.Matrix, model, data.RowIds, data.ColumnIds).Top(User, 10)
                    .Select(item => item.Id!),
            ];

        Row Time(string name, ProcessStartInfo start, Func<string[], IEnumerable<string>> ids)
        {
            Measurement<string[]> run = Measure.Best(() => Peer.Output(start), runs: 15);
            return new(name, run.Seconds, null, $"{ids(run.Result).Intersect(exact).Count()} of 10");
        }

        Row Tool(string name, string? lapack)
        {
            ProcessStartInfo start =
                Peer.Tool("recommend", ratings, "--user", User, "--rank", "20", "--names", names, "--json");
            start.Environment["SUBLINEAR_LAPACK"] = lapack;
            return Time(name, start, lines => JsonElement.Parse(lines[0]).GetProperty("items").EnumerateArray()
                .Select(item => item.GetProperty("id").GetString()!));
        }

        Report.Compare(
            "recommend on MovieLens",
            Tool("`sublinear recommend`", null),
            Tool("`sublinear recommend`, managed LAPACK", "managed"),
            Time(
                "Python, pandas and SciPy",
                Peer.Command("recommend_script.py", ratings, User, names),
                lines => lines.Select(line => line.Split('\t')[0])));
    }
}
