namespace Sublinear.Hosting.Tests.Storage;

public class RecoveryTests : StorageTests
{
    private const int HeaderBytes = 24;

    // The frame of one rating whose ids have one character each.
    private const int FrameBytes = 32;

    private static Rating[] Long => [.. Enumerable.Range(0, 100).Select(i => new Rating("other", $"{i}", 1))];

    [Fact]
    public async Task RandomUpdatesCheckpointsAndRestartsMatchADictionary()
    {
        Random random = new(3);
        string[] ids = ["7", "007", "é", "\ud800", "a b", "\0"];
        Dictionary<(string, string), Rating> expected = [];
        for (int life = 0; life < 6; life++)
        {
            using TestHost host = await Start(options => options.CheckpointBytes = 2000);
            Assert.Equal(
                expected.Values.Where(rating => rating.Value != 0).ToHashSet(),
                ids.SelectMany(host.Live.RatingsOf).ToHashSet());
            Assert.Equal(life > 0, host.Live.Model is not null);
            for (int commit = 0; commit < 20; commit++)
            {
                Rating[] batch =
                    [.. Enumerable.Range(0, random.Next(1, 200)).Select(_ => new Rating(Id(), Id(), random.Next(3)))];
                await host.Live.UpdateAsync(batch);
                Array.ForEach(batch, rating => expected[(rating.User, rating.Item)] = rating);
            }
        }

        string Id() => ids[random.Next(ids.Length)];
    }

    [Fact]
    public async Task AGrownJournalIsReplacedByACheckpoint()
    {
        using (TestHost host = await Start(options => options.CheckpointBytes = 2 * FrameBytes))
        {
            using var checkpoints = host.Collect<double>("sublinear.checkpoint.duration");
            await host.Live.UpdateAsync([new("u", "a", 1)]);
            await host.Live.UpdateAsync([new("u", "b", 2)]);
            await TestHost.WaitFor(checkpoints, 1);
        }

        Assert.Equal(HeaderBytes, new FileInfo(Assert.Single(Segments)).Length);
        Assert.Equal("a=1 b=2", await Recover());
    }

    [Fact]
    public async Task AJournalCutAnywhereKeepsItsWholeCommitsAndGoesOn()
    {
        await Store([new("u", "a", 1)], [new("u", "b", 2)]);
        byte[] whole = File.ReadAllBytes(Segments[0]);
        Assert.Equal(HeaderBytes + (2 * FrameBytes), whole.Length);
        for (int length = HeaderBytes + FrameBytes + 1; length < whole.Length; length++)
        {
            File.WriteAllBytes(Segments[0], whole[..length]);
            using (TestHost host = await Start())
            {
                Assert.Contains("DroppedTornTail", host.Events);
                await host.Live.UpdateAsync([new("u", "c", 3)]);
            }

            Assert.Equal("a=1 c=3", await Recover());
        }
    }

    [Theory]
    [InlineData(HeaderBytes + FrameBytes, 512)]
    [InlineData(1024, 1536)]
    public async Task AnUnwrittenSectorIsATornTailOnlyInTheLastCommit(int begin, int end)
    {
        await Store([new("u", "a", 1)], Long, [new("u", "b", 2)]);
        byte[] bytes = File.ReadAllBytes(Segments[0]);
        bytes.AsSpan(begin..end).Clear();
        File.WriteAllBytes(Segments[0], bytes);
        await Assert.ThrowsAsync<InvalidDataException>(Recover);

        File.WriteAllBytes(Segments[0], bytes[..^FrameBytes]);
        using TestHost host = await Start();
        Assert.Equal(1, host.Live.Count);
    }

    [Fact]
    public async Task AChangedBitAnywhereIsAnErrorAndTheFileIsLeftAlone()
    {
        await Store([new("u", "a", 1)], [new("u", "b", 2)]);
        byte[] whole = File.ReadAllBytes(Segments[0]);
        for (int at = 0; at < whole.Length; at++)
        {
            byte[] damaged = [.. whole];
            damaged[at] ^= (byte)(1 << (at % 8));
            File.WriteAllBytes(Segments[0], damaged);
            Assert.Contains(Segments[0], (await Assert.ThrowsAsync<InvalidDataException>(Recover)).Message);
            Assert.Equal(damaged, File.ReadAllBytes(Segments[0]));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(FrameBytes)]
    public async Task AnEarlierSegmentMayNotBeCutShort(int missing)
    {
        await StoreTwoSegments();
        Assert.Equal("a=1 b=2", await Recover());
        File.WriteAllBytes(Segments[0], File.ReadAllBytes(Segments[0])[..^missing]);
        await Assert.ThrowsAsync<InvalidDataException>(Recover);
    }

    [Theory]
    [InlineData("checkpoint")]
    [InlineData("journal-0000000000000000")]
    public async Task AMissingFileIsAnError(string name)
    {
        await Store([new Rating("u", "a", 1)]);
        File.Delete(Path.Combine(Folder, name));
        Assert.Contains("missing", (await Assert.ThrowsAsync<InvalidDataException>(Recover)).Message);
    }

    [Fact]
    public async Task AFirstStartThatWasCutShortStartsAgain()
    {
        await Store();
        File.Move(Checkpoint, Path.Combine(Folder, ".checkpoint.0123456789abcdef.partial"));
        await Store([new Rating("u", "a", 1)]);
        Assert.Equal("a=1", await Recover());
        Assert.Empty(Directory.GetFiles(Folder, "*.partial"));
    }

    [Fact]
    public async Task ANewerJournalSaysSo()
    {
        await Store();
        byte[] bytes = File.ReadAllBytes(Segments[0]);
        bytes[8] = 3;
        File.WriteAllBytes(Segments[0], bytes);
        Assert.Contains("format version 3", (await Assert.ThrowsAsync<InvalidDataException>(Recover)).Message);
    }

    [Fact]
    public async Task AFolderServesOneRecommenderAtATime()
    {
        using TestHost first = await Start();
        Assert.Contains("one recommender", (await Assert.ThrowsAsync<IOException>(Recover)).Message);
        await first.Live.UpdateAsync([new("u", "a", 1)]);
        await first.Host.StopAsync();
        Assert.Equal("a=1", await Recover());
    }

    [Theory]
    [InlineData("ratings.csv", "user,item,rating\nu,a,4\nv,b,2\n", "u", "a=4")]
    [InlineData("ratings.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 3 4\n2 1 2\n", "0", "2=4")]
    public async Task TheInitialFileIsReadOnlyAtTheFirstStart(string name, string content, string user, string row)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, content);
        for (int start = 0; start < 2; start++)
        {
            using TestHost host = await Start(options => options.InitialRatingsFile = path);
            Assert.Equal(row, host.Row(user));
            Assert.Equal(2, host.Live.Model!.Rank);
            File.Delete(path);
        }
    }

    /// <summary>Leaves what a kill does between a checkpoint's start and its end.</summary>
    private async Task StoreTwoSegments()
    {
        await Store([new Rating("u", "a", 1)]);
        var before = Segments.Append(Checkpoint).ToDictionary(path => path, File.ReadAllBytes);
        using (TestHost host = await Start())
        {
            Assert.Null(await WriteCheckpoint(host));
            await host.Live.UpdateAsync([new("u", "b", 2)]);
        }

        foreach ((string path, byte[] bytes) in before)
        {
            File.WriteAllBytes(path, bytes);
        }
    }
}
