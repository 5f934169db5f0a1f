using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Regression;

public sealed partial class RidgeResult
{
    internal const string Kind = "ridge";

    /// <inheritdoc cref="LowRank.SvdResult.Load(string)"/>
    public static RidgeResult Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <inheritdoc cref="LowRank.SvdResult.Load(string, out IdMap)"/>
    public static RidgeResult Load(string path, out IdMap? columnIds) =>
        ModelIds.Load(path, Kind, WithIds, out columnIds);

    /// <inheritdoc cref="LowRank.SvdResult.Load(Stream)"/>
    public static RidgeResult Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <inheritdoc cref="LowRank.SvdResult.Load(Stream, out IdMap)"/>
    public static RidgeResult Load(Stream stream, out IdMap? columnIds) =>
        ModelIds.Load(stream, Kind, WithIds, out columnIds);

    /// <inheritdoc cref="LowRank.SvdResult.Save(string, IdMap)"/>
    public void Save(string path, IdMap? columnIds = null) => ToSnapshot(columnIds).Save(path);

    /// <inheritdoc cref="LowRank.SvdResult.Save(Stream, IdMap)"/>
    public void Save(Stream stream, IdMap? columnIds = null) => ToSnapshot(columnIds).Save(stream);

    internal static RidgeResult FromSnapshot(Snapshot snapshot)
    {
        DenseMatrix kept = snapshot.GetDense("coefficients");
        int[]? indices = snapshot.Has("support") ? snapshot.GetArray<int>("support", kept.Rows).ToArray() : null;
        int columns = snapshot.GetInteger("columns");
        var method = (RidgeMethod)snapshot.GetInteger("method", least: 1);
        Snapshot.Require(kept.Columns > 0, "it has no targets");
        Snapshot.Require(
            indices is not null || kept.Rows == columns, $"it has {kept.Rows} coefficients for {columns} columns");
        Snapshot.Require(
            indices is null || indices.Prepend(-1).Zip(indices.Append(columns)).All(pair => pair.First < pair.Second),
            "its support is not an ascending list of its columns");
        Snapshot.Require(Enum.IsDefined(method), $"its method, {method}, is unknown");
        return new(new(columns, indices), kept, snapshot.GetNumbers("intercepts", kept.Columns).ToArray())
        {
            Method = method,
            ResidualNorm = snapshot.GetEstimate("residual-norm"),
            Rank = snapshot.Has("rank") ? snapshot.GetInteger("rank", 0, columns) : null,
            SampledRows = snapshot.GetInteger("sampled-rows"),
            Iterations = snapshot.GetInteger("iterations"),
            Quality = snapshot.GetQuality() ?? Quality.Unmeasured(snapshot.GetFlag("converged")),
        };
    }

    internal Snapshot ToSnapshot(IdMap? columnIds = null)
    {
        Snapshot snapshot = new Snapshot(Kind)
            .AddInteger("columns", Columns)
            .AddMatrix("coefficients", _kept)
            .AddNumbers("intercepts", Intercepts)
            .AddInteger("method", (int)Method)
            .AddEstimate("residual-norm", ResidualNorm)
            .AddInteger("sampled-rows", SampledRows)
            .AddInteger("iterations", Iterations)
            .AddFlag("converged", Converged)
            .AddColumnIds(columnIds, Columns);
        if (Rank is int rank)
        {
            snapshot.AddInteger("rank", rank);
        }

        if (!double.IsNaN(Quality.Tolerance))
        {
            snapshot.AddQuality(Quality);
        }

        return _support.Indices is { } indices ? snapshot.AddArray<int>("support", indices) : snapshot;
    }

    internal static (RidgeResult Model, IdMap? Ids) WithIds(Snapshot snapshot)
    {
        RidgeResult model = FromSnapshot(snapshot);
        return (model, snapshot.GetColumnIds(model.Columns));
    }
}
