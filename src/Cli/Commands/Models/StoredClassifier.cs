using System.Globalization;
using Sublinear.Applications;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Cli.Commands;

/// <summary>A classifier, with what it takes to read another file as its training file was read.</summary>
internal sealed record StoredClassifier(Classifier Model, IdMap? ColumnIds, IdMap? ClassNames, int? IndexBase)
{
    public MatrixSchema Schema => new(Model.Columns, ColumnIds) { Classes = ClassNames, IndexBase = IndexBase };

    public static StoredClassifier Load(string path) => Snapshot.Load(path, Classifier.Kind, snapshot =>
    {
        StoredClassifier stored = new(
            Classifier.FromSnapshot(snapshot),
            snapshot.GetIds("column-ids"),
            snapshot.GetIds("class-names"),
            snapshot.Has("index-base") && !snapshot.Has("column-ids") ? snapshot.GetInteger("index-base", 0, 1) : null);
        Snapshot.Require(
            stored.ColumnIds is null || stored.ColumnIds.Count == stored.Model.Columns,
            "it has not one id for each column");
        Snapshot.Require(
            stored.ClassNames is not { } names
                || stored.Model.Classes.ToArray().All(label => label >= 0 && label < names.Count),
            "a class has no name");
        return stored;
    });

    public void Save(Stream stream)
    {
        Snapshot snapshot = Model.ToSnapshot().AddIds("column-ids", ColumnIds).AddIds("class-names", ClassNames);
        (IndexBase is int first ? snapshot.AddInteger("index-base", first) : snapshot).Save(stream);
    }

    public string NameOf(int label) => ClassNames?[label] ?? label.ToString(CultureInfo.InvariantCulture);
}
