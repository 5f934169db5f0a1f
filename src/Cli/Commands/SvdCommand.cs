using System.CommandLine;
using Sublinear.Cli.Output;
using Sublinear.Cli.Output.Plots;
using Sublinear.IO;
using Sublinear.Learning;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.Cli.Commands;

internal sealed class SvdCommand : CliCommand
{
    private const int DefaultRank = 10;

    private readonly Argument<string> _file = Declare.File("FILE", "The matrix.");
    private readonly Option<int?> _rank = LowRankFit.RankOption(
        $"How many singular values. Default: {DefaultRank}, or all if there are fewer.");
    private readonly Option<SvdMethod?> _method = Declare.Choice<SvdMethod>(
        "--method", "Default: what --sketch, --rows or --columns implies, else auto.");
    private readonly Option<int?> _rows = Declare.Integer("--rows", "R", "How many rows to sample.");
    private readonly Option<int?> _columns = Declare.Integer("--columns", "C", "How many columns to sample.");
    private readonly Option<double?> _tolerance =
        Declare.Number(
            "--tolerance", "T", "The relative error to aim for.", "a number between 0 and 1",
            value => value is > 0 and < 1);

    private readonly Option<string?> _sketch =
        Declare.Text(
            "--sketch", "FILE", "A sketch for the rows, as `learn` writes. --rows adds that many random rows to it.");

    private readonly Option<string?> _rightSketch = Declare.Text(
        "--right-sketch", "FILE", "A sketch for the columns. --columns adds to it likewise.");
    private readonly Option<bool> _center = Declare.Flag("--center", "Subtract the column means, as PCA does.");
    private readonly Option<string?> _out = Declare.Text(
        "--out", "DIR", "Write u.npy, s.npy, v.npy and any ids into this folder.");
    private readonly Option<string?> _plot = Figure.Option("the spectrum and the first two components");
    private readonly ModelOptions _model = new();

    public SvdCommand()
        : base(
            "svd",
            "Compute the largest singular values and their vectors.",
            "svd ratings.csv --rank 20 --out factors",
            "svd large.mtx --rank 20 --method sample --rows 20000 --save large.model",
            "svd table.csv --rank 2 --center --json") =>
        Takes(
            _file, _rank, _method, _rows, _columns, _tolerance, _sketch, _rightSketch, _center, _out, _plot,
            _model.Save, _model.Model);

    protected override void Run(Invocation run)
    {
        SvdOptions options = FitOptions(run);
        MatrixData data = run.Read(run.Get(_file));
        int? rank = run.Get(_rank);
        LowRankFit fit = LowRankFit.Stored(
            run, data, _model, rank, _method, _rows, _columns, _tolerance, _sketch, _rightSketch, _center)
            ?? LowRankFit.Of(
                run, data, rank ?? Math.Min(DefaultRank, Math.Min(data.Matrix.Rows, data.Matrix.Columns)), options);
        _model.Store(run, fit.Save);
        if (run.Get(_out) is { } folder)
        {
            FactorFiles.Write(run, fit, folder, isStored: run.Has(_model.Model));
        }

        run.Write(run.Get(_plot), stream => SvdPlot.Of(fit.Model, fit.Data, run.Get(_file)).Write(stream));
        run.ReportDroppedRows(data);
        Describe(run, fit.Model, data.Matrix);
    }

    private static string WhatWasDone(SvdResult model) => Declare.Word(model.Method) + model switch
    {
        { Method: SvdMethod.Exact } => "",
        { SampledRows: 0 } => $", in {model.Iterations} passes",
        { Method: SvdMethod.Auto } =>
            $", in {model.Iterations} passes after a start from {Display.Count(model.SampledRows)} sampled rows",
        _ => $", from {Display.Count(model.SampledRows)} sampled rows",
    };

    private void Describe(Invocation run, SvdResult model, Matrix matrix)
    {
        Report report = run.Report;
        string shape = $"{Display.Count(matrix.Rows)} x {Display.Count(matrix.Columns)}";
        (double energy, double doubt) = model.CapturedEnergy;
        report.Add("singularValues", model.SingularValues).Add("capturedEnergy", model.CapturedEnergy)
            .Add("rank", model.Rank).Add("method", Declare.Word(model.Method)).Add("sampledRows", model.SampledRows)
            .Add("iterations", model.Iterations)
            .Facts(
                ("Matrix", model.Mean.IsEmpty ? shape : $"{shape}, centred"),
                ("Method", WhatWasDone(model)),
                ("Captured energy", $"{100 * energy:F2}% ± {100 * doubt:F2}"));
        run.ReportQuality(model.Quality, Remedy(run));
        report.Line().Chart("Singular value", model.SingularValues);
        if (model.Cur is { } cur)
        {
            report.AddArray("chosenRows", cur.Rows.ToArray(), (json, row) => json.WriteNumberValue(row))
                .AddArray("chosenColumns", cur.Columns.ToArray(), (json, column) => json.WriteNumberValue(column))
                .Line()
                .Line($"Chose {Display.Count(cur.Rows.Length)} rows and {Display.Count(cur.Columns.Length)} columns.");
        }
    }

    private string Remedy(Invocation run) => (run.Has(_rows), run.Has(_columns)) switch
    {
        _ when run.Has(_model.Model) => "Fit the model again with a larger budget.",
        _ when run.Has(_sketch) => "Add random rows to the sketch with --rows.",
        (true, true) => "Raise --rows and --columns, or leave them out.",
        (true, false) => "Raise --rows, or leave it out.",
        (false, true) => "Raise --columns, or leave it out.",
        _ => "Raise --tolerance, or use --method exact.",
    };

    /// <summary>
    /// The sketch in a file, whose format is its own and not that of <c>--format</c>, above any random rows.
    /// </summary>
    private static Sketch? ReadSketch(
        Invocation run, Option<string?> file, Option<int?> randomRows, RandomSource random)
    {
        if (run.Get(file) is not { } path)
        {
            return null;
        }

        var sketch = Sketch.From(run.Read(path, new() { Threads = run.Threads }).Matrix);
        return run.Get(randomRows) is int rows ? Safeguards.MixedSketch(sketch, random, rows) : sketch;
    }

    private SvdOptions FitOptions(Invocation run)
    {
        bool sketched = run.Has(_sketch) || run.Has(_rightSketch);
        SvdMethod method = run.Get(_method)
            ?? (sketched ? SvdMethod.Sketch : run.Has(_rows) || run.Has(_columns) ? SvdMethod.Sample : SvdMethod.Auto);
        if (sketched && (method is not SvdMethod.Sketch || run.Has(_tolerance)))
        {
            throw new UsageException("A given sketch goes with --method sketch, and takes no --tolerance.");
        }

        if ((run.Has(_rows) && method is SvdMethod.Exact)
            || (run.Has(_columns) && method is SvdMethod.Exact or SvdMethod.Auto))
        {
            throw new UsageException(
                $"--method {Declare.Word(method)} takes no {(run.Has(_columns) ? _columns : _rows).Name}.");
        }

        run.RequireAtLeast(_rank, sketched ? [] : [_rows, _columns]);
        RandomSource random = new(run.Seed);
        return new()
        {
            Method = method,
            Sketch = ReadSketch(run, _sketch, _rows, random),
            RightSketch = ReadSketch(run, _rightSketch, _columns, random),
            Rows = run.Has(_sketch) ? null : run.Get(_rows),
            Columns = run.Has(_rightSketch) ? null : run.Get(_columns),
            Tolerance = run.Get(_tolerance),
            Center = run.Get(_center),
        };
    }
}
