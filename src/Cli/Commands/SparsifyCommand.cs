using System.CommandLine;
using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Sparsification;

namespace Sublinear.Cli.Commands;

internal sealed class SparsifyCommand : CliCommand
{
    private readonly Argument<string> _file = Declare.File("FILE", "The matrix.");

    private readonly Option<double?> _keep = Declare.Number(
        "--keep", "FRACTION", "The share of the nonzeros to keep.", "a number above 0 and at most 1",
        value => value is > 0 and <= 1);

    private readonly Option<double?> _epsilon = Declare.Number(
        "--epsilon", "E", "The spectral error allowed, as a share of the matrix's norm.", "a number between 0 and 1",
        value => value is > 0 and < 1);

    private readonly Option<SparsifyMethod?> _method =
        Declare.Choice<SparsifyMethod>(
            "--method", "Default: hybrid. The others bound the entries of each row or column.");

    private readonly Option<bool> _measure = Declare.Flag(
        "--measure", "Also measure the matrix and the error, in a few dozen passes.");
    private readonly Option<string?> _out = Declare.Text(
        "--out", "F.mtx", "Write the result, in the format that the name gives.");

    public SparsifyCommand()
        : base(
            "sparsify",
            "Sample a matrix's entries, so that it stays close in the spectral norm.",
            "sparsify counts.mtx --keep 0.2 --out sparse.mtx",
            "sparsify counts.mtx --epsilon 0.1 --measure --json") =>
        Takes(_file, _keep, _epsilon, _method, _measure, _out);

    protected override void Run(Invocation run)
    {
        if (run.Has(_keep) == run.Has(_epsilon))
        {
            throw new UsageException("Give either --keep or --epsilon.");
        }

        SparsifyOptions options = new()
        {
            Method = run.Get(_method) ?? default,
            Fraction = run.Get(_keep),
            Tolerance = run.Get(_epsilon),
            Seed = run.Seed,
            Threads = run.Threads,
        };
        MatrixData data = run.Read(run.Get(_file));
        SparsifyResult result = run.Compute(
            () => Sparsifier.Sample(data.Matrix, options, run.Progress, run.Cancellation));
        if (run.Get(_out) is { } path)
        {
            MatrixData sparse = data with { Matrix = result.Matrix };
            MatrixFormat format = MatrixFile.FormatFor(path, sparse) ?? MatrixFormat.MatrixMarket;
            run.Write(
                path,
                file =>
                    MatrixFile.WriteAsNamed(file, path, sparse, format, new(options, run.Progress, run.Cancellation)));
        }

        Describe(run, data.Matrix, result);
    }

    private void Describe(Invocation run, Matrix matrix, SparsifyResult result)
    {
        (long before, long after) = (matrix.Nonzeros, result.Matrix.Nonzeros);
        run.Report.Add("nonzeros", after).Add("originalNonzeros", before).Add("errorBound", result.ErrorBound);
        List<(string, string)> facts =
        [
            ("Matrix", $"{Display.Count(matrix.Rows)} x {Display.Count(matrix.Columns)}"),
            ("Nonzeros kept", $"{Display.Count(after)} of {Display.Count(before)}"),
        ];
        Quality quality = result.Quality;
        if (run.Get(_measure))
        {
            MatrixMeasures measures = run.Compute(() => MatrixMeasures.Of(matrix, run.JobOptions, run.Cancellation));
            double distance = run.Compute(
                () => MatrixMeasures.SpectralDistance(matrix, result.Matrix, run.JobOptions, run.Cancellation));
            double error = distance == 0 ? 0 : distance / measures.SpectralNorm;
            quality = Quality.Judge(new(error, 0), quality.Tolerance, quality.EntriesRead);
            Add("spectralNorm", "Spectral norm", measures.SpectralNorm);
            Add("stableRank", "Stable rank", measures.StableRank);
            Add("numericalSparsity", "Numerical sparsity", measures.NumericalSparsity);
        }

        run.Report.Facts([.. facts]);
        run.ReportQuality(
            quality,
            run.Get(_method) is null or SparsifyMethod.Hybrid
                ? "Keep more, or give --epsilon in place of --keep."
                : "Keep more, give --epsilon in place of --keep, or use --method hybrid.");

        void Add(string key, string label, double value)
        {
            run.Report.Add(key, value);
            facts.Add((label, Display.Number(value)));
        }
    }
}
