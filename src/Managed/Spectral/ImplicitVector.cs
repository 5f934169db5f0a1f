using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>
/// A result that is never stored: an entry is computed when it is read, from a few entries of the input.
/// </summary>
/// <remarks>
/// It is immutable, and threads may share it. The input must not change. Batches are much faster than single entries.
/// </remarks>
public sealed class ImplicitVector : ISampleQueryVector
{
    private readonly ISampleQueryVector _entries;

    internal ImplicitVector(ISampleQueryVector entries, Quality quality, Estimate capturedEnergy) =>
        (_entries, Quality, CapturedEnergy) = (entries, quality, capturedEnergy);

    /// <summary>How good it is. The error is in the Euclidean norm.</summary>
    public Quality Quality { get; }

    /// <summary>The error of <see cref="Quality"/>: the noise, and what the sampled rows miss.</summary>
    public double RelativeError => Quality.Error;

    /// <summary>Whether <see cref="Quality"/> is within the tolerance.</summary>
    public bool Converged => Quality.Converged;

    /// <summary>The <see cref="ImplicitSpectrum.CapturedEnergy"/> of the decomposition behind this result.</summary>
    public Estimate CapturedEnergy { get; }

    /// <inheritdoc/>
    public long Length => _entries.Length;

    /// <inheritdoc/>
    public double TotalWeight => _entries.TotalWeight;

    /// <inheritdoc/>
    public double this[long index] => _entries[index];

    /// <inheritdoc/>
    public void Propose(RandomSource random, Span<long> indices) => _entries.Propose(random, indices);

    /// <inheritdoc/>
    public void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights) =>
        _entries.Read(indices, values, weights);

    /// <summary>Formats it as "Vector of length 40; converged, error ...".</summary>
    public override string ToString() => $"Vector of length {Length}; {Quality}";
}
