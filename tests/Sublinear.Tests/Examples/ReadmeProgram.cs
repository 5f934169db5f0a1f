using Sublinear.IO;
using Sublinear.Recommendation;

namespace Sublinear.Tests.Examples;

public class ReadmeProgram
{
    [Fact]
    public void RecommendsWhatASimilarUserHas()
    {
        MatrixData log = MatrixData.From([new Interaction("ann", "tea"), new("ann", "jam"), new("bob", "tea")]);
        var recommender = new Recommender(log.Matrix, FilterModel.Train(log.Matrix), log.RowIds, log.ColumnIds);
        Console.WriteLine(recommender.Top("bob", count: 1)[0].Id);  // jam

        Recommendations top = recommender.Top("bob", count: 1);
        Assert.Equal(("jam", false), (top[0].Id, top.IsFallback));
    }
}
