using System.Globalization;
using Sublinear.LowRank;

namespace Sublinear.Tests.Project;

public class RequireTests
{
    [Fact]
    public void AMessageNamesTheArgumentItsValueAndWhatWouldWork()
    {
        int[] values = [1, 2];
        Assert.Equal(
            "values.Length is 2; it must be at least 3.",
            Assert.Throws<ArgumentException>(() => Require.AtLeast(values.Length, 3)).Message);
        Assert.StartsWith(
            "values.Length is 2; it must be 3, one for each column.",
            Assert.Throws<ArgumentOutOfRangeException>(() => RequireRange.Length(values.Length, 3, "column")).Message);
        Assert.Matches(
            @"^The method 99 is unknown; use Auto, .* or \w+\.$",
            Assert.Throws<ArgumentException>(() => Require.Known((SvdMethod)99)).Message);
    }

    [Fact]
    public void AMessageIsTheSameInEveryCulture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        Exception? refusal = Record.Exception(() => Require.Tolerance(1.5));
        CultureInfo.CurrentCulture = before;
        Assert.Equal("The tolerance is 1.5; it must be between 0 and 1.", refusal?.Message);
    }

    [Fact]
    public void ACheckThatPassesFormatsNothing()
    {
        int formatted = 0;
        Require.That(formatted == 0, $"{++formatted}");
        Assert.Equal(0, formatted);
    }
}
