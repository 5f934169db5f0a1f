using System.Data;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Tests.Examples;

public sealed class FormatExamples : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sublinear-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void ReadAndWrite()
    {
        (string input, string output) =
            (Path.Combine(_folder.FullName, "homes.csv"), Path.Combine(_folder.FullName, "homes.npy"));
        File.WriteAllText(input, "rooms;area;price\n2;40,5;100\n3;;150\n4;80,5;210\n");

        MatrixData homes = MatrixFile.Read(input, new() { Target = "price", Missing = MissingValues.Mean });
        MatrixFile.Write(output, homes.Matrix);

        Assert.Equal([100, 150, 210], homes.Labels.ToArray());
        Assert.Equal([2, 40.5, 3, 60.5, 4, 80.5], MatrixFile.Read(output).Matrix.ToDense().ToArray());
    }

    [Fact]
    public void AlignToAModel()
    {
        (string logPath, string modelPath) =
            (Path.Combine(_folder.FullName, "log"), Path.Combine(_folder.FullName, "m"));
        File.WriteAllText(logPath, "user,item\nann,tea\nann,jam\nbob,tea\ncy,pie\n");
        MatrixData before = MatrixFile.Read(logPath);
        Svd.Truncated(before.Matrix, 1).Save(modelPath, before.ColumnIds);
        File.WriteAllText(logPath, "user,item\ncy,pie\nbob,tea\n");

        var model = SvdResult.Load(modelPath, out IdMap? items);
        MatrixData today = MatrixFile.Read(logPath).AlignTo(new MatrixSchema(model.V.Rows, items));
        Recommender recommender = new(today.Matrix, model, today.RowIds, today.ColumnIds);

        Assert.Equal("jam", recommender.Top("bob", 1)[0].Id);
    }

    [Fact]
    public void ReadLogs()
    {
        string logPath = Path.Combine(_folder.FullName, "events.csv");
        File.WriteAllText(logPath, "user,item,event\nann,tea,view\nann,tea,cart\n");
        using DataTable table = new() { Columns = { "user", "item", "rating" }, Rows = { { "ann", "tea", 2 } } };
        using DataTableReader reader = table.CreateDataReader();

        Dictionary<string, double> weights = new() { ["view"] = 1, ["cart"] = 3 };
        MatrixData fromFile = MatrixFile.Read(logPath, new() { EventWeights = weights });
        MatrixData fromQuery = MatrixData.From(reader);  // any DbDataReader
        MatrixData fromObjects = MatrixData.From([new Interaction("ann", "tea", 4.5), new Interaction("bob", "jam")]);

        Assert.Equal([4, 2, 4.5], [fromFile.Matrix[0, 0], fromQuery.Matrix[0, 0], fromObjects.Matrix[0, 0]]);
    }
}
