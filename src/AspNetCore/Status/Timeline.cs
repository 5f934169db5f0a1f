using System.ComponentModel;
using Sublinear.Hosting;

namespace Sublinear.AspNetCore.Status;

/// <summary>One period of the service's life. Times are in seconds, and what was not measured is null.</summary>
internal sealed record Period(
    DateTimeOffset End,
    long Queries,
    double? MedianLatency,
    [property: Description("The 99th percentile.")] double? HighLatency,
    double? ModelAge,
    long StaleUpdates,
    long Checks,
    long Hits);

internal sealed record Overview(
    [property: Description("Seconds since the model was swapped in.")] double? ModelAge,
    [property: Description("Updates that the model has not seen.")] long StaleUpdates,
    [property: Description("How often a new item was in its user's top 20, over the latest checks.")] double? HitRate,
    [property: Description("Oldest first. The last has not ended.")] Period[] Periods);

/// <summary>Keeps the last hour's figures, so that the status page needs no other system.</summary>
internal sealed class Timeline : IDisposable
{
    private const int MostPeriods = 360;

    // Latencies are counted in buckets that grow by a tenth, from a microsecond to three minutes.
    private const double Growth = 1.1;
    private const int Buckets = 200;

    private static readonly TimeSpan Length = TimeSpan.FromSeconds(10);

    private readonly Lock _state = new();
    private readonly Queue<Period> _periods = [];
    private readonly long[] _latencies = new long[Buckets];
    private readonly LiveRecommender _live;
    private readonly TimeProvider _time;
    private readonly ITimer _timer;
    private (long Hits, long Checks) _counted;

    public Timeline(LiveRecommender live, TimeProvider time)
    {
        (_live, _time) = (live, time);
        _timer = time.CreateTimer(_ => EndPeriod(), null, Length, Length);
    }

    public void NoteQuery(TimeSpan latency)
    {
        int bucket = (int)Math.Clamp(Math.Ceiling(Math.Log(latency.TotalMicroseconds, Growth)), 0, Buckets - 1);
        lock (_state)
        {
            _latencies[bucket]++;
        }
    }

    public Overview Overview()
    {
        Engine engine = _live.Engine;
        lock (_state)
        {
            Period now = Measure(engine);
            return new(now.ModelAge, now.StaleUpdates, engine.Hits.Recent, [.. _periods, now]);
        }
    }

    public void Dispose() => _timer.Dispose();

    private void EndPeriod()
    {
        lock (_state)
        {
            if (_live.Running is { } engine)
            {
                Period ended = Measure(engine);
                _periods.Enqueue(ended);
                _counted = (_counted.Hits + ended.Hits, _counted.Checks + ended.Checks);
                Array.Clear(_latencies);
            }

            if (_periods.Count > MostPeriods)
            {
                _periods.Dequeue();
            }
        }
    }

    private Period Measure(Engine engine)
    {
        (long hits, long checks) = engine.Hits.Totals;
        return new(
            _time.GetUtcNow(), _latencies.Sum(), Latency(0.5), Latency(0.99), engine.Refits.Age?.TotalSeconds,
            engine.Refits.StaleUpdates, checks - _counted.Checks, hits - _counted.Hits);
    }

    private double? Latency(double share)
    {
        double wanted = share * _latencies.Sum();
        long below = 0;
        return wanted == 0 ? null : 1e-6 * Math.Pow(Growth, Array.FindIndex(_latencies, n => (below += n) >= wanted));
    }
}
