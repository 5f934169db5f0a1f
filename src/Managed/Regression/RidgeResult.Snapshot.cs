using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Regression;

public sealed partial class RidgeResult
{
    internal const string Kind = "ridge";

    /// <summary>
    /// Reads a model that <see cref="Save(string, IdMap)"/> wrote. It gives the same bits as the original.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static RidgeResult Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <summary>Reads a model, and the ids of its columns if they were saved with it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static RidgeResult Load(string path, out IdMap? columnIds)
    {
        (RidgeResult model, columnIds) = Snapshot.Load(path, Kind, WithIds);
        return model;
    }

    /// <summary>Reads a model from a stream, which stays open and is left just after it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static RidgeResult Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <summary>Reads a model from a stream, and the ids of its columns if they were saved with it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static RidgeResult Load(Stream stream, out IdMap? columnIds)
    {
        (RidgeResult model, columnIds) = Snapshot.Load(stream, Kind, WithIds);
        return model;
    }

    /// <summary>
    /// Writes the model, and any ids of its columns. The path holds the old file or the new one, whole.
    /// </summary>
    /// <exception cref="ArgumentException">There are fewer ids than columns.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path, IdMap? columnIds = null) => ToSnapshot(columnIds).Save(path);

    /// <summary>Writes the model, and any ids of its columns, to a stream, which stays open.</summary>
    /// <inheritdoc cref="Save(string, IdMap)" path="/exception"/>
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
            Quality = snapshot.GetQuality() ?? new(double.NaN, double.NaN, snapshot.GetFlag("converged"), 0),
        };
    }

    internal Snapshot ToSnapshot(IdMap? columnIds = null)
    {
        RidgeOptions.Require(
            !(columnIds?.Count < Columns), $"The model has {Columns} columns, and there are {columnIds?.Count} ids.");
        Snapshot snapshot = new Snapshot(Kind)
            .AddInteger("columns", Columns)
            .AddMatrix("coefficients", _kept)
            .AddNumbers("intercepts", Intercepts)
            .AddInteger("method", (int)Method)
            .AddEstimate("residual-norm", ResidualNorm)
            .AddInteger("sampled-rows", SampledRows)
            .AddInteger("iterations", Iterations)
            .AddFlag("converged", Converged)
            .AddIds("column-ids", columnIds?.Take(Columns));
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
        (RidgeResult model, IdMap? ids) = (FromSnapshot(snapshot), snapshot.GetIds("column-ids"));
        Snapshot.Require(ids is null || ids.Count == model.Columns, "it has not one id for each column");
        return (model, ids);
    }
}
