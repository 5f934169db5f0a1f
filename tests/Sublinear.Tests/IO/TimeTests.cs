using Sublinear.IO;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

public class TimeTests
{
    // From `date -u -d 2012-04-23 +%s`.
    private const double Midnight = 1_335_139_200;
    private const double Evening = Midnight + (18 * 3600) + 9;

    [Theory]
    [InlineData("1335204009", Evening)]
    [InlineData("1335204009.0", Evening)]
    [InlineData("1335204009250", Evening + 0.25)]
    [InlineData("1335204009000000", Evening)]
    [InlineData("1335204009000000000", Evening)]
    [InlineData("20120423", Midnight)]
    [InlineData("20120423180009", Evening)]
    [InlineData("2012-04-23", Midnight)]
    [InlineData("2012/4/23", Midnight)]
    [InlineData("2012-04-23 18:00", Evening - 9)]
    [InlineData("2012-04-23 18:00:09 UTC", Evening)]
    [InlineData("2012-04-23T18:00:09.250Z", Evening + 0.25)]
    [InlineData("2012-04-23T20:00:09+02:00", Evening)]
    [InlineData("2012-04-23 20:00:09+02", Evening)]
    [InlineData("20120423T180009Z", Evening)]
    [InlineData("23.04.2012 18:00:09", Evening)]
    [InlineData("23-04-2012", Midnight)]
    [InlineData("4/23/2012 6:00:09 PM", Evening)]
    [InlineData("4/23/12", Midnight)]
    [InlineData("23-Apr-12", Midnight)]
    [InlineData("23 APRIL 2012", Midnight)]
    [InlineData("Apr 23, 2012", Midnight)]
    [InlineData("04 23, 2012", Midnight)]
    [InlineData("Mon, 23 Apr 2012 18:00:09 GMT", Evening)]
    [InlineData("Mon Apr 23 18:00:09 +0000 2012", Evening)]
    [InlineData("23/Apr/2012:11:00:09 -0700", Evening)]
    public void EverySpellingGivesTheSameTime(string cell, double expected)
    {
        foreach (string header in (string[])["", "user\titem\twhen\n"])
        {
            MatrixData data = Read($"{header}a\tx\t{cell}\nb\tx\t{cell}\n");
            Assert.Equal([expected, expected], data.Times.ToArray());
            Assert.Equal("a x 1; b x 1", Entries(data));
        }
    }

    [Theory]
    [InlineData("01/05/2012", "23/04/2012")]
    [InlineData("05/01/2012", "04/23/2012")]
    public void ADateFarDownSettlesWhetherTheDayComesFirst(string mayDay, string last)
    {
        string lines = string.Concat(Enumerable.Range(0, 600).Select(user => $"u{user},x,{mayDay}\n"));
        MatrixData data = Read($"user,item,date\n{lines}v,x,{last}\n");
        Assert.Equal([.. Enumerable.Repeat(Midnight + (8 * 86_400), 600), Midnight], data.Times.ToArray());
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void DatesThatNothingSettlesGetAWarning() =>
        AssertWarns(Read("user,item,date\na,x,01/02/2024\n"), "the day or the month");

    [Fact]
    public void ALineWithoutItsTimeIsKeptAndCounted()
    {
        MatrixData data = Read("user,item,date\na,x,2012-04-23\nb,x,\nc,x,12:30\nd,x,2012-04-23\ne,x,2012-04-23\n");
        Assert.Equal([Midnight, double.NaN, double.NaN, Midnight, Midnight], data.Times.ToArray());
        AssertWarns(data, "no time in column 3 ('date'): 2");
    }
}
