using System.Numerics.Tensors;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites;

internal sealed class LogSuite : Suite
{
    private const int Lines = 10_000_000;

    public override string Name => "logs";

    public override string Title => "Loading logs";

    public override int Order => 81;

    public override bool IsOnPage => true;

    public override string Method =>
        "Ten million synthetic lines of user, item, rating and time, in random order, from cached CSV to CSR, with "
        + "repeated pairs added up. Sublinear also keeps the times, and the ids as text; the peers are told the types "
        + "and skip the times. The short file has a tenth of the lines and users.";

    protected override void Run()
    {
        List<string[]> scaling = [];
        foreach ((int users, int items) in ((int, int)[])[(70_000, 10_000), (1_000_000, 100_000)])
        {
            string path = Log(Lines, users, items), shape = $"{users:N0} users, {items:N0} items";
            Measurement<MatrixData> tenth = Read(Log(Lines / 10, users / 10, items), new());
            Measurement<MatrixData> whole = Read(path, new());
            Report.Compare(shape,
            [
                Row("Sublinear", whole),
                Row("Sublinear, without times", Read(path, new() { TimeColumn = "none" })),
                Row("Sublinear, one thread", Read(path, new() { Threads = 1 })),
                .. Peer.Run("logs.py", path),
            ]);

            Matrix matrix = whole.Result.Matrix;
            double arrays = (12.0 * matrix.Stored) + (8.0 * matrix.Rows), times = 8.0 * matrix.Stored;
            scaling.Add(
            [
                shape, $"{whole.Bytes / arrays:F2}", $"{whole.Bytes / (arrays + times):F2}",
                $"{whole.Seconds / tenth.Seconds:F1}",
            ]);
        }

        Report.Table(
            "Memory and length", ["file", "peak / CSR arrays", "peak / CSR arrays and times", "time / short file's"],
            scaling);
    }

    private static string Log(int lines, int users, int items)
    {
        string path = DataSets.Generated($"log-{lines}-{users}-{items}.csv");
        if (!File.Exists(path))
        {
            Peer.Output("shuffled_log.py", $"{lines}", $"{users}", $"{items}", path + ".part");
            File.Move(path + ".part", path);
        }

        return path;
    }

    private static Measurement<MatrixData> Read(string path, ReadOptions options) =>
        Measure.Best(() => MatrixFile.Read(path, options with { SumRepeats = true }), runs: 4, seconds: 2);

    private static Row Row(string name, Measurement<MatrixData> read)
    {
        CsrMatrix matrix = read.Result.Matrix.ToCsr();
        return read.Row(name, $"{matrix.Stored:N0} entries, sum {TensorPrimitives.Sum(matrix.Values.Span):N1}");
    }
}
