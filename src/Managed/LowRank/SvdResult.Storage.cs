using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

public sealed partial class SvdResult
{
    internal const string Kind = "svd";

    /// <summary>The ids that a loaded model's columns were saved with, against which data is checked.</summary>
    internal IdMap? SavedIds { get; private init; }

    /// <summary>Reads a saved model. It gives the same bits as the original.</summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static SvdResult Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <summary>Reads a model, and the ids of its columns if they were saved with it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static SvdResult Load(string path, out IdMap? columnIds) =>
        ModelIds.Load(path, Kind, WithIds, out columnIds);

    /// <summary>Reads a model from a stream, which stays open and is left just after it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static SvdResult Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <summary>Reads a model from a stream, and the ids of its columns if they were saved with it.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static SvdResult Load(Stream stream, out IdMap? columnIds) =>
        ModelIds.Load(stream, Kind, WithIds, out columnIds);

    /// <summary>
    /// Writes the model. Whatever happens meanwhile, the path holds the old file or the new one, whole.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="columnIds">
    /// The columns' ids, to keep with the model. Those that arrived after the fit are left out.
    /// </param>
    /// <exception cref="ArgumentException">There are fewer ids than columns.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path, IdMap? columnIds = null) => ToSnapshot(columnIds).Save(path);

    /// <summary>Writes the model, and any ids of its columns, to a stream, which stays open.</summary>
    /// <inheritdoc cref="Save(string, IdMap)" path="/exception"/>
    public void Save(Stream stream, IdMap? columnIds = null) => ToSnapshot(columnIds).Save(stream);

    internal static SvdResult FromSnapshot(Snapshot snapshot)
    {
        DenseMatrix v = snapshot.GetDense("v");
        double[] values = snapshot.GetNumbers("singular-values", v.Columns).ToArray();
        double[]? mean = snapshot.Has("mean") ? snapshot.GetNumbers("mean", v.Rows).ToArray() : null;
        var method = (SvdMethod)snapshot.GetInteger("method");
        Snapshot.Require(v.Columns >= 1 && v.Columns <= v.Rows, $"its rank is {v.Columns}, for {v.Rows} columns");
        Snapshot.Require(values.Min() >= 0, "a singular value is negative");
        Snapshot.Require(Enum.IsDefined(method), $"its method, {method}, is unknown");
        return new(new(values, v), mean)
        {
            CapturedEnergy = snapshot.GetEstimate("captured-energy"),
            Method = method,
            Cur = method is SvdMethod.Cur ? CurFactors.FromSnapshot(snapshot.GetPart("cur"), v.Rows, mean) : null,
            SampledRows = snapshot.GetInteger("sampled-rows"),
            Iterations = snapshot.GetInteger("iterations"),
            Quality = snapshot.GetQuality() ?? Quality.Unmeasured(snapshot.GetFlag("converged")),
            SavedIds = snapshot.GetIds("column-ids"),
        };
    }

    internal Snapshot ToSnapshot(IdMap? columnIds = null)
    {
        Snapshot snapshot = new Snapshot(Kind)
            .AddMatrix("v", V)
            .AddNumbers("singular-values", SingularValues)
            .AddEstimate("captured-energy", CapturedEnergy)
            .AddInteger("method", (int)Method)
            .AddInteger("sampled-rows", SampledRows)
            .AddInteger("iterations", Iterations)
            .AddFlag("converged", Converged)
            .AddColumnIds(columnIds, V.Rows);
        snapshot = Cur is null ? snapshot : snapshot.AddPart("cur", Cur.ToSnapshot());
        snapshot = double.IsNaN(Quality.Error) ? snapshot : snapshot.AddQuality(Quality);
        return Mean.IsEmpty ? snapshot : snapshot.AddNumbers("mean", Mean);
    }

    internal static (SvdResult Model, IdMap? Ids) WithIds(Snapshot snapshot)
    {
        SvdResult model = FromSnapshot(snapshot);
        return (model, snapshot.GetColumnIds(model.V.Rows));
    }
}
