using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

public class AlignmentTests
{
    private const string Header = "user,item,rating\n";

    [Fact]
    public void AReloadedModelRefusesReorderedItemsUntilTheyAreAligned()
    {
        string[] lines = ["ann,a,5", "ann,b,5", "bob,a,5", "bob,b,5", "bob,c,5", "cat,x,4", "cat,y,4", "dan,x,4"];
        MatrixData training = Read(Header + string.Join('\n', lines));
        MemoryStream file = new();
        Svd.Truncated(training.Matrix, 2).Save(file, training.ColumnIds);
        var model = SvdResult.Load(new MemoryStream(file.ToArray()), out IdMap? items);

        MatrixData data = Read(Header + string.Join('\n', lines.Reverse()));
        Assert.Contains(
            "AlignTo",
            Assert.Throws<ArgumentException>(() => new Recommender(data.Matrix, model, data.RowIds, data.ColumnIds))
                .Message);
        data = data.AlignTo(new(model.V.Rows, items));
        Assert.Equal("c", new Recommender(data.Matrix, model, data.RowIds, data.ColumnIds).Top("ann", 1)[0].Id);
    }

    [Fact]
    public void ATestLogGetsTheTrainingLogsUsersAndItemsAndKeepsItsTimes()
    {
        MatrixData training = Read(Header + "ann,a,1\nbob,b,2\ncy,c,3\n");
        MatrixData test =
            Read(Header + "dee,c,4\ncy,new,5\ncy,a,6\nann,c,7\n") with { Times = new[] { 40.0, 50, 60, 70 } };

        MatrixData aligned = test.AlignTo(training.Schema);
        Assert.Equal("0 0 7 0; 0 0 0 0; 6 0 0 5; 0 0 4 0", Show(aligned.Matrix));
        Assert.Equal(["ann", "bob", "cy", "dee", "a", "b", "c", "new"], [.. aligned.RowIds!, .. aligned.ColumnIds!]);
        Assert.Equal(aligned.Matrix.ToCsr().Values.ToArray().Select(value => 10 * value), aligned.Times.ToArray());
        AssertWarns(aligned, "'new'");
        Assert.Equal((3, 3), (training.RowIds!.Count, training.ColumnIds!.Count));
        Assert.Equal("1 0 0 0; 0 2 0 0; 0 0 3 0", Show(Alignment.Align(training, test).Training.Matrix));
    }

    [Theory]
    [InlineData("1 0:1 2:1\n", "1 1:5\n", "0 5 0")]
    [InlineData("1 1:1 2:1\n", "1 1:5 3:6\n", "5 0 6")]
    [InlineData("a,b\n1.5,2\n", "B,c,A\n1.5,2,3\n", "3 1.5")]
    [InlineData("a,b\n1.5,2\n", "3.5,4\n", "3.5 4")]
    public void ColumnsGoByIndexNameOrPosition(string training, string test, string expected) =>
        Assert.Equal(expected, Show(Read(test).AlignTo(Read(training).Schema).Matrix));

    [Theory]
    [InlineData("1 1:1 2:1\n", "1 0:5\n", "the index 0")]
    [InlineData("a,b\n1.5,2\n", "a,c\n1.5,2\n", "no column 'b'")]
    [InlineData("1.5,2\n", "1.5,2,3\n", "no ids to match")]
    [InlineData(Header + "u,a,1\n", Header + "u,b,1\n", "none of the model's")]
    [InlineData(Header + "u,a,1\n", "1 1:5\n", "users with ids")]
    public void AMismatchIsAnError(string training, string test, string message) => Assert.Contains(
        message, Assert.Throws<InvalidDataException>(() => Read(test).AlignTo(Read(training).Schema)).Message);

    [Fact]
    public void ASchemaNeedsAnIdForEachColumn() =>
        Assert.Throws<ArgumentException>(() => Read("a,b\n1.5,2\n").AlignTo(new(2, new(["a"]))));
}
