using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Tests.Examples;

public sealed class SnapshotExamples : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sublinear-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void SaveAndLoad()
    {
        string path = Path.Combine(_folder.FullName, "ratings.snapshot");
        (IdMap users, IdMap items) = (new(), new());
        using var ratings = new DynamicMatrix();
        ratings.Set(users.GetOrAdd("ada"), items.GetOrAdd("Drift Station"), 4.5);

        new MatrixSnapshot(ratings, users, items).Save(path);
        var stored = MatrixSnapshot.Load(path);

        Assert.Equal(4.5, stored.Matrix[stored.RowIds!.IndexOf("ada"), stored.ColumnIds!.IndexOf("Drift Station")]);
    }
}
