using System.Text.Json;
using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Regression;

namespace Sublinear.Cli.Commands;

/// <summary>
/// What <c>ridge</c> prints. In JSON, a value for each of several targets is a list, and that for one is a number.
/// </summary>
internal static class RidgeReport
{
    private const int MostCoefficients = 50;

    /// <summary>Adds the model's JSON members.</summary>
    public static void Describe(Report report, RidgeResult model, IdMap? columnIds)
    {
        report.AddArray(
            "coefficients", Enumerable.Range(0, model.Columns),
            (json, column) => Write(json, model.Coefficients.Row(column)))
            .Add("intercept", json => Write(json, model.Intercepts.Span))
            .Add("method", Declare.Word(model.Method)).Add("residualNorm", model.ResidualNorm)
            .Add("rankDeficient", model.IsRankDeficient).Add("sampledRows", model.SampledRows)
            .Add("iterations", model.Iterations);
        if (model.Rank is int rank)
        {
            report.Add("rank", rank);
        }

        if (columnIds is not null)
        {
            report.Add("columnIds", columnIds);
        }
    }

    /// <summary>Shows people what was fitted, and how.</summary>
    public static void ShowFit(Report report, RidgeResult model, MatrixData data, double lambda)
    {
        string rows = model.SampledRows > 0 ? $"{Display.Count(model.SampledRows)} sampled rows" : "all rows";
        (double norm, double error) = model.ResidualNorm;
        report.Add("lambda", lambda)
            .Facts(
                ("Matrix", $"{Display.Count(data.Matrix.Rows)} x {Display.Count(model.Columns)}"),
                ("Lambda", Display.Number(lambda)),
                ("Method", $"{Declare.Word(model.Method)}, from {rows}"),
                ("Residual norm", Display.Number(norm) + (error > 0 ? $" ± {Display.Number(error)}" : "")));
    }

    /// <summary>Shows people all the coefficients, or the largest of many.</summary>
    public static void ShowCoefficients(Report report, RidgeResult model, MatrixData data)
    {
        report.Line();
        IEnumerable<int> shown = Enumerable.Range(0, model.Columns);
        if (model.Columns > MostCoefficients)
        {
            shown = shown.OrderByDescending(column => Math.Abs(model.Coefficient(column))).Take(MostCoefficients);
        }

        report.Table(
            ["Column", .. Headers("Coefficient", model.Targets)],
            shown.Select(column => Cells(data.ColumnIds?[column] ?? $"{column + 1}", model.Coefficients.Row(column)))
                .Prepend(Cells("(intercept)", model.Intercepts.Span)));
        if (model.Columns > MostCoefficients)
        {
            report.Line(
                $"... and {Display.Count(model.Columns - MostCoefficients)} smaller ones. --json lists them all.");
        }
    }

    /// <summary>Adds the prediction for each row and, where the truth is known, the error.</summary>
    public static void ShowPredictions(Report report, DenseMatrix predictions, DenseMatrix? targets, MatrixData data)
    {
        if (targets is not null && predictions.Rows > 0)
        {
            if (targets.Columns != predictions.Columns)
            {
                throw new InvalidDataException(
                    $"The model has {predictions.Columns} targets, and {targets.Columns} are given.");
            }

            double error = predictions.Copy().Add(targets, -1).FrobeniusNorm / Math.Sqrt(predictions.Stored);
            report.Add("rootMeanSquaredError", error).Facts(("Root mean squared error", Display.Number(error))).Line();
        }

        IEnumerable<int> rows = Enumerable.Range(0, predictions.Rows);
        report.AddArray("predictions", rows, (json, row) => Write(json, predictions.Row(row)))
            .Table(
                [">Row", .. Headers("Prediction", predictions.Columns)],
                rows.Select(row => Cells($"{data.PlaceOf(row) + 1}", predictions.Row(row))));
    }

    private static IEnumerable<string> Headers(string word, int targets) =>
        targets == 1 ? [$">{word}"] : Enumerable.Range(1, targets).Select(target => $">{word} {target}");

    private static string[] Cells(string label, ReadOnlySpan<double> values) =>
        [label, .. values.ToArray().Select(Display.Number)];

    private static void Write(Utf8JsonWriter json, ReadOnlySpan<double> values)
    {
        if (values is [double only])
        {
            json.WriteNumberValue(only);
            return;
        }

        json.WriteStartArray();
        foreach (double value in values)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }
}
