using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Tests.Examples;

public sealed class RecommendationProgram : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sublinear-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void EvaluatesSavesAndReloads()
    {
        string[] args = [Path.Combine(_folder.FullName, "ratings.csv"), "ada"];
        File.Copy(Path.Combine(Repository.Root, "samples", "data", "ratings.csv"), args[0]);

        (string csvPath, string user) = (args[0], args[1]);
        MatrixData data = MatrixFile.Read(csvPath);
        Console.WriteLine(data);

        // Hide a fifth of each user's ratings, and see how many a model of the rest finds.
        Holdout split = Holdout.AtRandom(data.Matrix);
        var trial = new Recommender(split.Training, FilterModel.Train(split.Training));
        Assessment assessment = trial.Assess(split.Test, count: 10);
        Console.WriteLine(assessment);

        // Train on everything, and save the model with its items' ids.
        string modelPath = Path.ChangeExtension(csvPath, ".model");
        FilterModel.Train(data.Matrix).Save(modelPath, data.ColumnIds);

        // Later: load the model, and number today's ratings as it does.
        FilterModel model = FilterModel.Load(modelPath, out IdMap? items);
        MatrixData today = MatrixFile.Read(csvPath).AlignTo(new MatrixSchema(model.Items, items));
        var recommender = new Recommender(today.Matrix, model, today.RowIds, today.ColumnIds);
        foreach (ScoredItem item in recommender.Top(user, count: 3))
        {
            Console.WriteLine($"{item.Id}: {item.Score:F4}");
        }

        var neverSaved = new Recommender(data.Matrix, FilterModel.Train(data.Matrix), data.RowIds, data.ColumnIds);
        Assert.Equal(neverSaved.Top(user, count: 3), recommender.Top(user, count: 3));
        Assert.False(recommender.Top(user, count: 3).IsFallback);
        Assert.InRange(assessment.Model.Recall, 1.5 * assessment.Popularity.Recall, 1);
    }
}
