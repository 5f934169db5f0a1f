using System.CommandLine;
using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.Leverage;
using Sublinear.Matrices;

namespace Sublinear.Cli.Commands;

internal sealed class LeverageCommand : CliCommand
{
    private const int DefaultTop = 10;

    private readonly Argument<string> _file = Declare.File("FILE", "The matrix.");
    private readonly Option<int?> _rank = Declare.Integer(
        "--rank", "K", "Count only this many leading directions. Default: all.");
    private readonly Option<double?> _lambda = Declare.Number(
        "--lambda", "L", "The ridge. Default: 0.", "a number that is not negative", value => value >= 0);
    private readonly Option<LeverageMethod?> _method =
        Declare.Choice<LeverageMethod>("--method", "Default: sample if --rows or --columns is given, else exact.");

    private readonly Option<int?> _rows = Declare.Integer("--rows", "R", "The rows of the sketch or the sample.");
    private readonly Option<int?> _columns = Declare.Integer("--columns", "C", "How many columns to sample.");
    private readonly Option<double?> _tolerance =
        Declare.Number(
            "--tolerance", "T", "The relative error to aim for. Default: 0.2.", "a number between 0 and 1",
            value => value is > 0 and < 1);

    private readonly Option<string?> _target = Declare.Text(
        "--target", "COLUMN", "A table's response, which is left out of the matrix.");
    private readonly Option<int?> _top = Declare.Integer(
        "--top", "N", $"How many of the most influential rows to list. Default: {DefaultTop}.");
    private readonly ModelOptions _model = new();

    public LeverageCommand()
        : base(
            "leverage",
            "Find the rows that sway a fit the most.",
            "leverage table.csv --target price",
            "leverage ratings.csv --rank 20 --top 5",
            "leverage tall.npy --method sketch --json") =>
        Takes(_file, _rank, _lambda, _method, _rows, _columns, _tolerance, _target, _top, _model.Save, _model.Model);

    protected override void Run(Invocation run)
    {
        LeverageOptions options = FitOptions(run);
        MatrixData data = run.Read(run.Get(_file), run.ReadOptions with { Target = run.Get(_target) });
        StoredModel<LeverageModel>? stored = _model.Load(
            run, path => StoredModel<LeverageModel>.Load(path, LeverageModel.Kind, LeverageModel.WithIds),
            _rank, _lambda, _method, _rows, _columns, _tolerance);
        Matrix matrix = (stored?.Align(run, data, stored.Model.Columns) ?? data).Matrix;
        LeverageResult result = run.Compute(() => stored?.Model.ScoreAll(matrix, options, run.Cancellation)
            ?? LeverageScores.Compute(matrix, options, run.Progress, run.Cancellation));
        if (stored is null && result.Model.StatisticalDimension == matrix.Rows)
        {
            run.Warn("The rows are independent, so every score is 1; --rank or --lambda tells them apart.");
        }

        stored ??= StoredModel<LeverageModel>.Of(result.Model, data);
        _model.Store(run, stream => stored.Save(stream, stored.Model.ToSnapshot));
        run.ReportDroppedRows(data);
        Describe(run, result, data, run.Get(_top) ?? DefaultTop);
    }

    private static void Describe(Invocation run, LeverageResult result, MatrixData data, int top)
    {
        (Report report, LeverageModel model) = (run.Report, result.Model);
        string method = Declare.Word(model.Method);
        string unit = model.Method is LeverageMethod.Sample ? "sampled rows" : "rows";
        string rows = model.SampledRows == 0 ? "" : $", from {Display.Count(model.SampledRows)} {unit}";
        string spread = model.RelativeError is > 0 and < 1 ? $", scores ± {100 * model.RelativeError:F1}%" : "";
        double mean = result.Scores.ToArray().DefaultIfEmpty().Average();
        string[] Line(int row) =>
            [
                data.RowIds?[row] ?? $"{data.PlaceOf(row) + 1}", Display.Number(result.Scores.Span[row]),
                mean > 0 ? $"{result.Scores.Span[row] / mean:F1}" : "",
            ];

        report.Add("scores", result.Scores).Add("coherence", result.Coherence)
            .Add("statisticalDimension", model.StatisticalDimension)
            .Add("method", method).Add("sampledRows", model.SampledRows)
            .Add("relativeError", model.RelativeError ?? double.NaN)
            .Facts(
                ("Matrix", $"{Display.Count(data.Matrix.Rows)} x {Display.Count(data.Matrix.Columns)}"),
                ("Method", method + rows + spread),
                ("Statistical dimension", Display.Number(model.StatisticalDimension)),
                ("Coherence", Display.Number(result.Coherence)));
        run.ReportQuality(result.Quality, "Raise --rows and any --columns, or leave them out.", "errorBound");
        report.Line()
            .Table(
                [data.RowIds is null ? ">Row (from 1)" : "Row", ">Score", ">Times the mean"],
                result.MostInfluential(top).Select(Line));
        if (data.RowIds is not null)
        {
            report.Add("rowIds", data.RowIds);
        }
    }

    private LeverageOptions FitOptions(Invocation run)
    {
        LeverageMethod method = run.Get(_method)
            ?? (run.Has(_rows) || run.Has(_columns) ? LeverageMethod.Sample : LeverageMethod.Exact);
        if ((run.Has(_rows) && method is LeverageMethod.Exact)
            || (run.Has(_columns) && method is not LeverageMethod.Sample))
        {
            throw new UsageException(
                $"--method {Declare.Word(method)} takes no {(run.Has(_columns) ? _columns : _rows).Name}.");
        }

        run.RequireAtLeast(_rank, _rows, _columns);
        LeverageOptions options = new()
        {
            Method = method,
            Rank = run.Get(_rank),
            Lambda = run.Get(_lambda) ?? 0,
            Rows = run.Get(_rows),
            Columns = run.Get(_columns),
            Seed = run.Seed,
            Threads = run.Threads,
        };
        return run.Get(_tolerance) is double tolerance ? options with { Tolerance = tolerance } : options;
    }
}
