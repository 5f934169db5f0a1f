using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Tests.Recommendation;

public class SummaryTests
{
    [Fact]
    public void DataListsAndModelsDescribeThemselvesInALine()
    {
        MatrixData data = MatrixFile.Read(new MemoryStream([.. "user,item,stars\nada,tea,1\nbo,tea,1\nbo,rye,1\n"u8]));
        Assert.Equal(
            "CsrMatrix 2 x 2, 3 stored entries; user = user, item = item, rating = stars; row ids; column ids",
            data.ToString());
        Assert.Equal("DenseMatrix 1 x 2", new MatrixData(DenseMatrix.From([[1, 2]])).ToString());

        // The first right singular vector is (φ, 1) over its length, so rye scores φ / (1 + φ²) = 1 / √5.
        Recommender recommender = new(data.Matrix, Svd.Truncated(data.Matrix, 1), data.RowIds, data.ColumnIds);
        Assert.Equal("1 item: rye (0.4472)", recommender.Top("ada", 5).ToString());
        Assert.Equal("0 items", recommender.Top("bo", 5).ToString());
        Assert.Equal("2 popular items: tea (2), rye (1)", recommender.Top("new", 5).ToString());
        Assert.StartsWith("Filter of rank 1 on 2 items", FilterModel.Train(data.Matrix, new() { Rank = 1 }).ToString());
    }
}
