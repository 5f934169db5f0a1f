using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Hosting.State;

/// <summary>What a <see cref="RatingTable"/> holds at one moment. An erased id is null.</summary>
internal sealed record TableContent(Matrix Values, string?[] Users, string?[] Items)
{
    private static readonly CsrMatrix Nothing = CsrMatrix.Trusted(0, new long[1], default, default);

    public static TableContent Empty => new(Nothing, [], []);

    public Matrix Stamps { get; init; } = Nothing;

    public string?[] Types { get; init; } = [];

    public ReadOnlyMemory<long> Keys { get; init; }

    public Catalogue Catalogue { get; init; } = new();

    /// <summary>Version 1 stored only the ratings and their ids.</summary>
    public static TableContent FromSnapshot(Snapshot snapshot)
    {
        Matrix values = snapshot.GetMatrix("ratings");
        (string?[] users, string?[] items) = (GetIds(snapshot, "users"), GetIds(snapshot, "items"));
        Snapshot.Require(users.Length >= values.Rows && items.Length >= values.Columns, "a user or an item has no id");
        return !snapshot.Has("stamps") ? new(values, users, items) : new(values, users, items)
        {
            Stamps = snapshot.GetMatrix("stamps"),
            Types = GetIds(snapshot, "types"),
            Keys = snapshot.GetArray<long>("keys"),
            Catalogue = Catalogue.FromSnapshot(snapshot, items.Length),
        };
    }

    public Snapshot ToSnapshot(string kind)
    {
        Snapshot snapshot = new Snapshot(kind)
            .AddMatrix("ratings", Values).AddMatrix("stamps", Stamps).AddArray("keys", Keys);
        AddIds(snapshot, "users", Users);
        AddIds(snapshot, "items", Items);
        AddIds(snapshot, "types", Types);
        Catalogue.AddTo(snapshot);
        return snapshot;
    }

    private static void AddIds(Snapshot snapshot, string name, string?[] ids) => snapshot
        .AddIds(name, ids.Select(id => id ?? ""))
        .AddArray<int>($"{name}/erased", Enumerable.Range(0, ids.Length).Where(at => ids[at] is null).ToArray());

    private static string?[] GetIds(Snapshot snapshot, string name)
    {
        string?[]? ids = snapshot.GetStrings(name);
        Snapshot.Require(ids is not null, $"it has no section '{name}'");
        int[] erased = snapshot.Has($"{name}/erased") ? snapshot.GetAscending($"{name}/erased", ids.Length) : [];
        Array.ForEach(erased, number => ids[number] = null);
        return ids;
    }
}
