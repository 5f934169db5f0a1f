using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Cli;

/// <summary>A model, with what it takes to read another file's columns as those of its own were read.</summary>
/// <param name="Model">The model.</param>
/// <param name="ColumnIds">The names of its columns, if they had any.</param>
/// <param name="IndexBase">For a LIBSVM file, the index of its first column, which another file may not show.</param>
internal sealed record StoredModel<T>(T Model, IdMap? ColumnIds, int? IndexBase)
{
    private const string IndexBaseKey = "index-base";

    public static StoredModel<T> Of(T model, MatrixData data) => new(model, data.ColumnIds, data.IndexBase);

    public static StoredModel<T> Load(string path, string? kind, Func<Snapshot, (T, IdMap?)> decode) =>
        Snapshot.Load(path, kind, snapshot =>
        {
            (T model, IdMap? ids) = decode(snapshot);
            int? indexBase = snapshot.Has(IndexBaseKey) ? snapshot.GetInteger(IndexBaseKey, 0, 1) : null;
            return new StoredModel<T>(model, ids, indexBase);
        });

    public void Save(Stream stream, Func<IdMap?, Snapshot> encode)
    {
        Snapshot snapshot = encode(ColumnIds);
        (IndexBase is int first ? snapshot.AddInteger(IndexBaseKey, first) : snapshot).Save(stream);
    }

    /// <summary>The data with the model's columns, in the model's order. Its labels stay as they are.</summary>
    /// <exception cref="InvalidDataException">The file cannot be of the kind that the model was fitted on.</exception>
    public MatrixData Align(Invocation run, MatrixData data, int modelColumns) =>
        run.Align(data, new(modelColumns, ColumnIds) { IndexBase = IndexBase, Classes = data.Classes });
}
