using System.CommandLine;
using Sublinear.Cli.Output;
using Sublinear.Cli.Output.Plots;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Cli.Commands;

internal sealed class EvaluateCommand : CliCommand
{
    private const int DefaultTop = 20;

    private static readonly (string Key, string Label, Func<RankingQuality, double> Of)[] Metrics =
    [
        ("recall", "Recall", quality => quality.Recall),
        ("ndcg", "NDCG", quality => quality.Ndcg),
        ("precision", "Precision", quality => quality.Precision),
        ("map", "MAP", quality => quality.Map),
        ("hitRate", "Hit rate", quality => quality.HitRate),
        ("coverage", "Coverage", quality => quality.Coverage),
    ];

    private readonly Argument<string> _file = TrainingOptions.Ratings;
    private readonly Option<string?> _test = Declare.Text("--test", "FILE", "The ratings to find, which FILE lacks.");
    private readonly Option<Split?> _split = Declare.Choice<Split>(
        "--split", "Hide a fifth of each user's ratings in FILE: a random one (the default), or the latest.");
    private readonly Option<int?> _top = Declare.Integer("--top", "N", $"The length of a list. Default: {DefaultTop}.");
    private readonly Option<string?> _plot = Figure.Option("the recall of each length of list up to --top");
    private readonly TrainingOptions _training = new();
    private readonly ModelOptions _model = new();

    public EvaluateCommand()
        : base(
            "evaluate",
            "Measure how well recommendations find hidden ratings.",
            "evaluate ratings.csv",
            "evaluate events.csv --split time --top 10 --plot recall.svg",
            "evaluate train.csv --test test.csv --model ratings.model --json") =>
        Takes([_file, _test, _split, _top, _plot, .. _training.All, _model.Model]);

    private enum Split
    {
        Random,
        Time,
    }

    protected override void Run(Invocation run)
    {
        ScoringMethod? method = _training.Method(run);
        if (run.Has(_test) && run.Has(_split))
        {
            throw new UsageException("Give --test or --split, not both.");
        }

        MatrixData data = TrainingOptions.Read(run, run.Get(_file), withTimes: run.Get(_split) is Split.Time);
        StoredModel<RatingsModel>? stored = _training.Load(run, _model, method);
        (MatrixData training, Matrix test) = Divide(run, stored?.Align(run, data, stored.Model.Items) ?? data);
        RatingsModel model = stored?.Model ?? _training.Train(run, training, method);

        int top = run.Get(_top) ?? DefaultTop;
        Assessment found =
            run.Compute(() => model.For(training).Assess(test, top, run.JobOptions, run.Progress, run.Cancellation));
        run.Write(run.Get(_plot), stream => RecallPlot.Of(found, run.Get(_file)).Write(stream));
        model.Describe(run.Report);
        Describe(run.Report, found, top);
    }

    private static void Describe(Report report, Assessment found, int top)
    {
        Array.ForEach(Metrics, metric => report.Add(metric.Key, metric.Of(found.Model)));
        report.Add("top", top).Add("users", found.Model.Users).Add("popularity", json =>
        {
            json.WriteStartObject();
            Array.ForEach(Metrics, metric => json.WriteNumber(metric.Key, metric.Of(found.Popularity)));
            json.WriteEndObject();
        });
        report.Line().Line($"Lists of {top}, for {Display.Count(found.Model.Users)} users with hidden ratings:").Table(
            ["", ">Model", ">Most popular"],
            Metrics.Select(metric =>
                new[] { metric.Label, $"{metric.Of(found.Model):F4}", $"{metric.Of(found.Popularity):F4}" }));
    }

    /// <summary>No list holds an item that is new, or that its user has already.</summary>
    private static void WarnOfMisses(Invocation run, CsrMatrix training, CsrMatrix test)
    {
        long repeated = Enumerable.Range(0, Math.Min(training.Rows, test.Rows)).Sum(user =>
            (long)test.RowIndices(user).ToArray().Intersect(training.RowIndices(user).ToArray()).Count());
        long unknown = test.Indices.ToArray().LongCount(item => item >= training.Columns);
        if (repeated + unknown > 0)
        {
            run.Warn(
                $"Of {test.Stored:N0} test ratings, {repeated:N0} are in the training file too, and {unknown:N0} are "
                + "of items that it lacks. They cannot be recommended, and count as misses.");
        }
    }

    private (MatrixData Training, Matrix Test) Divide(Invocation run, MatrixData data)
    {
        if (run.Get(_test) is { } path)
        {
            MatrixData test = TrainingOptions.Read(run, path);
            CsrMatrix hidden = run.Load(path, () => test.AlignTo(data.Schema)).Matrix.ToCsr();
            WarnOfMisses(run, data.Matrix.ToCsr(), hidden);
            return (data, hidden);
        }

        if (run.Has(_model.Model))
        {
            run.Warn("If the model was trained on this file, it has seen the hidden ratings, and scores too high.");
        }

        Holdout holdout = run.Get(_split) is not Split.Time ? Holdout.AtRandom(data.Matrix, seed: run.Seed)
            : !data.Times.IsEmpty ? Holdout.ByTime(data.Matrix.ToCsr(), data.Times)
            : throw new InvalidDataException("--split time needs a log with times. --time-column names their column.");
        return holdout.Test.Stored > 0
            ? (data with { Matrix = holdout.Training, Times = default }, holdout.Test)
            : throw new InvalidDataException("No user has two ratings, so none can be hidden.");
    }
}
