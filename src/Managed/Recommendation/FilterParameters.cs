namespace Sublinear.Recommendation;

/// <summary>The parameters of a <see cref="FilterModel"/>, whose remarks give the formula.</summary>
public sealed record FilterParameters
{
    /// <summary>What a rating's value counts as.</summary>
    public ValueTransform Values { get; init; }

    /// <summary>a, from 0 to 1: how much less a user's ratings count when they are many.</summary>
    public double UserExponent { get; init; } = 0.3;

    /// <summary>b, from 0 to 1: how much less an item's ratings count when they are many.</summary>
    public double ItemExponent { get; init; } = 0.4;

    /// <summary>How many neighbours each item keeps, at least 1.</summary>
    public int Neighbors { get; init; } = 200;

    /// <summary>How many singular vectors, at least 1.</summary>
    public int Rank { get; init; } = 64;

    /// <summary>
    /// α, from 0 to 1,000: what each singular vector's weight gains, in units of the last eigenvalue.
    /// </summary>
    public double Boost { get; init; } = 1;

    /// <summary>γ, from -2 to 2: the share of its own eigenvalue that each singular vector's weight loses.</summary>
    public double Damping { get; init; } = 0.25;

    /// <summary>t, from 0 to 1: the share of their weights that the later half of the singular vectors lose.</summary>
    public double Taper { get; init; }

    /// <summary>s, from 0 to 1: how much an item is held back for having a long row of V.</summary>
    public double LeverageExponent { get; init; }

    /// <summary>p, from -1 to 1: how much less a popular item says about the user who has it.</summary>
    public double HistoryExponent { get; init; } = 0.3;

    /// <summary>q, from -1 to 1: how much a popular item is favoured in an answer.</summary>
    public double PopularityExponent { get; init; } = 0.3;

    /// <summary>What is wrong with them, if anything.</summary>
    internal string? Fault =>
        Enum.IsDefined(Values)
            ? Outside(nameof(UserExponent), UserExponent, 0, 1) ?? Outside(nameof(ItemExponent), ItemExponent, 0, 1)
                ?? Outside(nameof(Neighbors), Neighbors, 1, int.MaxValue)
                ?? Outside(nameof(Rank), Rank, 1, int.MaxValue)
                ?? Outside(nameof(Boost), Boost, 0, 1000) ?? Outside(nameof(Damping), Damping, -2, 2)
                ?? Outside(nameof(Taper), Taper, 0, 1) ?? Outside(nameof(LeverageExponent), LeverageExponent, 0, 1)
                ?? Outside(nameof(HistoryExponent), HistoryExponent, -1, 1)
                ?? Outside(nameof(PopularityExponent), PopularityExponent, -1, 1)
            : $"{nameof(Values)} is {Values}, which is no transform";

    private static string? Outside(string name, double value, int least, int most) => value >= least && value <= most
        ? null
        : FormattableString.Invariant($"{name} is {value}, and must be from {least} to {most}");
}
