using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>Stores ids by themselves, as a snapshot.</summary>
public static class IdMapFile
{
    private const string Kind = "ids";

    /// <summary>
    /// Writes the ids. Whatever happens meanwhile, the path holds the old file or the new one, whole.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(this IdMap ids, string path) => ToSnapshot(ids).Save(path);

    /// <summary>Writes the ids to a stream, which stays open.</summary>
    public static void Save(this IdMap ids, Stream stream) => ToSnapshot(ids).Save(stream);

    /// <summary>Reads ids, which keep their numbers.</summary>
    /// <exception cref="InvalidDataException">The file is truncated, altered, newer or of another kind.</exception>
    public static IdMap Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <summary>Reads ids from a stream, which stays open and is left just after them.</summary>
    /// <inheritdoc cref="Load(string)" path="/exception"/>
    public static IdMap Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    private static Snapshot ToSnapshot(IdMap ids) =>
        new Snapshot(Kind).AddIds("ids", ids ?? throw new ArgumentNullException(nameof(ids)));

    private static IdMap FromSnapshot(Snapshot snapshot)
    {
        IdMap? ids = snapshot.GetIds("ids");
        Snapshot.Require(ids is not null, "it has no section 'ids'");
        return ids;
    }
}
