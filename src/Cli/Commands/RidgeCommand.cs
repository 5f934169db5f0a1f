using System.CommandLine;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Regression;

namespace Sublinear.Cli.Commands;

internal sealed class RidgeCommand : CliCommand
{
    private const double DefaultLambda = 1;

    private readonly Argument<string> _file = Declare.File("FILE", "The matrix, with a row for each observation.");
    private readonly Option<string?> _target =
        Declare.Text(
            "--target", "COLUMN",
            "The column to predict: its name, its position from 1, or last. Default: LIBSVM's labels.");

    private readonly Option<string?> _rhs = Declare.Text(
        "--rhs", "FILE", "The targets, one in each column, in a file of their own.");
    private readonly Option<string?> _weights = Declare.Text(
        "--weights", "FILE", "A weight for each row, in a file of their own.");
    private readonly Option<double?> _lambda = Declare.Number(
        "--lambda", "L", $"The penalty; 0 is least squares. Default: {DefaultLambda}.", "a number that is not negative",
        value => value >= 0);

    private readonly Option<RidgeMethod?> _method =
        Declare.Choice<RidgeMethod>("--method", "Default: sample if --rows or --columns is given, else auto.");

    private readonly Option<int?> _rows = Declare.Integer(
        "--rows", "R", "How many rows to sample, or the size of the sketch.");
    private readonly Option<int?> _columns = Declare.Integer("--columns", "C", "How many columns to sample.");
    private readonly Option<double?> _tolerance = Declare.Number(
        "--tolerance", "E", "The error to aim for. Default: 0.1 of the coefficients for sample and sketch, else none.",
        "a number between 0 and 1", value => value is > 0 and < 1);

    private readonly Option<bool> _noIntercept = Declare.Flag("--no-intercept", "Fit no intercept.");
    private readonly ModelOptions _model = new();

    public RidgeCommand()
        : base(
            "ridge",
            "Fit a ridge regression or least squares, or predict with a stored one.",
            "ridge wine.csv --target quality --lambda 0.1",
            "ridge a.mtx --rhs b.mtx --lambda 0 --no-intercept --json",
            "ridge train.libsvm --method sample --rows 5000 --save train.model",
            "ridge test.libsvm --model train.model") =>
        Takes(
            _file, _target, _rhs, _weights, _lambda, _method, _rows, _columns, _tolerance, _noIntercept, _model.Save,
            _model.Model);

    protected override void Run(Invocation run)
    {
        RidgeOptions options = FitOptions(run);
        MatrixData data = run.Read(
            run.Get(_file), run.ReadOptions with { Target = run.Get(_target), Preferred = MatrixFormat.Table });
        StoredModel<RidgeResult>? stored = _model.Load(
            run, path => StoredModel<RidgeResult>.Load(path, RidgeResult.Kind, RidgeResult.WithIds),
            _weights, _lambda, _method, _rows, _columns, _tolerance, _noIntercept);
        (data, DenseMatrix?[] sides) = SideFiles.Join(
            run, data, run.Get(_rhs), stored is null ? run.Get(_weights) : null);
        DenseMatrix? targets = sides[0] ?? LabelsOf(data);
        if (stored is null)
        {
            stored = StoredModel<RidgeResult>.Of(Fit(run, data.Matrix, targets, sides[1], options), data);
            RidgeReport.ShowFit(run.Report, stored.Model, data, run.Get(_lambda) ?? DefaultLambda);
            run.ReportQuality(stored.Model.Quality, Remedy(options));
            RidgeReport.ShowCoefficients(run.Report, stored.Model, data);
        }
        else
        {
            Matrix rows = stored.Align(run, data, stored.Model.Columns).Matrix;
            DenseMatrix predictions = run.Compute(() => stored.Model.Predict(rows, run.JobOptions, run.Cancellation));
            run.Report.Add("converged", stored.Model.Converged);
            RidgeReport.ShowPredictions(run.Report, predictions, targets, data);
        }

        RidgeReport.Describe(run.Report, stored.Model, stored.ColumnIds);
        run.ReportDroppedRows(data);
        _model.Store(run, stream => stored.Save(stream, stored.Model.ToSnapshot));
    }

    private static string Remedy(RidgeOptions options) =>
        options.HasBudget && options.Method is not RidgeMethod.Precondition
            ? "Raise --rows, or leave the budget out and give --method alone."
            : "The iterations ran out; try another --method, or a larger --lambda.";

    private static DenseMatrix? LabelsOf(MatrixData data) =>
        data.Classes is { } classes
            ? throw new InvalidDataException($"The target holds text, such as '{classes[0]}', and must hold numbers.")
        : data.Labels.IsEmpty ? null
        : DenseMatrix.OfColumn(data.Labels);

    private RidgeResult Fit(
        Invocation run, Matrix matrix, DenseMatrix? targets, DenseMatrix? weights, RidgeOptions options)
    {
        if (targets is null)
        {
            throw new UsageException("Say what to predict, with --target or --rhs.");
        }

        if (weights is not null)
        {
            options = weights.Columns == 1
                ? options with { Weights = weights.Packed }
                : throw new InvalidDataException(
                    $"{run.Get(_weights)}: It has {weights.Columns} columns, and weights have one.");
        }

        double lambda = run.Get(_lambda) ?? DefaultLambda;
        RidgeResult model = run.Compute(
            () => Ridge.Fit(matrix, targets, lambda, options, run.Progress, run.Cancellation));
        if (model.IsRankDeficient)
        {
            string solved = model.Method is RidgeMethod.Sample or RidgeMethod.Sketch
                ? Declare.Word(model.Method)
                : "matrix";
            run.Warn(
                $"The {solved} is numerically rank-deficient: its rank is {model.Rank}, for "
                + $"{model.Columns} columns. Of the answers that fit equally well, this is the shortest.");
        }

        return model;
    }

    private RidgeOptions FitOptions(Invocation run)
    {
        if (run.Has(_target) && run.Has(_rhs))
        {
            throw new UsageException("Give --target or --rhs, not both.");
        }

        RidgeMethod method = run.Get(_method)
            ?? (run.Has(_rows) || run.Has(_columns) ? RidgeMethod.Sample : RidgeMethod.Auto);
        bool takesRows = method is RidgeMethod.Sample or RidgeMethod.Sketch or RidgeMethod.Precondition;
        if ((run.Has(_rows) && !takesRows) || (run.Has(_columns) && method is not RidgeMethod.Sample))
        {
            throw new UsageException(
                $"--method {Declare.Word(method)} takes no {(run.Has(_columns) ? _columns : _rows).Name}.");
        }

        return new()
        {
            Method = method,
            Rows = run.Get(_rows),
            Columns = run.Get(_columns),
            Tolerance = run.Get(_tolerance),
            Intercept = !run.Get(_noIntercept),
            Seed = run.Seed,
            Threads = run.Threads,
        };
    }
}
