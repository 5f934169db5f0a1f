using System.Data;
using System.Text;
using Sublinear.IO;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

/// <summary>JSON, lists, 10x Genomics folders, queries and objects.</summary>
public sealed class LogFormatTests : IDisposable
{
    private const string First = """{"reviewerID": "1", "asin": "10", "overall": 4.0}""";
    private const string Second = """{"reviewerID": "2", "asin": "é", "overall": 2.5}""";

    private readonly string _folder = Directory.CreateTempSubdirectory("sublinear-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData($"{First}\n{Second}")]
    [InlineData($"\ufeffReviews of March\r\n\r\n{First}\r\n\r\n# note\r\n  {Second}\r\n")]
    [InlineData($"[\n{First},\n{Second}\n]\n")]
    [InlineData($$"""[{{First}},{"OVERALL": "2.5", "asin": "\u00e9", "reviewerID": 2}]""")]
    [InlineData($$$"""{{{First}}} {"x": [{"asin": 1}], "y": NaN, "z": "\ud83d", "reviewerID": 2, "asin": "é", "overall": 25e-1}""")]
    [InlineData("""{"user": {"id": 1}, "item": {"id": 10}, "stars": 4} {"user": {"id": 2}, "item": {"id": "é"}, "stars": 2.5}""")]
    public void JsonObjectsAreRatings(string text)
    {
        Assert.Equal("1 10 4; 2 é 2.5", Entries(Read(text)));
        Assert.Equal("1 10 4; 2 é 2.5", Entries(MatrixFile.Read(new Pipe(Gzip(Encoding.UTF8.GetBytes(text)), 3))));
    }

    [Fact]
    public void JsonObjectsMayBeATable() =>
        Assert.Equal("1.5 2; 4 3", Show(Read("{\"a\":1.5,\"b\":2}\n{\"b\":3,\"a\":4}\n").Matrix));

    [Theory]
    [InlineData($"{First}\n\n{{\"reviewerID\": \"2\", \"asin\"\n", "Line 3: the object is not valid JSON")]
    [InlineData($"{First}\noops\n", "Line 2: 'oops' is not a JSON object")]
    [InlineData($"[{First},", "cut short")]
    [InlineData("{'user': 1, 'item': 2}\n", "not valid JSON")]
    [InlineData($"{First}\n{{\"reviewerID\": \"2\", \"asin\": null, \"overall\": 1}}", "Line 2, column 2 ('asin'): the id is empty")]
    public void BadJsonIsRefusedWithItsLine(string text, string message) => Refused(text, message);

    [Fact]
    public void JsonAndListsHaveLimits()
    {
        Refused($"{{\"a\":{new string('[', 64)}{new string(']', 64)}}}", "depth of 64");
        Refused($"{First}\n{{\"a\":\n\"{new string('x', 16_000_000)}\"}}", "limit of 16,000,000 bytes");
        Refused($"0 5 7 9\n1 5\n2 7 9 11 12\n3 {new string('1', 16_000_000)}\n", "limit of 16,000,000 bytes");
    }

    [Theory]
    [InlineData("0 5 7 9\n1 5\n2 7 9 11 12\n")]
    [InlineData("Check-ins\r\nuser items\r\n0 5 7 9 \r\n\r\n1  5\r\n2 7 9 11 12")]
    [InlineData("0,5,7,9,\n1,5,,,\n,,,,\n2,7,9,11,12\n")]
    [InlineData("0\t5 7 9\n1\t5\n2\t7 9 11 12\n")]
    [InlineData("0: 5, 7, 9\n1: 5\n2: 7, 9, 11, 12\n")]
    [InlineData("user,items\n0,\"[5, 7, 9]\"\n1,[5]\n2,\"[7, 9, 11, 12]\"\n")]
    public void ALineOfAUserAndItemsIsAList(string text) =>
        Assert.Equal("0 5 1; 0 7 1; 0 9 1; 1 5 1; 2 7 1; 2 9 1; 2 11 1; 2 12 1", Entries(Read(text)));

    [Fact]
    public void ListsMayHoldWordsOrNothing()
    {
        Assert.Equal("1 1 0; 0 0 0; 1 1 1", Show(Read("ann,green tea,jam\nbob\ncy,jam,pie,green tea\n").Matrix));
        Assert.Equal("1 1 0; 0 1 1", Show(Read("0 5 7\n1 7 9\n", new() { Format = MatrixFormat.Lists }).Matrix));
        Refused("1 2 3\n4 5\n6 7 8\n", "Line 2", "--format lists");
    }

    [Fact]
    public void MatrixMarketWithoutItsBannerIsRefused()
    {
        Refused("4 3 4\n1 1 3\n2 1 1\n2 2 4\n3 3 1\n", "banner");
        string path = Write("a.mtx", "% no banner\n2 2 1\n1 1 3\n");
        Assert.Contains("banner", Assert.Throws<InvalidDataException>(() => MatrixFile.Read(path)).Message);
    }

    [Theory]
    [InlineData("matrix.mtx.gz", "features.tsv.gz", "barcodes.tsv.gz")]
    [InlineData("GSM1_matrix.mtx", "GSM1_genes.tsv", "GSM1_barcodes.tsv")]
    public void AGenomicsFolderHasARowForEachCell(string matrix, string features, string barcodes)
    {
        Write(matrix, Banner + "%metadata_json: {}\n3 2 3\n3 1 4\n1 1 2\n2 2 7\n");
        Write(features, "G1\tTP53\tGene Expression\nG2\tTP53\tGene Expression\nG3\tACTB\tGene Expression\n");
        Assert.Contains("barcodes.tsv", Assert.Throws<InvalidDataException>(() => MatrixFile.Read(_folder)).Message);
        Write(barcodes, "AAAC-1\n");
        Assert.Contains("has 2 columns", Assert.Throws<InvalidDataException>(() => MatrixFile.Read(_folder)).Message);
        Write(barcodes, "AAAC-1\nAAAG-1\n");
        Assert.Equal("AAAC-1 G1 2; AAAC-1 G3 4; AAAG-1 G2 7", Entries(MatrixFile.Read(_folder)));
    }

    [Fact]
    public void AQueryIsReadAsItsCsvWouldBe()
    {
        using DataTable table = new();
        table.Columns.AddRange(
        [
            new("created_at", typeof(DateTime)), new("product_id", typeof(long)), new("customer", typeof(string)),
            new("stars", typeof(decimal)),
        ]);
        table.Rows.Add(DateTime.UnixEpoch.AddDays(1), 10, "ann", 4.5m);
        table.Rows.Add(DateTime.UnixEpoch.AddDays(2), 11, DBNull.Value, 1m);
        Assert.StartsWith(
            "Row 2, column 3",
            Assert.Throws<InvalidDataException>(() => MatrixData.From(table.CreateDataReader())).Message);
        var data = MatrixData.From(table.CreateDataReader(), new() { Missing = MissingValues.Drop });
        Assert.Equal(("ann 10 4.5", 86_400.0), (Entries(data), data.Times.Span[0]));
    }

    [Fact]
    public void EventsKeepTheirIdsExactlyAndTakeWeights()
    {
        Interaction[] events =
        [
            new("1.0", " x", 2) { Event = "cart", Time = DateTimeOffset.FromUnixTimeSeconds(60) },
            new("2.0", "y") { Event = "view" },
        ];
        var data = MatrixData.From(
            events, new() { EventWeights = new Dictionary<string, double> { ["view"] = 1, ["cart"] = 3 } });
        Assert.Equal("1.0  x 6; 2.0 y 1", Entries(data));
        Assert.Equal([60, double.NaN], data.Times.ToArray());
        Assert.All(
            (Interaction[])[null!, new(null!, "x"), new("a", ""), new("a", "x", double.NaN)],
            bad => Assert.StartsWith(
                "Event 3", Assert.Throws<InvalidDataException>(() => MatrixData.From([.. events, bad])).Message));
    }

    private string Write(string name, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        File.WriteAllBytes(
            Path.Combine(_folder, name), name.EndsWith(".gz", StringComparison.Ordinal) ? Gzip(bytes) : bytes);
        return Path.Combine(_folder, name);
    }
}
