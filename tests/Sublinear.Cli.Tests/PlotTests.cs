using System.Globalization;
using System.Xml.Linq;

namespace Sublinear.Cli.Tests;

public sealed class PlotTests : CommandTest
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Fact]
    public void TheSpectrumAndTheRowsAreDrawnInProportion()
    {
        // The singular values are 4, 2 and 1, and the rows lie at (4, 0), (0, 2) and (0, 0).
        XElement picture = Plot("svd", Write("a.csv", "x,y,z\n4,0,0\n0,2,0\n0,0,1"));
        (double X, double Y)[] spectrum = Curves(picture).Single();
        Assert.Equal(2, (spectrum[1].Y - spectrum[0].Y) / (spectrum[2].Y - spectrum[1].Y), 1e-3);
        (double X, double Y)[] rows =
            [.. picture.Descendants(Svg + "ellipse").TakeLast(3).Select(dot => (Number(dot, "cx"), Number(dot, "cy")))];
        Assert.Equal((rows[1].X, rows[0].Y), rows[2]);
        Assert.True(rows[0].X > rows[2].X && rows[1].Y < rows[2].Y);
    }

    [Fact]
    public void TheRecallCurvesEndAtTheReportedRecalls()
    {
        string[] command = ["evaluate", SampleRatings, "--rank", "4", "--top"];
        var report = Json([.. command, "5"]);
        double model = report.GetProperty("recall").GetDouble();
        double popular = report.GetProperty("popularity").GetProperty("recall").GetDouble();
        double first = Json([.. command, "1"]).GetProperty("recall").GetDouble();
        (double X, double Y)[][] curves = Curves(Plot([.. command, "5"]));
        Assert.Equal(
            (model - popular) / (model - first),
            (curves[0][4].Y - curves[1][4].Y) / (curves[0][4].Y - curves[0][0].Y), 1e-3);
    }

    [Fact]
    public void IdsAndFileNamesStayText()
    {
        string[] ids = ["<script>&amp;", "x^{2}_{0}", "bell\a\uffff", "日本語🙂"];
        XElement picture = Plot(
            "svd", Write("R&D_{1}.csv", $"name,x,y\n{string.Join('\n', ids.Select((id, i) => $"{id},{i},1"))}"));
        Assert.Subset(
            picture.Descendants(Svg + "text").Select(text => text.Value.Replace("\u2060", "")).ToHashSet(),
            new HashSet<string> { "R&D_{1}.csv", "<script>&amp;", "x^{2}_{0}", "bell\\u0007\ufffd", "日本語🙂" });
    }

    [Theory]
    [InlineData("x,y\n0,0\n0,0")]
    [InlineData("x\n1\n2")]
    [InlineData("x,y\n1,2")]
    [InlineData("x,y\n1e130,0\n0,3e130")]
    [InlineData("x,y\n1e-130,0\n0,3e-130")]
    [InlineData("x,y\n0.1,0.3\n0.1,0.3\n0.1,0.30000000000000004")]
    public void DegenerateMatricesAreDrawn(string table)
    {
        XElement picture = Plot("svd", Write("a.csv", table));
        Assert.True(picture.Descendants(Svg + "ellipse").Count() > table.Count('\n'));
        Assert.DoesNotMatch("NaN|Infinity|∞", picture.ToString());
    }

    [Theory]
    [InlineData("svd")]
    [InlineData("evaluate")]
    public void AnotherFormatIsRefusedBeforeTheInputIsOpened(string command) => Assert.Contains(
        "--plot takes a file whose name ends in .svg, not 'a.png'",
        Fails(2, command, PathOf("absent.csv"), "--plot", "a.png"));

    private static double Number(XElement element, string name) => (double)element.Attribute(name)!;

    /// <summary>The vertices of each line of more than two; the others are axes and legends.</summary>
    private static (double X, double Y)[][] Curves(XElement picture) =>
    [
        .. from line in picture.Descendants(Svg + "polyline")
           let numbers = line.Attribute("points")!.Value.Split(' ', ',')
           where numbers.Length > 4
           select numbers.Select(text => double.Parse(text, CultureInfo.InvariantCulture)).Chunk(2)
               .Select(pair => (pair[0], pair[1])).ToArray(),
    ];

    private XElement Plot(params string[] command)
    {
        Json([.. command, "--plot", PathOf("plot.SVG")]);
        return XElement.Load(PathOf("plot.SVG"));
    }
}
