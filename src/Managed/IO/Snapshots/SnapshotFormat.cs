using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>A matrix snapshot as one of <see cref="MatrixFile"/>'s formats, in which it also keeps labels.</summary>
internal static class SnapshotFormat
{
    public static MatrixData Read(Stream seekable, ReadContext context)
    {
        seekable.Position = 0;
        context.RequireMemory(seekable.Length);
        MatrixData data = Snapshot.Load(seekable, MatrixSnapshot.Kind, Decode, context.Job);
        Snapshot.RequireEnd(seekable);
        ReadContext.RequireShape(data.Matrix.Rows, data.Matrix.Columns);
        return data;
    }

    public static void Write(Stream stream, MatrixData data, Job job)
    {
        Snapshot snapshot = new MatrixSnapshot(data.Matrix, data.RowIds, data.ColumnIds).ToSnapshot();
        if (!data.Labels.IsEmpty)
        {
            snapshot.AddNumbers("labels", data.Labels).AddIds("classes", data.Classes);
        }

        snapshot.Save(stream, job.Cancellation);
    }

    private static MatrixData Decode(Snapshot snapshot)
    {
        (Matrix matrix, IdMap? rowIds, IdMap? columnIds) = MatrixSnapshot.FromSnapshot(snapshot);
        RequireFinite(matrix);
        ReadOnlyMemory<double> labels = snapshot.Has("labels") ? snapshot.GetNumbers("labels", matrix.Rows) : default;
        IdMap? classes = snapshot.GetIds("classes");
        Snapshot.Require(
            classes is null || labels.ToArray().All(label => label >= 0 && label < classes.Count),
            "a label has no class");
        return new(matrix)
        {
            Format = MatrixFormat.Snapshot,
            RowIds = Cut(rowIds, matrix.Rows),
            ColumnIds = Cut(columnIds, matrix.Columns),
            Labels = labels,
            Classes = classes,
        };
    }

    // A snapshot keeps whatever it was given, but no other format's reader returns NaN or infinity.
    private static void RequireFinite(Matrix matrix)
    {
        ReadOnlySpan<double> values = matrix is CsrMatrix sparse ? sparse.Values.Span : matrix.ToDense().Values;
        if (!values.IsEmpty && !TensorPrimitives.IsFiniteAll(values))
        {
            Norms.RequireWorkable(matrix, double.NaN);
        }
    }

    /// <summary>Leaves out the ids of rows or columns that a live matrix had not reached.</summary>
    private static IdMap? Cut(IdMap? ids, int count) => ids?.Count > count ? new(ids.Take(count)) : ids;
}
