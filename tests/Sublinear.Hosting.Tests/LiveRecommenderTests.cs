using MathNet.Numerics.LinearAlgebra;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;
using Sublinear.LowRank;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Tests;

public class LiveRecommenderTests
{
    public static TheoryData<string, Action<LiveRecommenderOptions>> BadSettings => new()
    {
        { "Rank", options => options.Rank = 0 },
        { "SampleRows", options => options.SampleRows = 1 },
        { "Method", options => options.Method = (RecommenderMethod)2 },
        { "EventWeights", options => options.EventWeights["view"] = double.NaN },
        { "Threads", options => options.Threads = 0 },
        { "RefitInterval", options => options.RefitInterval = TimeSpan.Zero },
        { "RefitInterval", options => options.RefitInterval = TimeSpan.MaxValue },
        { "RefitFraction", options => options.RefitFraction = double.NaN },
        { "MaxPendingUpdates", options => options.MaxPendingUpdates = 0 },
        { "CheckpointBytes", options => options.CheckpointBytes = 0 },
        { "DataDirectory", options => options.DataDirectory = " " },
    };

    [Theory]
    [MemberData(nameof(BadSettings), DisableDiscoveryEnumeration = true)]
    public async Task ABadSettingStopsTheStartAndIsNamed(string name, Action<LiveRecommenderOptions> configure)
    {
        var failure = await Assert.ThrowsAsync<OptionsValidationException>(() => TestHost.Start(configure));
        Assert.Contains($".{name} must be", failure.Message);
    }

    [Fact]
    public async Task ScoresMatchADenseSvd()
    {
        Random random = new(1);
        var a = Matrix<double>.Build.Dense(12, 7, (_, _) => random.Next(1, 6));
        using TestHost host = await TestHost.Start();
        await host.Live.UpdateAsync(
            [.. a.EnumerateIndexed().Select(entry => new Rating($"u{entry.Item1}", $"{entry.Item2}", entry.Item3))]);
        await host.Live.RefitAsync();

        Matrix<double> vt = a.Svd().VT.SubMatrix(0, 2, 0, 7);
        Vector<double> expected = a.Row(3) * vt.Transpose() * vt;
        Recommendations top = host.Live.Top("u3", 7, new() { IncludeSeen = true });
        Assert.Equal(7, top.Count);
        Assert.All(top, item => Assert.Equal(expected[int.Parse(item.Id!, null)], item.Score, 1e-6));
    }

    [Theory]
    [InlineData(null, SvdMethod.Auto)]
    [InlineData(100, SvdMethod.Sample)]
    public async Task ANewRatingChangesTheNextAnswerWithoutARefit(int? sampleRows, SvdMethod method)
    {
        using TestHost host = await TestHost.Start(options => options.SampleRows = sampleRows);
        await host.Live.UpdateAsync(TestHost.Tastes);
        await host.Live.RefitAsync();
        SvdResult model = host.Live.Model!;
        Assert.Equal(method, model.Method);
        Assert.True(host.Live.Top("new", 2).IsFallback);

        await host.Live.UpdateAsync([new("new", "b0", 5)]);
        Assert.Equal(["b1", "b2"], host.Live.Top("new", 2).Select(item => item.Id));
        await host.Live.UpdateAsync([new("new", "b0", 0), new("new", "a1", 5)]);
        Assert.Equal(["a0", "a2"], host.Live.Top("new", 2).Select(item => item.Id));
        Assert.Equal(
            "a2", host.Live.Top("new", 1, new() { Deny = new HashSet<int> { host.Live.IndexOfItem("a0") } })[0].Id);
        Assert.Equal(["b1", "b2", "b3"], host.Live.Similar("b0", 3).Select(item => item.Id).Order());
        Assert.Same(model, host.Live.Model);
    }

    [Fact]
    public async Task WithoutRatingsTheAnswerIsAnEmptyFallback()
    {
        using TestHost host = await TestHost.Start();
        await host.Live.UpdateAsync([]);
        await host.Live.UpdateAsync([new("nobody", "nothing", 0)]);
        await host.Live.RefitAsync();
        Assert.Null(host.Live.Model);
        Assert.True(host.Live.Top("u", 3) is { Count: 0, IsFallback: true });
        Assert.True(host.Live.Similar("i", 3) is { Count: 0, IsFallback: true });
        Assert.Equal(-1, host.Live.IndexOfItem("nothing"));
        Assert.Equal(HealthStatus.Healthy, (await host.Health()).Status);
    }

    [Theory]
    [InlineData(null, "i", 1, "no user")]
    [InlineData("u", "", 1, "no item")]
    [InlineData("u", "i", double.NaN, "the value NaN")]
    [InlineData("u", "i", double.NegativeInfinity, "the value -Infinity")]
    [InlineData("u", "i", 1e141, "the value 1E+141")]
    public async Task OneBadRatingRefusesItsWholeBatch(string? user, string item, double value, string fault)
    {
        using TestHost host = await TestHost.Start();
        var failure = await Assert.ThrowsAsync<ArgumentException>(
            () => host.Live.UpdateAsync([new("u", "ok", 1), new(user!, item, value)]));
        Assert.StartsWith($"Rating 1 has {fault}", failure.Message);
        Assert.Equal(0, host.Live.Count);
    }

    [Fact]
    public async Task TheLimitsThemselvesAreAccepted()
    {
        using TestHost host = await TestHost.Start();
        Rating extreme = new(new('u', 1024), new('i', 1024), -1e140);
        await host.Live.UpdateAsync([extreme]);
        Assert.Equal([extreme], host.Live.RatingsOf(extreme.User));
        await Assert.ThrowsAsync<ArgumentException>(
            () => host.Live.UpdateAsync([extreme with { Item = new('i', 1025) }]));
        await Assert.ThrowsAsync<ArgumentException>(
            () => host.Live.UpdateAsync([.. Enumerable.Repeat(extreme, 70_000)]));
    }

    [Fact]
    public async Task ItRunsFromTheHostsStartToItsStop()
    {
        using TestHost host = new();
        Assert.Throws<InvalidOperationException>(() => host.Live.Top("u", 1));
        Assert.Equal(HealthStatus.Unhealthy, (await host.Health()).Status);

        await host.Host.StartAsync();
        Task queued = host.Live.UpdateAsync(TestHost.Tastes);
        await host.Host.StopAsync();
        await queued;

        Assert.Equal(40, host.Live.Count);
        Assert.Equal(HealthStatus.Unhealthy, (await host.Health()).Status);
        await Assert.ThrowsAsync<InvalidOperationException>(() => host.Live.UpdateAsync(TestHost.Tastes));
        await Assert.ThrowsAsync<InvalidOperationException>(() => host.Live.TryUpdateAsync(TestHost.Tastes));
        await Assert.ThrowsAsync<InvalidOperationException>(() => host.Live.RefitAsync());
    }

    [Fact]
    public async Task MetricsCountUpdatesAndQueriesAndDescribeTheModel()
    {
        using TestHost host = await TestHost.Start();
        using var updates = host.Collect<long>("sublinear.updates");
        using var queries = host.Collect<double>("sublinear.query.duration");
        await host.Live.UpdateAsync(TestHost.Tastes);
        await host.Live.RefitAsync();
        host.Live.Top("u0", 1);
        host.Live.Similar("unknown", 1);
        host.Clock.Advance(TimeSpan.FromSeconds(7));

        Assert.Equal(40, updates.LastMeasurement!.Value);
        Assert.Equal(
            ["top ok", "similar fallback"],
            queries.GetMeasurementSnapshot().Select(each => $"{each.Tags["query"]} {each.Tags["outcome"]}"));
        (string, double)[] gauges =
            [("ratings", 40), ("updates.pending", 0), ("model.age", 7), ("model.captured_energy", 1)];
        foreach ((string name, double expected) in gauges)
        {
            using var gauge = host.Collect<double>($"sublinear.{name}");
            gauge.RecordObservableInstruments();
            Assert.Equal(expected, gauge.LastMeasurement!.Value, 1e-9);
        }
    }
}
