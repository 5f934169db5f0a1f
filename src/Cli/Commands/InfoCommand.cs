using System.CommandLine;
using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Cli.Commands;

internal sealed class InfoCommand : CliCommand
{
    private readonly Argument<string> _file = Declare.File("FILE", "A matrix or a model to describe.", optional: true);

    public InfoCommand()
        : base(
            "info", "Show the kernels and the LAPACK in use, and describe a matrix or a model.", "info ratings.csv",
            "info --json") =>
        Takes(_file);

    protected override void Run(Invocation run)
    {
        run.Report.Add("kernels", Platform.Kernels).Add("lapack", Platform.Lapack)
            .Facts(("Kernels", Platform.Kernels), ("LAPACK", Platform.Lapack));
        if (run.Get(_file) is not { } path)
        {
            return;
        }

        if (path != "-" && run.Load(path, () => Snapshot.KindOf(path)) is { } kind and not MatrixSnapshot.Kind)
        {
            DescribeModel(run, path, kind);
        }
        else
        {
            DescribeMatrix(run, run.Read(path));
        }
    }

    private static void DescribeModel(Invocation run, string path, string kind)
    {
        (RatingsModel? model, IdMap? ids) = run.Load(path, () => Snapshot.Load<(RatingsModel?, IdMap?)>(
            path, kind, snapshot => RatingsModel.IsIn(snapshot) ? RatingsModel.WithIds(snapshot) : default));
        run.Report.Add("format", "model").Add("kind", kind).Line().Facts(("Format", $"model, of the kind '{kind}'"));
        if (model is not null)
        {
            string items = $"{Display.Count(model.Items)}, {(ids is null ? "without" : "with")} ids";
            model.Describe(run.Report.Add("items", model.Items).Add("hasIds", ids is not null).Facts(("Items", items)));
        }
    }

    private static void DescribeMatrix(Invocation run, MatrixData data)
    {
        Matrix matrix = data.Matrix;
        (long nonzeros, double norm) = run.Compute(() => (matrix.Nonzeros, matrix.FrobeniusNorm));
        string format = ReadingOptions.Word(data.Format);
        run.Report.Add("format", format).Add("rows", matrix.Rows).Add("columns", matrix.Columns)
            .Add("nonzeros", nonzeros).Add("frobeniusNorm", norm)
            .Line()
            .Facts(
                ("Format", format),
                ("Rows", Display.Count(matrix.Rows)),
                ("Columns", Display.Count(matrix.Columns)),
                ("Nonzeros", Display.Count(nonzeros)),
                ("Frobenius norm", Display.Number(norm)));
    }
}
