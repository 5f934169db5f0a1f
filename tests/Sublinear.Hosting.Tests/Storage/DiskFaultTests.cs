using System.Security.Cryptography;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Sublinear.IO;
using Xunit.Abstractions;

namespace Sublinear.Hosting.Tests.Storage;

/// <summary>
/// Runs a story once for each step that it takes on the disk, with that step failing; and again with every step from
/// there on failing, which is also what a kill leaves. Within each run, the power is cut before every step.
/// </summary>
public class DiskFaultTests(ITestOutputHelper output) : StorageTests
{
    private const int LuckyCuts = 3;

    private readonly Random _luck = new(1);
    private readonly HashSet<string> _checked = [];

    private string Root => Path.Combine(Folder, "disk");

    [Theory]
    [InlineData("model")]
    [InlineData("new/folders/model")]
    public Task ASaveLeavesTheOldFileOrTheNewAndSaysWhich(string name) => FailEachStep(
        ["open", "write", "flush", "rename"],
        () => File.WriteAllText(Path.Combine(Root, "model"), "old"),
        disk =>
        {
            (name, string path) = (Path.Combine(name.Split('/')), Path.Combine([Root, .. name.Split('/')]));
            MatrixSnapshot content = new(Reference.Gaussian(20, 20, seed: 1).ToDense());
            using MemoryStream whole = new();
            content.Save(whole);
            (byte[]? old, byte[] fresh) = (File.Exists(path) ? File.ReadAllBytes(path) : null, whole.ToArray());

            disk.BeforeStep = () => AssertEachCutLeaves(old, fresh);
            Exception? failure = Record.Exception(() => AtomicFile.Write(path, file => content.Save(file), disk));

            Assert.Equal(Enumerable.Range(0, disk.Steps.Count).Any(disk.Fails), failure is IOException);
            bool isReplaced = failure is null || failure.Message.Contains("it is in place", StringComparison.Ordinal);
            Assert.Equal(isReplaced ? fresh : old, File.Exists(path) ? File.ReadAllBytes(path) : null);
            AssertEachCutLeaves(failure is null ? fresh : old, isReplaced ? fresh : old);
            return Task.CompletedTask;

            void AssertEachCutLeaves(params byte[]?[] allowed) => Assert.All(Cuts(disk), files =>
            {
                _checked.Add(Fingerprint(files));
                Assert.Contains(files.GetValueOrDefault(name), allowed);
            });
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task NoAcknowledgedUpdateIsLost(bool startsFromVersionOne) => FailEachStep(
        ["open", "write", "flush", "rename", "delete", "truncate"],
        () =>
        {
            string fixture = Path.Combine(Repository.Root, "tests", "Sublinear.Hosting.Tests", "Fixtures", "version-1");
            foreach (string file in startsFromVersionOne ? Directory.GetFiles(fixture) : [])
            {
                File.Copy(file, Path.Combine(Directory.CreateDirectory(DataIn(Root)).FullName, Path.GetFileName(file)));
            }
        },
        async disk =>
        {
            List<int> acknowledged = [];
            List<(SortedDictionary<string, byte[]> Files, int[] Acknowledged)> cuts = [];
            disk.BeforeStep = () => cuts.AddRange(Cuts(disk).Select(files => (files, acknowledged.ToArray())));

            await Live(disk, [1, 2, 0, 3, 4], acknowledged);
            disk.Fails = _ => false;
            await Live(disk, [5, 0, 6], acknowledged);
            disk.BeforeStep();

            Assert.Equal([5, 6], acknowledged[^2..]);
            foreach ((SortedDictionary<string, byte[]> files, int[] promised) in cuts)
            {
                if (_checked.Add($"{Fingerprint(files)} {string.Join(',', promised)}"))
                {
                    await AssertRecovers(files, promised, startsFromVersionOne ? "b=-3 é=4.5" : "");
                }
            }
        });

    private static string DataIn(string root) => Path.Combine(root, "new", "data");

    /// <summary>Update n spans sectors, and overwrites one rating of all the others.</summary>
    private static Rating[] Update(int n) =>
        [.. Enumerable.Range(0, 20 * n).Select(item => new Rating($"{n}", $"{item}", n)), new("all", "last", n)];

    // Temporary files have random names, and are never read.
    private static string Fingerprint(SortedDictionary<string, byte[]> files) => string.Join(
        ' ',
        from file in files
        where !file.Key.EndsWith(".partial", StringComparison.Ordinal)
        select $"{file.Key}:{Convert.ToHexString(SHA256.HashData(file.Value))}");

    /// <summary>One life of a host: numbered updates, with 0 for a checkpoint.</summary>
    private async Task Live(SimulatedDisk disk, int[] story, List<int> acknowledged)
    {
        int failedEarlier = disk.FailedFlushes;
        using TestHost host = new(options => (options.DataDirectory, options.Disk) = (DataIn(Root), disk));
        if (await Record.ExceptionAsync(() => host.Host.StartAsync()) is { } refusal)
        {
            Assert.IsType<IOException>(refusal, exactMatch: false);
            return;
        }

        foreach (int n in story)
        {
            Exception? failure = n == 0
                ? await WriteCheckpoint(host)
                : await Record.ExceptionAsync(() => host.Live.UpdateAsync(Update(n)));
            bool mustHalt = disk.FailedFlushes > failedEarlier;
            Assert.True(failure is IOException || (failure is null && !mustHalt), $"Step {n} gave {failure}.");
            Assert.Equal(mustHalt, (await host.Health()).Status is HealthStatus.Unhealthy);
            if (n > 0)
            {
                Assert.Equal(failure is null, host.Live.RatingsOf($"{n}").Count > 0);
                acknowledged.AddRange(failure is null ? [n] : []);
            }
        }
    }

    private async Task AssertRecovers(SortedDictionary<string, byte[]> files, int[] acknowledged, string older)
    {
        string root = Renew(Path.Combine(Folder, "after"));
        foreach ((string name, byte[] bytes) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(root, name))!);
            await File.WriteAllBytesAsync(Path.Combine(root, name), bytes);
        }

        using TestHost host = await Start(options => options.DataDirectory = DataIn(root));
        int[] found = [.. Enumerable.Range(1, 6).Where(n => host.Live.RatingsOf($"{n}").Count > 0)];
        Assert.Empty(acknowledged.Except(found));
        Assert.All(found, n => Assert.True(Update(n)[..^1].ToHashSet().SetEquals(host.Live.RatingsOf($"{n}"))));
        Assert.Equal((found.Length > 0 ? $"last={found[^1]}" : "", older), (host.Row("all"), host.Row("u")));
    }

    private static string Renew(string folder)
    {
        Directory.CreateDirectory(folder).Delete(recursive: true);
        return Directory.CreateDirectory(folder).FullName;
    }

    private IEnumerable<SortedDictionary<string, byte[]>> Cuts(SimulatedDisk disk) =>
        Enumerable.Repeat(_luck, LuckyCuts).Prepend(null).Select(disk.AfterPowerCut);

    private async Task FailEachStep(string[] kinds, Action prepare, Func<SimulatedDisk, Task> story)
    {
        int count = 0;
        SimulatedDisk sound = await Run(step => (count = step + 1) < 0);
        Assert.Empty(kinds.Except(sound.Steps));
        foreach (int first in Enumerable.Range(0, count))
        {
            await Run(step => step == first);
            await Run(step => step >= first);
        }

        output.WriteLine($"{count} steps failed in two ways; {_checked.Count} distinct states after a power cut");

        async Task<SimulatedDisk> Run(Func<int, bool> fails)
        {
            Renew(Root);
            prepare();
            SimulatedDisk disk = new(Root) { Fails = fails };
            await story(disk);
            return disk;
        }
    }
}
