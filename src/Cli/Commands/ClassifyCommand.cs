using System.CommandLine;
using Sublinear.Applications;
using Sublinear.Cli.Output;
using Sublinear.IO;

namespace Sublinear.Cli.Commands;

internal sealed class ClassifyCommand : CliCommand
{
    private readonly Argument<string> _file =
        Declare.File("FILE", "The training rows or, with --model and no --test, the rows to classify.");
    private readonly Option<string?> _target =
        Declare.Text("--target", "COLUMN", "The column of classes. A LIBSVM file has its labels.");
    private readonly Option<string?> _test =
        Declare.Text("--test", "FILE", "The rows to classify. Default: those of FILE.");
    private readonly Option<ClassifierMethod?> _method = Declare.Choice<ClassifierMethod>("--method", "Default: svm.");
    private readonly Option<int?> _rows =
        Declare.Integer("--rows", "R", "How many training rows to sample. Default: all.", least: 2);
    private readonly Option<double?> _tolerance = Declare.Number(
        "--tolerance", "E", "Sample rows until the scores have this relative error.", "a number between 0 and 1",
        value => value is > 0 and < 1);
    private readonly Option<bool> _keepUnits =
        Declare.Flag("--keep-units", "Do not divide each column by its spread.");
    private readonly Option<int?> _rank =
        Declare.Integer("--rank", "K", "How many principal components to invert. Default: all.");
    private readonly Option<double?> _lambda =
        Declare.Number(
            "--lambda", "L", "The ridge. Default: 1 for svm; 0 for lda, unless the data is wide.",
            "a number that is not negative", value => value >= 0);

    private readonly Option<string?> _out = Declare.Text(
        "--out", "FILE", "Write each row's predicted class, one a line.");
    private readonly ModelOptions _model = new();

    public ClassifyCommand()
        : base(
            "classify",
            "Fit a linear classifier, and test it.",
            "classify train.csv --target species --test test.csv --method lda",
            "classify a9a --test a9a.t --save a9a.model",
            "classify new.csv --model species.model --out classes.txt") =>
        Takes(
            _file, _target, _test, _method, _rows, _tolerance, _rank, _lambda, _keepUnits, _out, _model.Save,
            _model.Model);

    protected override void Run(Invocation run)
    {
        ReadOptions reading =
            run.ReadOptions with { Target = run.Get(_target), TargetIsClass = true, Preferred = MatrixFormat.Table };
        StoredClassifier? loaded =
            _model.Load(run, StoredClassifier.Load, _method, _rows, _tolerance, _rank, _lambda, _keepUnits);
        MatrixData data = run.Read(run.Get(_file), reading);
        MatrixData test = run.Get(_test) is { } path ? run.Read(path, reading with { TargetIsOptional = true }) : data;
        StoredClassifier stored = loaded ?? Fit(run, Alignment.ShareIndexBase(data, test));
        MatrixData matched = run.Align(test, stored.Schema);
        int[] predicted = run.Compute(() => stored.Model.Predict(matched.Matrix, run.JobOptions, run.Cancellation));
        _model.Store(run, stored.Save);
        run.Write(run.Get(_out), stream =>
        {
            using StreamWriter lines = new(stream, leaveOpen: true) { NewLine = "\n" };
            foreach (int row in Enumerable.Range(0, test.RowsInFile).Select(test.RowAt))
            {
                lines.WriteLine(row < 0 ? "" : stored.NameOf(predicted[row]));
            }
        });
        run.ReportDroppedRows(test);
        Describe(run, stored, predicted, WholeLabels(matched));
    }

    private static int[] WholeLabels(MatrixData data) =>
        Array.ConvertAll(data.Labels.ToArray(), label => label == (int)label
            ? (int)label
            : throw new InvalidDataException(
                $"The class {Display.Number(label)} is neither a 32-bit whole number nor text. "
                + "Is the target the right column?"));

    private static void Describe(Invocation run, StoredClassifier stored, int[] predicted, int[] labels)
    {
        int[] classes = stored.Model.Classes.ToArray();
        ILookup<int, bool> hits = labels.Zip(predicted).ToLookup(pair => pair.First, pair => pair.First == pair.Second);
        Dictionary<int, int> chosen = predicted.CountBy(label => label).ToDictionary();
        if (hits.ExceptBy(classes, group => group.Key).Sum(group => group.Count()) is > 0 and int unknown)
        {
            run.Warn($"{Display.Count(unknown)} rows have a class that the training rows lack, and count as wrong.");
        }

        double accuracy = labels.Length == 0
            ? double.NaN
            : hits.SelectMany(group => group).Average(hit => hit ? 1.0 : 0);
        string method = Declare.Word(stored.Model.Method);
        run.Report.Add("accuracy", accuracy).Add("trainingAccuracy", stored.Model.TrainingAccuracy)
            .Add("method", method)
            .Add("sampledRows", stored.Model.SampledRows).Add("testRows", predicted.Length)
            .Add("classes", classes.Select(stored.NameOf))
            .Facts(
                ("Method", $"{method}, fitted to {Display.Count(stored.Model.SampledRows)} rows"),
                ("Accuracy", labels.Length == 0
                    ? "unknown: the rows have no classes"
                    : $"{accuracy:F4} on {Display.Count(labels.Length)} rows"));
        if (!double.IsNaN(stored.Model.Quality.Error))
        {
            run.ReportQuality(stored.Model.Quality, "Raise --rows or --lambda, or leave --rows out.");
        }

        run.Report.Line()
            .Table(["Class", ">Rows", ">Predicted", ">Right"], classes.Select(label => new[]
            {
                stored.NameOf(label),
                labels.Length == 0 ? "" : Display.Count(hits[label].Count()),
                Display.Count(chosen.GetValueOrDefault(label)),
                labels.Length == 0 ? "" : Display.Count(hits[label].Count(hit => hit)),
            }));
    }

    private StoredClassifier Fit(Invocation run, MatrixData data)
    {
        if (data.Labels.IsEmpty && !run.Has(_target))
        {
            throw new UsageException("The file has no labels, so --target must name the column of classes.");
        }

        ClassifierOptions options = new()
        {
            Method = run.Get(_method) ?? ClassifierMethod.Svm,
            Rows = run.Get(_rows) ?? (run.Has(_tolerance) ? null : int.MaxValue),
            Tolerance = run.Get(_tolerance),
            Standardize = !run.Get(_keepUnits),
            Rank = run.Get(_rank),
            Lambda = run.Get(_lambda),
            Seed = run.Seed,
            Threads = run.Threads,
        };
        Classifier model =
            run.Compute(() => Classifier.Fit(data.Matrix, WholeLabels(data), options, run.Progress, run.Cancellation));
        return new(model, data.ColumnIds, data.Classes, data.IndexBase);
    }
}
