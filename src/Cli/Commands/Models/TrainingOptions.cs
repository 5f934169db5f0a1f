using System.CommandLine;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Recommendation;

namespace Sublinear.Cli.Commands;

/// <summary>
/// The options with which <c>train</c>, <c>evaluate</c> and <c>recommend</c> all make or load a model.
/// </summary>
internal sealed class TrainingOptions
{
    private const int ProjectionRank = 20;

    // A model of nearly full rank repeats the ratings, and scores every unseen item zero.
    private const int LinesPerRank = 8;

    private readonly Option<ScoringMethod?> _method = Declare.Choice<ScoringMethod>(
        "--method", "Default: filter, or projection if --rank or --rows comes without --tune or --values.");
    private readonly Option<int?> _rank = LowRankFit.RankOption(
        $"The model's rank. Default: a filter chooses it, and a projection has up to {ProjectionRank}.");
    private readonly Option<bool> _tune =
        Declare.Flag("--tune", "Search all of a filter's parameters, on hidden ratings.");
    private readonly Option<ValueTransform?> _values = Declare.Choice<ValueTransform>(
        "--values", "What a rating counts as in a filter. Default: presence, unless --tune finds better.");
    private readonly Option<int?> _rows =
        Declare.Integer("--rows", "R", "Fit a projection on a sample of this many users.");

    public static Argument<string> Ratings =>
        Declare.File("FILE", "The ratings, or a matrix with a row for each user.");

    public Option[] All => [_method, _rank, _tune, _values, _rows];

    public static MatrixData Read(Invocation run, string path, bool withTimes = false) =>
        run.Read(path, run.ReadOptions with { Preferred = MatrixFormat.Ratings, SkipsTimes = !withTimes });

    /// <summary>The method that the options name or imply, or null if they leave it open.</summary>
    /// <exception cref="UsageException">They contradict each other.</exception>
    public ScoringMethod? Method(Invocation run, Option? forProjection = null)
    {
        run.RequireAtLeast(_rank, _rows);
        Option? ofFilter = Array.Find<Option>([_tune, _values], run.Has);
        Option? ofProjection = Array.Find([_rows, forProjection ?? _rows], run.Has);
        ScoringMethod? method = run.Get(_method) ?? (ofFilter, ofProjection) switch
        {
            (not null, _) => ScoringMethod.Filter,
            (_, not null) => ScoringMethod.Projection,
            _ => (ScoringMethod?)null,
        };
        return (method is ScoringMethod.Filter ? ofProjection : ofFilter) is { } other
            ? throw new UsageException($"{other.Name} does not go with the method {Declare.Word(method!.Value)}.")
            : method;
    }

    /// <summary>
    /// Trains by a method, or else by the default: a projection if a rank is named, and otherwise a filter.
    /// </summary>
    public RatingsModel Train(Invocation run, MatrixData data, ScoringMethod? method)
    {
        if (method is ScoringMethod.Projection || (method is null && run.Has(_rank)))
        {
            return new(null, Project(run, data));
        }

        FilterOptions options = new()
        {
            Rank = LowRankFit.Checked(run.Get(_rank), data.Matrix),
            Tune = run.Get(_tune),
            Values = run.Get(_values),
            Seed = run.Seed,
            Threads = run.Threads,
        };
        FilterModel model = run.Compute(() => FilterModel.Train(data.Matrix, options, run.Progress, run.Cancellation));
        if (options.Tune && model.ValidationRecall is null)
        {
            run.Warn("There are too few ratings to hide any for tuning, so the parameters are the defaults.");
        }

        return new(model, null);
    }

    public SvdResult Project(Invocation run, MatrixData data)
    {
        int? rows = run.Get(_rows);
        int lines = Math.Min(data.Matrix.Rows, data.Matrix.Columns);
        int rank = run.Get(_rank)
            ?? Math.Clamp(lines / LinesPerRank, 1, Math.Min(ProjectionRank, rows ?? ProjectionRank));
        SvdOptions options = new() { Method = rows is null ? SvdMethod.Auto : SvdMethod.Sample, Rows = rows };
        SvdResult model = LowRankFit.Of(run, data, rank, options).Model;
        run.WarnUnlessConverged(model.Quality, rows is null ? "Try a lower --rank." : "Raise --rows, or leave it out.");
        return model;
    }

    /// <summary>The model that <c>--model</c> names, if it names one, with only what the options ask of it.</summary>
    public StoredModel<RatingsModel>? Load(Invocation run, ModelOptions source, ScoringMethod? method)
    {
        static StoredModel<RatingsModel> AnyKind(string path) =>
            StoredModel<RatingsModel>.Load(path, null, RatingsModel.WithIds);
        if (source.Load(run, AnyKind, _tune, _values, _rows) is not { } stored)
        {
            return null;
        }

        RatingsModel model = stored.Model;
        bool wantsProjection = method is ScoringMethod.Projection || (method is null && run.Has(_rank));
        model = wantsProjection && model.Projection is not null ? model with { Filter = null } : model;
        string? fault = (run.Get(_method), run.Get(_rank)) switch
        {
            ({ } named, _) when named != model.Method =>
                $"--method is {Declare.Word(named)}, but the stored model is a {Declare.Word(model.Method)}.",
            (_, int rank) when rank != model.Rank => $"--rank is {rank}, but the stored model has rank {model.Rank}.",
            _ => null,
        };
        return fault is null ? stored with { Model = model } : throw new InvalidDataException(fault);
    }
}
