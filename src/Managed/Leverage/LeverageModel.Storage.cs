using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Leverage;

public sealed partial class LeverageModel
{
    internal const string Kind = "leverage";

    /// <inheritdoc cref="LowRank.SvdResult.Load(string)"/>
    public static LeverageModel Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <inheritdoc cref="LowRank.SvdResult.Load(string, out IdMap)"/>
    public static LeverageModel Load(string path, out IdMap? columnIds) =>
        ModelIds.Load(path, Kind, WithIds, out columnIds);

    /// <inheritdoc cref="LowRank.SvdResult.Load(Stream)"/>
    public static LeverageModel Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <inheritdoc cref="LowRank.SvdResult.Load(Stream, out IdMap)"/>
    public static LeverageModel Load(Stream stream, out IdMap? columnIds) =>
        ModelIds.Load(stream, Kind, WithIds, out columnIds);

    /// <inheritdoc cref="LowRank.SvdResult.Save(string, IdMap)"/>
    public void Save(string path, IdMap? columnIds = null) => ToSnapshot(columnIds).Save(path);

    /// <inheritdoc cref="LowRank.SvdResult.Save(Stream, IdMap)"/>
    public void Save(Stream stream, IdMap? columnIds = null) => ToSnapshot(columnIds).Save(stream);

    internal static (LeverageModel Model, IdMap? ColumnIds) WithIds(Snapshot snapshot)
    {
        LeverageModel model = FromSnapshot(snapshot);
        return (model, snapshot.GetColumnIds(model.Columns));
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
        Quality quality = snapshot.GetQuality() ?? Quality.Unmeasured(converged: true);
        return new(whitener with { Ceiling = ceiling }, method, quality, support)
        {
            RelativeError = snapshot.Has("relative-error") ? snapshot.GetNumber("relative-error") : null,
            SampledRows = snapshot.GetInteger("sampled-rows"),
        };
    }

    internal Snapshot ToSnapshot(IdMap? columnIds)
    {
        Snapshot snapshot = new Snapshot(Kind)
            .AddMatrix(Whitener.Ceiling == 0 ? "w" : "deducted", Whitener.W)
            .AddInteger("width", Whitener.Width)
            .AddNumber("dimension", Whitener.Dimension)
            .AddInteger("method", (int)Method)
            .AddInteger("sampled-rows", SampledRows)
            .AddColumnIds(columnIds, Columns);
        snapshot = Support is null ? snapshot : snapshot.AddArray<int>("support", Support);
        snapshot = Whitener.Ceiling == 0 ? snapshot : snapshot.AddNumber("ceiling", Whitener.Ceiling);
        snapshot = double.IsNaN(Quality.Error) ? snapshot : snapshot.AddQuality(Quality);
        return RelativeError is double error ? snapshot.AddNumber("relative-error", error) : snapshot;
    }
}
