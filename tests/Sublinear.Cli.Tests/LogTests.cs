using System.Text.Json;

namespace Sublinear.Cli.Tests;

public sealed class LogTests : CommandTest
{
    private const string Events = "timestamp,visitorid,event,itemid,transactionid\n"
        + "1500000000001,1,view,10,\n1500000000002,2,view,10,\n1500000000003,2,transaction,11,77\n";

    [Theory]
    [InlineData(Events)]
    [InlineData("1.0,10.0,5.0\n2.0,10.0,3.0\n2.0,11.0,4.0\n")]
    public void TheFirstUserIsOfferedTheSecondsOtherItem(string log)
    {
        JsonElement json = Json("recommend", Write("log.csv", log), "--user", "1");
        Assert.False(json.GetProperty("fallback").GetBoolean());
        Assert.Equal("11", json.GetProperty("items")[0].GetProperty("id").GetString());
    }

    [Fact]
    public void RolesAreToldAndWeightsAreApplied()
    {
        Outcome outcome = Run(
            "convert", Write("log.csv", Events), PathOf("out.csv"), "--weights", "view=1, Transaction=2.5", "--json");
        Assert.Contains("user = visitorid, item = itemid, time = timestamp, event = event.", outcome.Error);
        Assert.Equal(
            """{"user":"visitorid","item":"itemid","rating":null,"time":"timestamp","event":"event"}""",
            JsonElement.Parse(outcome.Output).GetProperty("roles").GetRawText());
        Assert.Equal("user,item,rating\n1,10,1\n2,10,1\n2,11,2.5\n", File.ReadAllText(PathOf("out.csv")));
    }

    [Fact]
    public void TheToolReadsAFolderOfParquet()
    {
        string parts = Path.Combine(Repository.Root, "tests", "Sublinear.Tests", "IO", "Fixtures", "parquet", "parts");
        JsonElement json = Json("info", parts, "--missing", "drop");
        Assert.Equal((29, 6), (json.GetProperty("rows").GetInt32(), json.GetProperty("columns").GetInt32()));
    }

    [Theory]
    [InlineData("view")]
    [InlineData("view=1,VIEW=2")]
    [InlineData("view=nan")]
    public void BadWeightsAreBadUsage(string weights) =>
        Assert.Contains("view=1,cart=3", Fails(2, "info", Write("log.csv", Events), "--weights", weights));
}
