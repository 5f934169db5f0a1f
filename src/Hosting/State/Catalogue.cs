using Sublinear.IO;

namespace Sublinear.Hosting.State;

/// <summary>What is known of an item besides its ratings.</summary>
internal sealed record Description(string[] Categories, bool IsHidden)
{
    public static readonly Description None = new([], IsHidden: false);

    public static Description Parse(string lines, bool isHidden) =>
        new(lines.Split('\n', StringSplitOptions.RemoveEmptyEntries), isHidden);
}

/// <summary>The items' descriptions, by number. One thread writes, and any number read.</summary>
internal sealed class Catalogue
{
    private volatile Description?[] _items = [];
    private volatile int _hidden;

    public int HiddenCount => _hidden;

    public Description this[int item]
    {
        get => _items is var items && (uint)item < items.Length ? items[item] ?? Description.None : Description.None;
        set
        {
            Description?[] items = _items;
            if (item >= items.Length)
            {
                Array.Resize(ref items, Math.Max(item + 1, 2 * items.Length));
            }

            _hidden += (value.IsHidden ? 1 : 0) - (this[item].IsHidden ? 1 : 0);
            items[item] = value;
            _items = items;
        }
    }

    public static Catalogue FromSnapshot(Snapshot snapshot, int itemCount)
    {
        Catalogue catalogue = new();
        if (snapshot.GetStrings("categories") is { } categories)
        {
            int[] items = snapshot.GetAscending("described", itemCount);
            Snapshot.Require(items.Length == categories.Length, "its categories do not fit its items");
            ReadOnlySpan<int> hidden = snapshot.GetArray<int>("hidden", items.Length).Span;
            for (int p = 0; p < items.Length; p++)
            {
                catalogue[items[p]] = Description.Parse(categories[p], hidden[p] != 0);
            }
        }

        return catalogue;
    }

    public Catalogue Copy() => new() { _items = [.. _items], _hidden = _hidden };

    public void AddTo(Snapshot snapshot)
    {
        int[] items = [.. Enumerable.Range(0, _items.Length).Where(item => _items[item] is not null)];
        snapshot.AddArray<int>("described", items)
            .AddArray<int>("hidden", Array.ConvertAll(items, item => this[item].IsHidden ? 1 : 0))
            .AddIds("categories", items.Select(item => string.Join('\n', this[item].Categories)));
    }
}
