using System.Globalization;

namespace Sublinear.Spectral;

/// <summary>What a singular value and an eigenvalue decomposition share: the values, and how good they are.</summary>
/// <remarks>It is immutable, and threads may share it. Its vectors read the matrix, which must not change.</remarks>
public abstract class ImplicitSpectrum
{
    private protected ImplicitSpectrum(Decomposition model, Quality quality)
    {
        (Model, Quality) = (model, quality);
        Values = model.Values.AsMemory(..model.Rank);
        StandardErrors = model.StandardErrors();
        CapturedEnergy = model.CapturedEnergy();
    }

    /// <summary>
    /// How many values were found: those asked for, unless the matrix or its sample has a lower rank. A value below
    /// 1e-6 of the largest counts as zero.
    /// </summary>
    public int Rank => Values.Length;

    /// <summary>The values, in descending order of magnitude.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>
    /// The error of each value's magnitude: its noise, and what the sampled rows fail to span, which makes it too
    /// small.
    /// </summary>
    public ReadOnlyMemory<double> StandardErrors { get; }

    /// <summary>
    /// The sum of the squared values, as a share of the matrix's squared Frobenius norm; 1 for a zero matrix.
    /// </summary>
    public Estimate CapturedEnergy { get; }

    /// <summary>
    /// How good it is. The error is the larger of two: the distance from the best approximation of the rank that was
    /// asked for, over that one's size, in the Frobenius norm; and the largest error of a value, over the largest
    /// value.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>Whether <see cref="Quality"/> is within the tolerance.</summary>
    public bool Converged => Quality.Converged;

    internal Decomposition Model { get; }

    /// <summary>Formats it as "Rank 3, largest value 4; converged, error ...".</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture, $"Rank {Rank}, largest value {(Rank > 0 ? Values.Span[0] : 0):G4}; {Quality}");

    /// <summary>The matrix (to) diag(f(value) - shift) (from)' + shift I.</summary>
    private protected ImplicitMatrix Map(Side from, Side to, Func<double, double> f, double shift)
    {
        Array.ForEach(Values.ToArray(), value => Finite(f, value));
        SpectralMap map = new(Model, from, to, shift);
        Estimate error = map.ErrorOf(Gain, Job.Serial).Total;
        return new(map, Gain, Quality.Judge(error, Quality.Tolerance, Quality.EntriesRead));

        double Gain(double value) => f(value) - shift;
    }

    private protected static double Finite(Func<double, double> f, double x) => f(x) is double y && double.IsFinite(y)
        ? y
        : throw new ArgumentException(FormattableString.Invariant($"The function is not finite at {x}."));
}
