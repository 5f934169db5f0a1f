using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Leverage;

public sealed partial class LeverageModel
{
    internal const string Kind = "leverage";

    /// <summary>
    /// Reads a model that <see cref="Save(string, IdMap)"/> wrote. It gives the same bits as the original.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static LeverageModel Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <summary>Reads a model, and the ids of its columns if they were saved with it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static LeverageModel Load(string path, out IdMap? columnIds)
    {
        (LeverageModel model, columnIds) = Snapshot.Load(path, Kind, WithIds);
        return model;
    }

    /// <summary>Reads a model from a stream, which stays open and is left just after it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static LeverageModel Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <summary>Reads a model from a stream, and the ids of its columns if they were saved with it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static LeverageModel Load(Stream stream, out IdMap? columnIds)
    {
        (LeverageModel model, columnIds) = Snapshot.Load(stream, Kind, WithIds);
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

    internal static (LeverageModel Model, IdMap? ColumnIds) WithIds(Snapshot snapshot)
    {
        (LeverageModel model, IdMap? ids) = (FromSnapshot(snapshot), snapshot.GetIds("column-ids"));
        Snapshot.Require(ids is null || ids.Count == model.Columns, "it has not one id for each column");
        return (model, ids);
    }

    internal static LeverageModel FromSnapshot(Snapshot snapshot)
    {
        // The form with a ceiling has its own section, so that a release that does not know it refuses the file.
        double ceiling = snapshot.Has("ceiling") ? snapshot.GetNumber("ceiling") : 0;
        Snapshot.Require(ceiling >= 0, "its ceiling is negative");
        DenseMatrix w = snapshot.GetDense(ceiling == 0 ? "w" : "deducted");
        var method = (LeverageMethod)snapshot.GetInteger("method");
        Snapshot.Require(Enum.IsDefined(method), $"its method, {method}, is unknown");
        Whitener whitener = new(w, snapshot.GetInteger("width", 0, w.Columns), snapshot.GetNumber("dimension"));
        int[]? support = snapshot.Has("support") ? snapshot.GetAscending("support", w.Rows) : null;
        Quality quality = snapshot.GetQuality() ?? new(double.NaN, double.NaN, converged: true, 0);
        return new(whitener with { Ceiling = ceiling }, method, quality, support)
        {
            RelativeError = snapshot.Has("relative-error") ? snapshot.GetNumber("relative-error") : null,
            SampledRows = snapshot.GetInteger("sampled-rows"),
        };
    }

    internal Snapshot ToSnapshot(IdMap? columnIds)
    {
        if (columnIds?.Count < Columns)
        {
            throw new ArgumentException(
                $"The model has {Columns} columns, and there are {columnIds.Count} ids.", nameof(columnIds));
        }

        Snapshot snapshot = new Snapshot(Kind)
            .AddMatrix(Whitener.Ceiling == 0 ? "w" : "deducted", Whitener.W)
            .AddInteger("width", Whitener.Width)
            .AddNumber("dimension", Whitener.Dimension)
            .AddInteger("method", (int)Method)
            .AddInteger("sampled-rows", SampledRows)
            .AddIds("column-ids", columnIds?.Take(Columns));
        snapshot = Support is null ? snapshot : snapshot.AddArray<int>("support", Support);
        snapshot = Whitener.Ceiling == 0 ? snapshot : snapshot.AddNumber("ceiling", Whitener.Ceiling);
        snapshot = double.IsNaN(Quality.Error) ? snapshot : snapshot.AddQuality(Quality);
        return RelativeError is double error ? snapshot.AddNumber("relative-error", error) : snapshot;
    }
}
