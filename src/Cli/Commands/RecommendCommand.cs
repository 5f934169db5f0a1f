using System.CommandLine;
using System.Globalization;
using Sublinear.IO;
using Sublinear.IO.Events;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Cli.Commands;

internal sealed class RecommendCommand : CliCommand
{
    private const int DefaultTop = 10;
    private const int Reasons = 3;

    private readonly Argument<string> _file = TrainingOptions.Ratings;
    private readonly Option<string?> _user =
        Declare.Text("--user", "ID", "The user's id or, in a file without ids, row from 0.");
    private readonly Option<bool> _all = Declare.Flag("--all", "Recommend for every user, into --out.");
    private readonly Option<string?> _out =
        Declare.Text("--out", "FILE", "The CSV file for --all: user,item,rank,score.");
    private readonly Option<int?> _top = Declare.Integer("--top", "N", $"How many items. Default: {DefaultTop}.");
    private readonly Option<bool> _explain =
        Declare.Flag("--explain", "Say which of the user's items led to each one.");
    private readonly Option<bool> _draw =
        Declare.Flag("--draw", "Draw items in proportion to their squared scores in a projection.");
    private readonly Option<string?> _names = Declare.Text("--names", "FILE", "A table of item ids and their names.");
    private readonly TrainingOptions _training = new();
    private readonly ModelOptions _model = new();

    public RecommendCommand()
        : base(
            "recommend",
            "Recommend items that a user has not rated.",
            "recommend ratings.csv --user 1 --names movies.csv --explain",
            "recommend ratings.csv --user 2 --model ratings.model --top 5 --json",
            "recommend ratings.csv --all --top 20 --model ratings.model --out lists.csv") =>
        Takes([_file, _user, _all, _out, _top, _explain, _draw, _names, .. _training.All, _model.Save, _model.Model]);

    protected override void Run(Invocation run)
    {
        RequireOneAudience(run);
        ScoringMethod? method = _training.Method(run, forProjection: _draw);
        MatrixData data = TrainingOptions.Read(run, run.Get(_file));
        Dictionary<string, string>? names = run.Get(_names) is { } path
            ? run.Load(path, () => NameFile.Read(path, firstId: data.ColumnIds is null ? 0 : 1, run.Cancellation))
            : null;
        StoredModel<RatingsModel>? stored = _training.Load(run, _model, method);
        data = stored?.Align(run, data, stored.Model.Items) ?? data;
        stored ??= StoredModel<RatingsModel>.Of(Train(run, data, method), data);
        if (run.Get(_draw) && stored.Model.Method is ScoringMethod.Filter)
        {
            throw new InvalidDataException("--draw needs a projection, but the stored model is a filter.");
        }

        _model.Store(run, stream => stored.Save(stream, stored.Model.ToSnapshot));
        Recommender recommender = run.Compute(() => stored.Model.For(data));
        run.Report.Add("method", Declare.Word(stored.Model.Method));
        int count = run.Get(_top) ?? DefaultTop;
        if (run.Get(_user) is { } user)
        {
            Answer(run, recommender, data, user, count, new(names));
        }
        else
        {
            ListExport.Write(run, run.Get(_out)!, recommender, data, count);
        }
    }

    /// <summary>An unknown user gets a row that no matrix has.</summary>
    private static int RowOf(string user, IdMap? ids)
    {
        int row = ids is null
            ? int.TryParse(user, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1
            : ids.IndexOf(user) is >= 0 and int exact ? exact : ids.IndexOf(IdSpelling.Whole(user));
        return row < 0 ? int.MaxValue : row;
    }

    private void RequireOneAudience(Invocation run)
    {
        string? fault = (run.Get(_all), Array.Find<Option>([_user, _explain, _draw, _names], run.Has)) switch
        {
            (false, _) when !run.Has(_user) => "Option '--user' is required, or --all.",
            (true, { } single) => $"{single.Name} is for one user, and does not go with --all.",
            (bool all, _) when all != run.Has(_out) => "--all and --out go together.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }

    /// <summary>
    /// What <c>--save</c> writes is an SVD model unless a method is named, so a filter comes with one.
    /// </summary>
    private RatingsModel Train(Invocation run, MatrixData data, ScoringMethod? method)
    {
        RatingsModel model = _training.Train(run, data, method);
        return method is null && run.Has(_model.Save)
            ? model with { Projection = model.Projection ?? _training.Project(run, data) }
            : model;
    }

    private void Answer(
        Invocation run, Recommender recommender, MatrixData data, string user, int count, ListReport report)
    {
        int row = RowOf(user, data.RowIds);
        Recommendations chosen = run.Compute(() =>
            run.Get(_draw) ? recommender.Draw(row, count, new(run.Seed)) : recommender.Top(row, count));
        if (chosen.IsFallback)
        {
            string reason = row < data.Matrix.Rows ? "has no rating that the model can use" : "is unknown";
            run.Warn($"The user '{user}' {reason}. As a fallback, these are the most popular items.");
        }

        if (report.NamesNoneOf(chosen))
        {
            run.Warn(
                $"{run.Get(_names)} names none of these items. It needs ids in its first column, "
                + "and names in its second.");
        }

        ScoredItem[] Because(ScoredItem item) =>
            [.. recommender.Explain(row, item.Item, chosen.IsFallback ? 0 : Reasons).Where(reason => reason.Score > 0)];
        ScoredItem[][]? reasons = run.Get(_explain) ? run.Compute(() => chosen.Select(Because).ToArray()) : null;
        report.Describe(run.Report, user, chosen, reasons);
    }
}
