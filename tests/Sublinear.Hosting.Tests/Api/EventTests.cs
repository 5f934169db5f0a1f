using Sublinear.Hosting.State;
using Sublinear.Hosting.Tests.Storage;

namespace Sublinear.Hosting.Tests.Api;

public class EventTests : StorageTests
{
    [Fact]
    public async Task EventsSetOrAddWithTheirTypesWeights()
    {
        await using TestApi api = await TestApi.Start(options =>
            (options.EventWeights["view"], options.EventWeights["buy"], options.EventWeights["hover"]) = (1, 5, 0));
        await api.Record("""
            [{'user': 'u', 'item': 'a', 'type': 'view', 'mode': 'add', 'time': '2025-03-01T10:00:00'},
             {'user': 'u', 'item': 'a', 'type': 'Buy', 'mode': 'add', 'value': 2, 'time': '2025-03-01T13:00:00+02:00'},
             {'user': 'u', 'item': 'b', 'type': 'buy'},
             {'user': 'u', 'item': 'b', 'type': 'view', 'value': 3},
             {'user': 'u', 'item': 'b', 'type': 'hover'}]
            """);

        Assert.Equal(
            ["b=3 view 2026-01-01T00:00:00+00:00", "a=11 Buy 2025-03-01T11:00:00+00:00"], await api.History("u"));
        Assert.Contains(
            "the type 'like', which has no weight; these have: view, buy, hover",
            await api.Refuses(400, "POST /events", "[{'user': 'u', 'item': 'a', 'type': 'like'}]"));
    }

    [Theory]
    [InlineData("'value': 5, 'time': '2025-02-01'", "'value': 1, 'time': '2025-01-01'", 5)]
    [InlineData("'value': 0, 'time': '2025-02-01'", "'value': 1, 'time': '2025-01-01'", 0)]
    [InlineData("'value': 5, 'time': '2025-02-01'", "'value': 1, 'time': '2025-01-01', 'mode': 'add'", 6)]
    [InlineData("'value': 5, 'time': '9999-01-01'", "'value': 1", 1)]
    [InlineData("'value': 1e140", "'value': 1e140, 'mode': 'add'", 1e140)]
    public async Task OfTwoEventsThatSetTheLaterInTimeWins(string first, string second, double value)
    {
        foreach (string members in (string[])[first, second])
        {
            await using TestApi api = await TestApi.Start(options => options.DataDirectory = Folder);
            await api.Record($"[{{'user': 'u', 'item': 'a', {members}}}]");
            await api.Do("POST /checkpoint");
        }

        Assert.Equal(value == 0 ? "" : FormattableString.Invariant($"a={value}"), await Recover());
    }

    [Fact]
    public async Task ARetriedBatchCountsOnceAlsoAfterRestartsAndCheckpoints()
    {
        const string Keyed =
            "[{'user': 'u', 'item': 'a', 'mode': 'add', 'key': 'k'}, "
            + "{'user': 'u', 'item': 'b', 'mode': 'add', 'key': 'k'}]";
        const string Plain = "[{'user': 'u', 'item': 'c', 'mode': 'add'}, {'user': 'u', 'item': 'c', 'mode': 'add'}]";
        for (int life = 0; life < 3; life++)
        {
            await using TestApi api = await TestApi.Start(options => options.DataDirectory = Folder);
            var receipts = await Task.WhenAll(Enumerable.Range(0, 10).Select(n =>
                n % 2 == 0 ? api.Record(Keyed) : api.Record(Plain, ("Idempotency-Key", "k"))));
            Assert.Equal(life == 0 ? 2 : 0, receipts.Count(receipt => receipt == new Service.Receipt(2, 0)));
            Assert.Equal(life == 0 ? 8 : 10, receipts.Count(receipt => receipt == new Service.Receipt(0, 2)));
            await api.Do(life == 1 ? "POST /checkpoint" : "GET /health");
        }

        Assert.Equal("a=1 b=1 c=2", await Recover());
    }

    [Fact]
    public void OnlyTheOldestKeysAreForgotten()
    {
        RecentKeys keys = new([.. Enumerable.Range(0, RecentKeys.Capacity + 2).Select(key => (long)key)]);
        Assert.Equal((false, true), (keys.TryAdd(2), keys.TryAdd(1)));
        Assert.Equal(RecentKeys.Capacity, keys.ToArray().Length);
    }

    [Fact]
    public async Task OneBadEventRefusesItsWholeBatch()
    {
        (string Event, string Fault)[] cases =
        [
            ("null", "Event 1 has no user"),
            ("{'user': 'u'}", "missing member at $[1]. "),
            ("{'user': 7, 'item': 'a'}", "wrong or missing member at $[1].user"),
            ("{'user': u}", "is not JSON at $[1]"),
            ("{'user': 'u', 'item': 'a', 'vaule': 0}", "vaule"),
            ("{'user': 'u', 'item': 'a', 'value': 1e141}", "at most 1e140"),
            ("{'user': 'u', 'item': 'a', 'value': null}", "$[1].value"),
            ("{'user': 'u', 'item': 'a', 'mode': 'multiply'}", "$[1].mode"),
            ("{'user': 'u', 'item': 'a', 'mode': 7}", "must be set or add"),
            ("{'user': 'u', 'item': 'a', 'time': 'noon'}", "$[1].time"),
            ("{'user': 'u', 'item': 'a', 'time': '1969-12-31'}", "before 1970"),
            ("{'user': 'u', 'item': 'a', 'key': ''}", "a key of 0 characters"),
            ("{'user': 'u', 'item': '\\ud800'}", "$[1].item"),
            ($"{{'user': 'u', 'item': 'a', 'type': '{new string('t', 129)}'}}", "1 to 128 characters"),
            ($"{{'user': '{new string('u', 1025)}', 'item': 'a'}}", "more than 1024"),
            (string.Join(',', Enumerable.Repeat("{'user': 'u', 'item': 'a'}", 10_000)), "must be from 0 to 10000"),
        ];
        await using TestApi api = await TestApi.Start();
        foreach ((string bad, string fault) in cases)
        {
            Assert.Contains(fault, await api.Refuses(400, "POST /events", $"[{{'user': 'u', 'item': 'a'}}, {bad}]"));
        }

        Assert.Equal(0, api.Live.Count);
    }
}
