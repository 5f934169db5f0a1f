using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.IO.NumPy;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Cli.Commands;

/// <summary>What <c>svd --out</c> writes.</summary>
internal sealed class FactorFiles(Invocation run, string folder)
{
    public static void Write(Invocation run, LowRankFit fit, string folder, bool isStored)
    {
        (SvdResult model, Matrix matrix) = (fit.Model, fit.Data.Matrix);
        FactorFiles files = new(run, folder);

        // Other rows than the fit's have no orthonormal U that goes with its singular values.
        files.Matrix("u.npy", isStored
            ? model.Transform(matrix, run.JobOptions, run.Cancellation)
                .ScaleColumns([.. model.SingularValues.ToArray().Select(value => value > 0 ? 1 / value : 0)])
            : model.ComputeU(matrix, run.JobOptions, run.Cancellation));
        files.Vector("s.npy", model.SingularValues);
        files.Matrix("v.npy", model.V);
        files.Vector("mean.npy", model.Mean);
        files.Matrix("middle.npy", model.Cur?.Middle);
        files.Lines("chosen-rows.txt", model.Cur?.Rows.ToArray().Select(row => $"{row}"));
        files.Lines("chosen-columns.txt", model.Cur?.Columns.ToArray().Select(column => $"{column}"));
        files.Lines("row-ids.txt", fit.Data.RowIds);
        files.Lines("column-ids.txt", fit.Data.ColumnIds?.Take(model.V.Rows));
    }

    private void Matrix(string name, DenseMatrix? matrix) => Write(name, matrix is null ? null : stream =>
        MatrixFile.Write(stream, matrix, MatrixFormat.Npy, run.Progress, run.Cancellation));

    private void Vector(string name, ReadOnlyMemory<double> vector) =>
        Write(name, vector.IsEmpty ? null : stream => NumPyWriter.WriteVector(stream, vector.Span));

    private void Lines(string name, IEnumerable<string>? ids) => Write(name, ids is null ? null : stream =>
    {
        using StreamWriter lines = new(stream, leaveOpen: true) { NewLine = "\n" };
        int escaped = 0;
        foreach (string id in ids)
        {
            string line = Display.Text(id);
            escaped += line == id ? 0 : 1;
            lines.WriteLine(line);
        }

        if (escaped > 0)
        {
            run.Warn($"{name}: line breaks or control codes in {escaped} of the ids are written as \\uXXXX.");
        }
    });

    private void Write(string name, Action<Stream>? write)
    {
        string path = Path.Combine(folder, name);
        if (write is not null)
        {
            run.Write(path, write);
        }
        else if (File.Exists(path))
        {
            run.Warn($"{path} is from an earlier run, and does not go with these factors.");
        }
    }
}
