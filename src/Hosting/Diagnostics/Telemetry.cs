using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Sublinear.Hosting.Models;
using Sublinear.IO;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Diagnostics;

/// <summary>Turns the recommender's events into metrics and log entries. docs/hosting.md lists them.</summary>
internal sealed class Telemetry
{
    public const string MeterName = "Sublinear.Hosting";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [1e-5, 3e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100],
    };

    private readonly ILogger _logger;
    private readonly Meter _meter;
    private readonly Counter<long> _updates;
    private readonly Counter<long> _checks;
    private readonly Histogram<double> _queries;
    private readonly Histogram<double> _commits;
    private readonly Histogram<double> _refits;
    private readonly Histogram<double> _checkpoints;

    public Telemetry(ILogger logger, IMeterFactory meters, TimeProvider time)
    {
        (_logger, _meter, Time) = (logger, meters.Create(MeterName), time);
        _updates = _meter.CreateCounter<long>("sublinear.updates", "{rating}", "Ratings that were submitted.");
        _checks = _meter.CreateCounter<long>("sublinear.checks", "{rating}", "New items sought in a top 20.");
        _queries = Duration("query", "Time to answer a query.");
        _commits = Duration("commit", "Time to journal and apply a group of updates.");
        _refits = Duration("refit", "Time to fit and index a model.");
        _checkpoints = Duration("checkpoint", "Time to write a checkpoint.");
    }

    public TimeProvider Time { get; }

    /// <summary>Publishes an engine's gauges, for as long as it runs.</summary>
    public void Observe(Engine engine)
    {
        Gauge("ratings", "{rating}", "Ratings that are stored.", () => engine.Ratings.Count);
        Gauge("updates.pending", "{rating}", "Ratings that are queued.", () => engine.Updates.Pending);
        Gauge("model.age", "s", "Time since the model was swapped in.", () => engine.Refits.Age?.TotalSeconds);
        Gauge("model.captured_energy", "1", "The share of the squared norm that the model holds.", () =>
            engine.Refits.Current?.Projection.CapturedEnergy.Value);
        Gauge("model.stale_updates", "{rating}", "Updates that the model has not seen.", () =>
            engine.Refits.StaleUpdates);
        Gauge("hit_rate", "1", "The share of hits in the latest checks.", () => engine.Hits.Recent);

        void Gauge(string name, string unit, string description, Func<double?> read) =>
            _meter.CreateObservableGauge<double>(
                $"sublinear.{name}",
                () => !engine.IsStopped && read() is double value ? [new Measurement<double>(value)] : [],
                unit,
                description);
    }

    public Recommendations Answered(string query, long start, Recommendations answer)
    {
        _queries.Record(Since(start), new("query", query), Outcome(answer.IsFallback ? "fallback" : "ok"));
        return answer;
    }

    public void Checked(bool isHit) => _checks.Add(1, Outcome(isHit ? "hit" : "miss"));

    public void Rejected(int count) => _updates.Add(count, Outcome("rejected"));

    /// <summary>
    /// Of a run of failures only the start and the end are logged, as the log may share the full disk.
    /// </summary>
    public void Committed(int count, long start, Exception? failure, Exception? earlierFailure)
    {
        KeyValuePair<string, object?> outcome = Outcome(failure is null ? "ok" : "failed");
        _updates.Add(count, outcome);
        _commits.Record(Since(start), outcome);
        if (failure is not null && earlierFailure is null)
        {
            _logger.UpdatesFail(failure);
        }
        else if (failure is null && earlierFailure is not null)
        {
            _logger.UpdatesResumed();
        }
    }

    public void Refitting(Func<Fit?> refit)
    {
        (Fit? fit, double seconds) = Timed(refit, _refits, _logger.RefitFailed);
        if (fit?.Filter is { } filter)
        {
            _logger.RefittedFilter(filter.Parameters.Rank, filter.Items, seconds);
        }
        else if (fit?.Projection is { } model)
        {
            _logger.Refitted(model.Rank, model.V.Rows, seconds, model.CapturedEnergy.Value);
        }
    }

    public void Checkpointing(Func<long> checkpoint)
    {
        (long bytes, double seconds) = Timed(checkpoint, _checkpoints, _logger.CheckpointFailed);
        _logger.Checkpointed(bytes, seconds);
    }

    public void Loaded(string path, MatrixData data)
    {
        _logger.Loaded(data.Matrix.Rows, data.Matrix.Columns, path);
        foreach (string warning in data.Warnings)
        {
            _logger.FileWarning(path, warning);
        }
    }

    public void PassedOver(string? initialFile)
    {
        if (initialFile is not null)
        {
            _logger.PassedOver(initialFile);
        }
    }

    public void Recovered(string folder, long ratings, long commits, long tornBytes)
    {
        _logger.Recovered(ratings, folder, commits);
        if (tornBytes > 0)
        {
            _logger.DroppedTornTail(tornBytes);
        }
    }

    private static KeyValuePair<string, object?> Outcome(string outcome) => new("outcome", outcome);

    private Histogram<double> Duration(string name, string description) =>
        _meter.CreateHistogram($"sublinear.{name}.duration", "s", description, tags: null, Seconds);

    private double Since(long start) => Time.GetElapsedTime(start).TotalSeconds;

    private (T Result, double Seconds) Timed<T>(Func<T> work, Histogram<double> durations, Action<Exception> logFailure)
    {
        long start = Time.GetTimestamp();
        try
        {
            (T Result, double Seconds) done = (work(), Since(start));
            durations.Record(done.Seconds, Outcome("ok"));
            return done;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            durations.Record(Since(start), Outcome("failed"));
            logFailure(failure);
            throw;
        }
    }
}
