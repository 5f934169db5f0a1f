using System.CommandLine;
using System.Globalization;
using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.Streaming;

namespace Sublinear.Cli.Commands;

internal sealed class SchattenCommand : CliCommand
{
    private readonly Argument<string> _file = Declare.File(
        "FILE", "The rows. Default: standard input.", optional: true);

    private readonly Option<double?> _p =
        Declare.Number(
            "--p", "P", "Which norm: 1 is nuclear, 2 is Frobenius. Default: 2.", "a number above 0",
            value => value > 0);

    private readonly Option<long?> _window = Declare.Parsed<long?>(
        "--window", "N", "How many of the last rows count. Default: all.", false, "a whole number from 1",
        text => long.TryParse(text, CultureInfo.InvariantCulture, out long rows) && rows > 0 ? rows : null);

    private readonly Option<double?> _epsilon =
        Declare.Number(
            "--epsilon", "E", "The relative error allowed. Default: 0.1.", "a number between 0 and 1",
            value => value is > 0 and < 1);

    private readonly Option<SchattenMethod?> _method = Declare.Choice<SchattenMethod>(
        "--method", "How rows are summarized. Default: auto.");
    private readonly Option<int?> _columns = Declare.Integer(
        "--columns", "D", "The largest index in a LIBSVM stream, if known. It saves memory.");

    public SchattenCommand()
        : base(
            "schatten",
            "Compute a Schatten norm of the last rows of a file or a stream.",
            "schatten readings.csv --p 1 --window 10000",
            "schatten - --p 4 --window 1000000 --epsilon 0.05 --json") =>
        Takes(_file, _p, _window, _epsilon, _method, _columns);

    protected override void Run(Invocation run)
    {
        double p = run.Get(_p) ?? 2;
        long length = run.Get(_window) ?? long.MaxValue;
        SchattenOptions options = new() { Method = run.Get(_method) ?? default, Seed = run.Seed };
        options = options with { Tolerance = run.Get(_epsilon) ?? options.Tolerance };
        if (SchattenWindow.Refusal(options.Method, p) is { } refusal)
        {
            throw new UsageException(refusal);
        }

        SchattenWindow window = Feed(
            run, run.Get(_file) ?? "-", first => new(p, length, Sized(run, options, p, first)));
        (double norm, Quality quality) = run.Compute(() => (window.Norm(), window.Quality));

        string method = Declare.Word(window.Method);
        run.Report.Add("norm", norm).Add("rows", window.Rows).Add("method", method)
            .Add("memoryBytes", window.MemoryBytes)
            .Facts(
                ($"Schatten {Display.Number(p)}-norm", Display.Number(norm)),
                (
                    "Window",
                    $"the last {Display.Count(Math.Min(length, window.Rows))} of {Display.Count(window.Rows)} rows"),
                ("Method", $"{method}, in {Display.Count(window.MemoryBytes)} bytes"));
        run.ReportQuality(quality, "Try --method gram, or another --seed.");
    }

    /// <summary>
    /// Only LIBSVM does not state its width, without which a sketch for p of 6 or more is huge. If its first rows are
    /// short, they get the exact method, which grows with them.
    /// </summary>
    private SchattenOptions Sized(Invocation run, SchattenOptions options, double p, MatrixData first) =>
        first.Format is not MatrixFormat.LibSvm ? options with { Columns = first.Matrix.Columns }
        : run.Get(_columns) is int largest ? options with { Columns = int.CreateSaturating(largest + 1L) }
        : options.Method is not SchattenMethod.Auto || p < 6 ? options
        : options with { Method = SchattenWindow.Choose(p, first.Matrix.Columns, options.Tolerance) };

    /// <summary>Gives all rows to a window, which is made once the first of them show their width.</summary>
    private static SchattenWindow Feed(Invocation run, string path, Func<MatrixData, SchattenWindow> start)
    {
        ReadContext context = new(run.ReadOptions, new(run.JobOptions, run.Progress, run.Cancellation));
        using Source source = run.Load(
            path, () => path == "-" ? Source.Open(Console.OpenStandardInput(), context) : Source.Open(path, context));
        using IEnumerator<MatrixData> blocks =
            run.Load(path, () => MatrixFile.ReadBlocks(source, context).GetEnumerator());
        SchattenWindow? window = null;
        while (run.Load(path, blocks.MoveNext))
        {
            run.TellRoles(blocks.Current.Roles);
            window = run.Compute(() =>
            {
                SchattenWindow fed = window ?? start(blocks.Current);
                fed.AddRows(blocks.Current.Matrix, run.Cancellation);
                return fed;
            });
        }

        foreach (string warning in context.Warnings)
        {
            run.Warn(warning);
        }

        return window is { Rows: > 0 } ? window : throw new InvalidDataException($"{path}: There are no rows.");
    }
}
