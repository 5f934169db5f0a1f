using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>The vectors of a matrix that have an entry for each row, or for each column.</summary>
internal enum Side
{
    Left,
    Right,
}

/// <summary>A ≈ Left diag(Values) Right', and what is known of its error. A symmetric A has one basis.</summary>
/// <param name="Left">Nearly orthonormal.</param>
/// <param name="Right">Nearly orthonormal.</param>
/// <param name="Values">By descending magnitude.</param>
/// <param name="Rank">How many of them count. The spare ones show what noise could swap in.</param>
internal sealed record Decomposition(Basis Left, Basis Right, double[] Values, int Rank)
{
    /// <summary>A relative error that is only rounding.</summary>
    public const double Rounding = 1e-12;

    /// <summary>The matrix that the bases read, or null if there is none to check them against.</summary>
    public ISampleQueryMatrix? Source { get; init; }

    /// <summary>The rank that a check looks for, which a sample may have fallen short of.</summary>
    public int AskedRank { get; init; }

    /// <summary>What other samples might have measured. There are none if there is no noise.</summary>
    public Replica[] Replicas { get; init; } = [];

    /// <summary>What the bases miss of a fresh sample, or null if nothing.</summary>
    public Contrast? Contrast { get; init; }

    /// <summary>The relative error that is not from sampling, such as the residual of an iteration.</summary>
    public double Residual { get; init; } = Rounding;

    /// <summary>Of the whole matrix.</summary>
    public Estimate SquaredNorm { get; init; }

    public bool IsSymmetric => ReferenceEquals(Left, Right);

    public Basis this[Side side] => side == Side.Left ? Left : Right;

    private double Largest => Rank == 0 ? 0 : Math.Abs(Values[0]);

    /// <summary>The same decomposition, whose reads of the source count.</summary>
    public Decomposition Watched(EntryCounter counter)
    {
        if (Source is null)
        {
            return this;
        }

        ISampleQueryMatrix source = counter.Watch(Source);
        Basis right = Right.Over(source);
        return this with
        {
            Source = source,
            Left = IsSymmetric ? right : Left.Over(new TransposeView(source)),
            Right = right,
        };
    }

    /// <summary>The vectors that count.</summary>
    public Basis Kept(Side side) => this[side] with { Coefficients = this[side].Coefficients.Slice(.., ..Rank).Copy() };

    /// <summary>The error of each value that counts, from noise and from what the bases miss.</summary>
    public double[] StandardErrors() =>
    [
        .. Enumerable.Range(0, Rank).Select(k => ErrorParts.Sum(
            ErrorParts.OfReplicas(Array.ConvertAll(Replicas, replica => Drift(replica, k))),
            new(Contrast?.Shortfall(k) ?? 0, 0),
            new(Residual * Largest, 0)).Value),
    ];

    /// <summary>The largest error of a value, as a share of the largest value.</summary>
    public ErrorParts ValueError()
    {
        double[] drifts = Array.ConvertAll(
            Replicas, replica => Enumerable.Range(0, Rank).Select(k => Drift(replica, k)).DefaultIfEmpty().Max());
        return new(
            ErrorParts.Relative(ErrorParts.OfReplicas(drifts), Largest),
            ErrorParts.Measured(Contrast?.LargestShortfall ?? 0),
            new(Residual, 0));
    }

    /// <summary>The share of the matrix's squared norm that the values hold.</summary>
    public Estimate CapturedEnergy()
    {
        (double total, double doubt) = SquaredNorm;
        if (total == 0)
        {
            return new(1, 0);
        }

        double share = Values.Take(Rank).Sum(value => value * value) / total;
        double variance = Values.Zip(StandardErrors(), (value, error) => Math.Pow(2 * value * error / total, 2)).Sum();
        return new(Math.Min(1, share), Math.Sqrt(variance + Math.Pow(share * doubt / total, 2)));
    }

    // Noise may swap eigenvalues of opposite sign, so only magnitudes are compared.
    private double Drift(Replica replica, int k) => Math.Abs(Math.Abs(replica.Values[k]) - Math.Abs(Values[k]));
}
