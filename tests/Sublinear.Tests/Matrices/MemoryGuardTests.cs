using Sublinear.Interop;

namespace Sublinear.Tests.Matrices;

public sealed class MemoryGuardTests : IDisposable
{
    private const string UnifiedMount = "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw";

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("sublinear-");

    public void Dispose() => _root.Delete(recursive: true);

    [Fact]
    public void EachKindOfMemoryIsJudgedByItsOwnLimit()
    {
        Guard guard = new(new(SystemFree: 21e9, HeapLimit: 768e6, HeapUsed: 100e6, HeapIdle: 0));
        guard.Require(500e6, isNative: false, "It");
        guard.Require(16e9, isNative: true, "It");
        Assert.Contains("heap limit of 768 MB", Refusal(guard, 700e6, isNative: false));
        Assert.Contains("machine or its container", Refusal(guard, 18e9, isNative: true));
        Assert.Empty(guard.Collections);
    }

    [Fact]
    public void TheHeapCannotHaveMoreThanTheMachine() => Assert.Contains(
        "machine or its container", Refusal(new(new(1e9, HeapLimit: 24e9, 0, 0)), 2e9, isNative: false));

    [Theory]
    [InlineData(false, "background")]
    [InlineData(true, "background blocking")]
    public void GarbageGivesWay(bool isNative, string collections)
    {
        Guard guard = new(new(SystemFree: 100e6, HeapLimit: 2e9, HeapUsed: 1e9, HeapIdle: 0), garbage: 900e6);
        guard.Require(600e6, isNative, "It");
        Assert.Equal(collections, string.Join(' ', guard.Collections));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARefusalStopsNoOtherThread(bool isNative)
    {
        Guard guard = new(new(SystemFree: 100e6, HeapLimit: 2e9, HeapUsed: 1e9, HeapIdle: 0), garbage: 100e6);
        Refusal(guard, 600e6, isNative);
        Assert.Equal(["background"], guard.Collections);
    }

    [Fact]
    public void OutsideAContainerTheMachineIsTheLimit() =>
        Assert.Equal(8_192_000, FreeBytes("0::/", UnifiedMount, ("memory.max", "max")));

    [Fact]
    public void TheTightestGroupIsTheLimitAndCachedFilesGiveWay() => Assert.Equal(1000 - 900 + 30 + 20, FreeBytes(
        "0::/pod/app",
        UnifiedMount,
        ("pod/app/memory.max", "5000"),
        ("pod/app/memory.current", "400"),
        ("pod/memory.max", "1000"),
        ("pod/memory.current", "900"),
        ("pod/memory.stat", "anon 850\nactive_file 30\ninactive_file 20")));

    [Fact]
    public void AGroupOfTheFirstVersionIsFoundInsideItsContainer() => Assert.Equal(1000 - 900 + 7, FreeBytes(
        "5:cpu:/other\n4:memory:/docker/1f",
        "31 24 0:27 /docker/1f /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory",
        ("memory/memory.limit_in_bytes", "1000"),
        ("memory/memory.usage_in_bytes", "900"),
        ("memory/memory.stat", "inactive_file 1\ntotal_active_file 3\ntotal_inactive_file 4")));

    private static string Refusal(Guard guard, double bytes, bool isNative) =>
        Assert.Throws<InsufficientMemoryException>(() => guard.Require(bytes, isNative, "It")).Message;

    private double FreeBytes(string membership, string mounts, params (string Name, string Text)[] groupFiles)
    {
        Write("proc/meminfo", "MemFree:  10 kB\nMemAvailable:  8000 kB");
        Write("proc/self/cgroup", membership);
        Write("proc/self/mountinfo", mounts);
        Array.ForEach(groupFiles, file => Write($"sys/fs/cgroup/{file.Name}", file.Text));
        return new SystemMemory(_root.FullName).FreeBytes();
    }

    private void Write(string name, string text)
    {
        FileInfo file = new(Path.Combine(_root.FullName, name));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
    }

    private sealed class Guard(MemoryState state, double garbage = 0) : MemoryGuard
    {
        public List<string> Collections { get; } = [];

        protected override MemoryState Measure() => state;

        protected override void CollectInBackground()
        {
            Collections.Add("background");
            state = state with { HeapUsed = state.HeapUsed - garbage, HeapIdle = state.HeapIdle + garbage };
        }

        protected override void TrimHeap() => Collections.Add("blocking");
    }
}
