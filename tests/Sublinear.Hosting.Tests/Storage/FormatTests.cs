using Sublinear.Hosting.State;

namespace Sublinear.Hosting.Tests.Storage;

/// <summary>Every version of the data directory, and of a backup, that has been released still opens.</summary>
public class FormatTests : StorageTests
{
    private const string Segment = "journal-0000000000000001";

    private static readonly DateTimeOffset Then = new(1999, 12, 31, 23, 0, 0, default);

    [Theory]
    [InlineData(false, "b=-3 é=4.5")]
    [InlineData(true, "a=1 b=2")]
    public async Task VersionOneOpensAndGoesOnInASegmentOfVersionTwo(bool journalIsEmpty, string row)
    {
        Copy("version-1");
        File.WriteAllBytes(Segments[0], File.ReadAllBytes(Segments[0])[..(journalIsEmpty ? 24 : ^0)]);
        byte[] before = File.ReadAllBytes(Segments[0]);
        using (TestHost host = await Start())
        {
            Assert.Equal(row, host.Row("u"));
            Assert.Equal(before, File.ReadAllBytes(Assert.Single(Segments)));
            await host.Live.Engine.TryRecordAsync([new("u", "ü", 7, Adds: true)], default);
        }

        Assert.Equal(journalIsEmpty ? [2] : [1, 2], Segments.Select(path => (int)File.ReadAllBytes(path)[8]));
        Assert.Equal($"{row} ü=7", await Recover());
    }

    [Fact]
    public async Task VersionTwoIsStillWritten()
    {
        using (TestHost host = await Start())
        {
            await host.Live.Engine.SubmitAsync(Story("a", "x"), waitForRoom: true, default);
            Assert.Null(await WriteCheckpoint(host));
            await host.Live.Engine.SubmitAsync(Story("b", "y"), waitForRoom: true, default);
        }

        Assert.Equal(File.ReadAllBytes(Fixture("version-2", Segment)), File.ReadAllBytes(Assert.Single(Segments)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task VersionTwoOpens(bool isBackup)
    {
        Copy(isBackup ? null : "version-2");
        using TestHost host = await Start(options =>
            (options.Method, options.InitialRatingsFile) = (RecommenderMethod.Filter, Fixture("version-2.backup")));
        RatingTable table = host.Live.Engine.Ratings;

        Assert.Equal(
            [new(new("u", "a", 3), "view", Then), new(new("u", "b", 3), "view", Then)], table.RatingsOf("u"));
        Assert.Equal([0, -1, 2, -1], "axby".Select(item => host.Live.IndexOfItem($"{item}")));
        Assert.Equal([["new", "hot"], ["new", "hot"]], [table.Catalogue[0].Categories, table.Catalogue[2].Categories]);
        Assert.Equal(["b"], host.Live.Similar("a", 9).Select(item => item.Id));
        UserEvent[] retries = [new("u", "a", Key: "k"), new("u", "b", Key: "k")];
        Assert.Equal(2, (await host.Live.Engine.TryRecordAsync(retries, default)).Repeats);
    }

    /// <summary>One change of each kind.</summary>
    private static Change[] Story(string kept, string erased) =>
    [
        .. Changes.Of([new("u", kept, 1), new("u", erased, 1), new("gone", kept, 1)]),
        .. Changes.Of(
            [new("u", kept, 2, Time: Then), new("u", kept, 1, Adds: true, "view", Then, "k")],
            new Dictionary<string, double>(),
            DateTimeOffset.MaxValue),
        Changes.Describe(kept, ["new", "hot"], isHidden: false),
        Changes.EraseUser("gone"),
        Changes.EraseItem(erased),
    ];

    private static string Fixture(params string[] path) =>
        Path.Combine([Repository.Root, "tests", "Sublinear.Hosting.Tests", "Fixtures", .. path]);

    private void Copy(string? version)
    {
        foreach (string file in version is null ? [] : Directory.GetFiles(Fixture(version)))
        {
            File.Copy(file, Path.Combine(Folder, Path.GetFileName(file)));
        }
    }
}
