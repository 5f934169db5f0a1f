using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Tests.Examples;

public class CoreExamples
{
    [Fact]
    public void Updates()
    {
        using var matrix = new DynamicMatrix();
        matrix.Set(0, 7, 4.5);                           // grows to 1 x 8
        matrix.Add([2, 2], [1, 7], [3.0, 4.0]);          // a batch: rows, columns, values
        matrix.Remove(0, 7);

        var random = new RandomSource(seed: 1);
        int[] rows = new int[1000], columns = new int[1000];
        matrix.DrawEntries(random, rows, columns);       // (2, 1) 9 times in 25, and (2, 7) 16 times

        Statistics.AssertDrawnFrom([0, 0, 0, 9, 0, 0, 0, 0, 0, 16], rows.Zip(columns, (row, column) => row + column));
    }

    [Fact]
    public void ScaledSvd()
    {
        DenseMatrix counts = DenseMatrix.From(new double[,] { { 3, 1, 0 }, { 0, 3, 9 } });
        double[] rowScales = [1 / 2.0, 1 / Math.Sqrt(12)], columnScales = [1 / Math.Sqrt(3), 1 / 2.0, 1 / 3.0];

        SvdResult model = Svd.OfOperator(LinearOperator.Scaled(counts, rowScales, columnScales), rank: 2);

        // Scaled by the roots of its sums, a matrix of counts has the largest singular value 1.
        Assert.Equal(1, model.SingularValues.Span[0], 1e-12);
    }

    [Fact]
    public void TruncatedSvd()
    {
        DenseMatrix matrix = Reference.WithSpectrum(1000, 80, [9, 7, 5, 3, 1], 1).ToDense();

        SvdResult model = Svd.Truncated(matrix, rank: 5);                  // refined until it converges
        SvdResult quick = Svd.Truncated(matrix, rank: 5, new() { Method = SvdMethod.Sample, Rows = 200 });
        Console.WriteLine(quick.CapturedEnergy);                           // an estimate, with its standard error

        DenseMatrix coordinates = model.Transform(matrix);                 // any rows, also new ones
        DenseMatrix approximation = model.InverseTransform(coordinates);
        SvdResult later = Svd.Truncated(matrix, rank: 5, new() { Start = model });

        Reference.AssertClose(matrix.ToExact(), approximation, 1e-9);
        Reference.AssertClose([9, 7, 5, 3, 1], later.SingularValues, 1e-9);
        Assert.Equal(1, quick.CapturedEnergy.Value, 1e-9);
    }

    [Fact]
    public void Recommending()
    {
        (string, string, double)[] history =
            [("u1", "tea", 5), ("u2", "tea", 5), ("u2", "scones", 4), ("u3", "nails", 5), ("u3", "glue", 3)];

        IdMap users = new(), items = new();
        using var ratings = new DynamicMatrix();
        foreach ((string user, string item, double rating) in history)
        {
            ratings.Set(users.GetOrAdd(user), items.GetOrAdd(item), rating);
        }

        var recommender = new Recommender(ratings, FilterModel.Train(ratings), users, items);
        Recommendations top = recommender.Top("u1", count: 10);            // top[0].Id, top[0].Score
        Recommendations similar = recommender.Similar("tea", count: 10);

        Assert.Equal(("scones", "scones"), (top[0].Id, similar[0].Id));
    }
}
