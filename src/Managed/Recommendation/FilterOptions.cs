namespace Sublinear.Recommendation;

/// <summary>The settings of <see cref="FilterModel.Train"/>. What they leave open is chosen from the data.</summary>
public sealed record FilterOptions : JobOptions
{
    /// <summary>The rank, from 1 to the smaller dimension.</summary>
    public int? Rank { get; init; }

    /// <summary>What a rating's value counts as. The default is presence, unless tuning finds a better one.</summary>
    public ValueTransform? Values { get; init; }

    /// <summary>Whether to search all the parameters, on more users. It takes tens of times as long.</summary>
    public bool Tune { get; init; }

    /// <summary>
    /// Parameters to use as they are, such as those of a tuned model, in place of the other settings. A rank above the
    /// smaller dimension is lowered to it.
    /// </summary>
    public FilterParameters? Parameters { get; init; }

    /// <summary>What decides which ratings are hidden while parameters are chosen, in place of the seed.</summary>
    internal ILots? Lots { get; init; }

    internal void Validate(int rows, int columns)
    {
        Require.That(
            rows > 0 && columns > 0, $"The ratings are {rows} x {columns}, so there is nothing to train on.");
        RequireRange.Rank(Rank ?? 1, rows, columns);
        Require.That(
            Parameters is null || !(Tune || Rank is not null || Values is not null),
            "Given parameters leave no rank or values to set, and nothing to tune.");
        if ((Parameters ?? new() { Values = Values ?? default }).Fault is { } fault)
        {
            throw new ArgumentException($"{fault}.");
        }
    }
}
