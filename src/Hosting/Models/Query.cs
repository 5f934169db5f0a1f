using Sublinear.Hosting.State;
using Sublinear.Recommendation;

namespace Sublinear.Hosting.Models;

/// <summary>Which part of which ranking is wanted. An item must pass every condition, and not be hidden.</summary>
/// <param name="Count">How many items.</param>
internal sealed record Query(int Count)
{
    /// <summary>How many better items to pass over.</summary>
    public int Offset { get; init; }

    /// <summary>Conditions on the items' numbers in the table.</summary>
    public ItemFilter? Filter { get; init; }

    /// <summary>An item must have one of these, unless this is null.</summary>
    public HashSet<string>? Categories { get; init; }

    /// <summary>The conditions, for a model whose items have these numbers in the table.</summary>
    public ItemFilter For(int[] numbers, Catalogue catalogue)
    {
        long mostRefused = Categories is null
            ? new Candidates(Filter, []).MostRefused + catalogue.HiddenCount
            : int.MaxValue;
        return new()
        {
            IncludeSeen = Filter?.IncludeSeen ?? false,
            Condition = mostRefused == 0 ? null : (item => Admits(numbers[item], catalogue[numbers[item]]), mostRefused),
        };
    }

    private bool Admits(int item, Description description) =>
        !description.IsHidden && new Candidates(Filter, []).Admit(item)
            && (Categories is null || description.Categories.Any(Categories.Contains));
}
