using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>Stores the ids of a model's columns with it, and loads the two together.</summary>
internal static class ModelIds
{
    private const string Name = "column-ids";

    public static T Load<T>(string path, string? kind, Func<Snapshot, (T, IdMap?)> decode, out IdMap? ids)
    {
        (T model, ids) = Snapshot.Load(path, kind, decode);
        return model;
    }

    public static T Load<T>(Stream stream, string? kind, Func<Snapshot, (T, IdMap?)> decode, out IdMap? ids)
    {
        (T model, ids) = Snapshot.Load(stream, kind, decode);
        return model;
    }

    /// <summary>Adds any ids, but for those that arrived after the model's <paramref name="count"/> columns.</summary>
    public static Snapshot AddColumnIds(this Snapshot snapshot, IdMap? ids, int count, string each = "column")
    {
        Require.That(
            !(ids?.Count < count),
            $"The model has {count} {each}s, and there are {ids?.Count} ids; give one for each, or none.",
            $"{each}Ids");
        return snapshot.AddIds(Name, ids?.Take(count));
    }

    /// <summary>What <see cref="AddColumnIds"/> stored, or null if it was given none.</summary>
    public static IdMap? GetColumnIds(this Snapshot snapshot, int count, string each = "column")
    {
        IdMap? ids = snapshot.GetIds(Name);
        Snapshot.Require(ids is null || ids.Count == count, $"it has not one id for each {each}");
        return ids;
    }
}
