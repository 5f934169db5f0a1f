using System.Globalization;
using System.Text;
using Sublinear.IO;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

public class RatingsTests
{
    private const string Clean = "user,item,rating\nann,café,4.5\nbob,tea,3\nann,tea,2\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("ann,café,4.5\nbob,tea,3\nann,tea,2")]
    [InlineData("ann::café::4.5::978300760\nbob::tea::3::978300761\nann::tea::2::978300762\n")]
    [InlineData("ann\tcafé\t4.5\r\nbob\ttea\t3\r\nann\ttea\t2\r\n\u001a")]
    [InlineData("  ann   café 4.5\rbob tea  3 \rann tea 2\r")]
    [InlineData("sep=;\nUSER;Item;Rating\nann;café;4,5\nbob;tea;3\n;;\nann;tea;2\n")]
    [InlineData("Ratings for March,,\n\n# a \"note\nwho,what,how\n\"ann\", \"café\" ,\"4.5\"\n\n bob , tea , 3 \nann,tea,2,\n")]
    [InlineData("Exported, 1 March\nuser,item,rating\nann,café,4.5\nbob,tea,3\nuser,item,rating\nann,tea,2\n")]
    [InlineData(",timestamp,Rating,Movie ID,User ID\n0,1,4.5,café,ann\n1,2,3,tea,bob\n2,3,2,tea,ann\n")]
    [InlineData("user,item,rating,review\nann,café,4.5,\"a,\n# b \"\"c\"\"\"\nbob,tea,3,a 5\" cup\nann,tea,2,a 7\" pot\n")]
    public void OrdinaryVariationGivesTheSameRatings(string text) => AssertClean(Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EveryEncodingGivesTheSameRatings(string name, bool marked)
    {
        byte[] bytes = Encoding.GetEncoding(name).GetBytes((marked ? "\ufeff" : "") + Clean);
        AssertClean(Read(bytes));
        AssertClean(MatrixFile.Read(new Pipe(Gzip(bytes), 1)));
    }

    [Fact]
    public void SpacesAroundAQuotedIdLeaveItWhole()
    {
        string text = "user,item,rating\n \"a\"\"b\" ,i,3\n\"c\"\"\"\"d\"  , \"j\"\"k\" ,4\n";
        MatrixData data = MatrixFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));
        Assert.Equal(["a\"b", "c\"\"d"], data.RowIds!);
        Assert.Equal(["i", "j\"k"], data.ColumnIds!);
        Assert.Throws<InvalidDataException>(() => MatrixFile.Read(new MemoryStream(" \"\"5"u8.ToArray())));
    }

    [Fact]
    public void TheMachinesCultureChangesNothing()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        try
        {
            AssertClean(Read(Written(Read(Clean), MatrixFormat.Ratings)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void IdsAreText()
    {
        MatrixData data = Read("7,i1,1\n2000000000,i1,2\n007,i1,3\n\"u,1\",i1,4.5\n\"#1\",i1,5\nNA,5\" disk,1\n");
        Assert.Equal(["7", "2000000000", "007", "u,1", "#1", "NA"], data.RowIds!);
        Assert.Equal(["i1", "5\" disk"], data.ColumnIds!);
    }

    [Fact]
    public void ManyIdsOfEveryLengthKeepTheirNumbers()
    {
        string[] ids =
        [
            .. Enumerable.Range(0, 6000)
                .Select(i => $"{(i % 7 == 0 ? "é" : "")}{i / 12}".PadLeft(4 + (i % 12), '0') + (i % 2)),
        ];
        MatrixData data = Read(
            string.Concat(ids.Concat(ids).Select(id => $"u,{id}\n")), new() { SumRepeats = true, HasHeader = false });
        Assert.Equal(ids, data.ColumnIds!);
        Assert.All(data.Matrix.ToCsr().Values.ToArray(), value => Assert.Equal(2, value));
    }

    [Fact]
    public void OfARepeatedPairTheLastWinsUnlessTheyAreSummed()
    {
        const string Text = "u,b,1\nv,b,5\nu,a,2\nu,b,3\n";
        Assert.Equal("3 2; 5 0", Show(Read(Text).Matrix));
        AssertWarns(Read(Text), "'u' and 'b'");
        Assert.Equal("4 2; 5 0", Show(Read(Text, new() { SumRepeats = true }).Matrix));
    }

    [Theory]
    [InlineData("ann,tea\nbob,jam\n")]
    [InlineData("user,item\nann,tea\nbob,jam\n")]
    [InlineData("user,item,timestamp\n1,2,964982703\n3,4,964982704\n")]
    [InlineData("ann,tea,964982703\nbob,jam,964982704\n")]
    public void WithoutARatingColumnEachLineCountsOne(string text) => Assert.Equal("1 0; 0 1", Show(Read(text).Matrix));

    [Fact]
    public void ColumnsAreChosenByNameOrPosition()
    {
        const string Text = "n,b,a,m\n1,x,p,7\n2,y,p,8\n";
        Assert.Equal(
            "7 8", Show(Read(Text, new() { UserColumn = "A", ItemColumn = "2", RatingColumn = "last" }).Matrix));
        Assert.Equal(
            "1 1", Show(Read(Text, new() { UserColumn = "a", ItemColumn = "b", RatingColumn = "none" }).Matrix));
        Refused(Encoding.UTF8.GetBytes(Text), new() { UserColumn = "z" }, "no column 'z'", "'n', 'b', 'a', 'm'");
    }

    [Theory]
    [InlineData("u1,i1,4\nu2,i1,\n", "Line 2, column 3: the cell is empty")]
    [InlineData("u1,i1,\nu2,i1,4\n", "Line 1, column 3: the cell is empty")]
    [InlineData("u1,i1\nu2,i1,4\nu3,i1,4\n", "Line 1, column 3")]
    [InlineData("u1,i1,good\nu2,i2,4\n", "Line 1, column 3: 'good'")]
    [InlineData("user,item,rating\n\n# c\nu,i,NaN\n", "Line 4, column 3 ('rating'): 'NaN'")]
    [InlineData("user,item,rating\nu,,1\n", "Line 2, column 2 ('item'): the id is empty")]
    [InlineData("user,item,rating\nu,i,1\nv,i,4,5\nw,i,2\n", "Line 3, column 4: '5' lies beyond")]
    [InlineData("user,item,rating\nu,i,4,5\nv,i,3,5\n", "Line 1: the header has 3 cells")]
    [InlineData("user,item,rating,note\nu,i,1,\"a\nb\"\nv,i,x,\n", "Line 4, column 3")]
    [InlineData("ann tea 4\nbob jam good\ncy pie 2\n", "Line 2, column 3: 'good'")]
    [InlineData("user,item,rating\n", "no ratings")]
    public void ABadLineIsRefusedWithItsPlace(string text, string message) => Refused(text, message);

    [Theory]
    [InlineData(MissingValues.Drop, "1; 5")]
    [InlineData(MissingValues.Mean, "1; 3; 5")]
    [InlineData(MissingValues.Zero, "1; 0; 5")]
    public void AnEmptyRatingIsRepairedOnRequest(MissingValues missing, string expected) =>
        Assert.Equal(expected, Show(Read("a,x,1\nb,x,\nc,x,5\n", new() { Missing = missing }).Matrix));

    [Theory]
    [InlineData("1,1,4\n1,2,5\n2,1,3\n", MatrixFormat.Ratings, "--format table")]
    [InlineData("196\t242\t3\t881250949\n186\t302\t3\t891717742\n", MatrixFormat.Ratings, "--format table")]
    [InlineData("1,2,3\n4,5,6\n", MatrixFormat.Table, "--format ratings")]
    [InlineData("x,y,z\n1,1,4\n1,2,5\n", MatrixFormat.Table, "--format ratings")]
    public void AFileThatCouldBeEitherSaysHowItWasRead(string text, MatrixFormat taken, string advice)
    {
        MatrixFormat other = taken == MatrixFormat.Table ? MatrixFormat.Ratings : MatrixFormat.Table;
        Assert.Equal(taken, Read(text).Format);
        AssertWarns(Read(text), advice);
        Assert.Equal(other, Read(text, new() { Format = other }).Format);
    }

    [Fact]
    public void ACommentThatLooksLikeDataGetsAWarning() => AssertWarns(Read("a,x,1\n#b,x,2\n"), "Line 2 starts with #");

    [Theory]
    [InlineData("movieId,title,genres\n1,Heat,Crime\n2,\"Fly, The (1986)\",Horror|Sci-Fi\n")]
    [InlineData("1::Heat::Crime\n2::Fly, The (1986)::Horror|Sci-Fi\n")]
    [InlineData("id,year,name\n1,1995,Heat\n2,1986,\"Fly, The (1986)\"\n")]
    public void ANameFileMapsIdsToTitles(string text) =>
        Assert.Equal("Fly, The (1986)", NameFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)))["2"]);

    private static void AssertClean(MatrixData data)
    {
        Assert.Equal((MatrixFormat.Ratings, "4.5 2; 0 3"), (data.Format, Show(data.Matrix)));
        Assert.Equal(["ann", "bob", "café", "tea"], [.. data.RowIds!, .. data.ColumnIds!]);
    }
}
