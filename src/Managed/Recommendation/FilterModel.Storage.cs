using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Recommendation.Filtering;

namespace Sublinear.Recommendation;

public sealed partial class FilterModel
{
    internal const string Kind = "filter";

    /// <summary>The ids that a loaded model's items were saved with, against which data is checked.</summary>
    internal IdMap? SavedIds { get; private init; }

    /// <summary>
    /// Reads a model, and the ids of its items if they were saved with it. It gives the original's bits.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static FilterModel Load(string path, out IdMap? itemIds) =>
        ModelIds.Load(path, null, WithIds, out itemIds);

    /// <summary>Reads a model from a stream, which stays open and is left just after it.</summary>
    /// <inheritdoc cref="Load(string, out IdMap)" path="/exception"/>
    public static FilterModel Load(Stream stream, out IdMap? itemIds) =>
        ModelIds.Load(stream, null, WithIds, out itemIds);

    /// <summary>
    /// Writes the model. Whatever happens meanwhile, the path holds the old file or the new one, whole.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="itemIds">The items' ids, to keep with the model. Those that arrived after it are left out.</param>
    /// <exception cref="ArgumentException">There are fewer ids than items.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path, IdMap? itemIds = null) => ToSnapshot(itemIds).Save(path);

    /// <summary>Writes the model, and any ids of its items, to a stream, which stays open.</summary>
    /// <inheritdoc cref="Save(string, IdMap)" path="/exception"/>
    public void Save(Stream stream, IdMap? itemIds = null) => ToSnapshot(itemIds).Save(stream);

    /// <summary>Whether a snapshot is a filter, or another model that carries one.</summary>
    internal static bool IsIn(Snapshot snapshot) => snapshot.Kind == Kind || snapshot.Has(Kind);

    internal static (FilterModel Model, IdMap? Ids) WithIds(Snapshot file)
    {
        if (!IsIn(file))
        {
            throw new InvalidDataException($"The snapshot is of the kind '{file.Kind}', not '{Kind}'.");
        }

        Snapshot snapshot = file.Kind == Kind ? file : file.GetPart(Kind);
        FilterParameters parameters = new()
        {
            Values = (ValueTransform)snapshot.GetInteger("values"),
            UserExponent = snapshot.GetNumber("user-exponent"),
            ItemExponent = snapshot.GetNumber("item-exponent"),
            Neighbors = snapshot.GetInteger("most-neighbors"),
            Rank = snapshot.GetInteger("rank"),
            Boost = snapshot.GetNumber("boost"),
            Damping = snapshot.GetNumber("damping"),
            Taper = snapshot.GetNumber("taper"),
            LeverageExponent = snapshot.GetNumber("leverage-exponent"),
            HistoryExponent = snapshot.GetNumber("history-exponent"),
            PopularityExponent = snapshot.GetNumber("popularity-exponent"),
        };
        Snapshot.Require(parameters.Fault is null, $"its {parameters.Fault}");
        var graph = ItemGraph.FromSnapshot(snapshot, parameters.Values);
        IdMap? ids = file.GetColumnIds(graph.Degrees.Length, "item");
        var spectrum = ItemSpectrum.FromSnapshot(snapshot, graph.Degrees.Length, parameters.Rank);
        FilterModel model = new(parameters, graph, spectrum)
        {
            ValidationRecall = snapshot.Has("validation-recall") ? snapshot.GetNumber("validation-recall") : null,
            SavedIds = ids is null ? null : new(ids),
        };
        return (model, ids);
    }

    internal Snapshot ToSnapshot(IdMap? itemIds = null)
    {
        Snapshot snapshot = new Snapshot(Kind)
            .AddInteger("values", (int)Parameters.Values)
            .AddNumber("user-exponent", Parameters.UserExponent)
            .AddNumber("item-exponent", Parameters.ItemExponent)
            .AddInteger("most-neighbors", Parameters.Neighbors)
            .AddInteger("rank", Parameters.Rank)
            .AddNumber("boost", Parameters.Boost)
            .AddNumber("damping", Parameters.Damping)
            .AddNumber("taper", Parameters.Taper)
            .AddNumber("leverage-exponent", Parameters.LeverageExponent)
            .AddNumber("history-exponent", Parameters.HistoryExponent)
            .AddNumber("popularity-exponent", Parameters.PopularityExponent)
            .AddColumnIds(itemIds, Items, "item");
        Graph.AddTo(snapshot);
        Spectrum.AddTo(snapshot);
        return ValidationRecall is double recall ? snapshot.AddNumber("validation-recall", recall) : snapshot;
    }
}
