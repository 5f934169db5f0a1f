using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>Sample-and-query access to an array.</summary>
[SuppressMessage(
    "Design", "CA1001", Justification = "Immutable results own vectors, so the handle's finalizer frees the tree.")]
internal sealed class StoredVector : ISampleQueryVector
{
    private readonly double[] _values;
    private readonly SamplingTree _squares;

    /// <exception cref="ArgumentException">An entry is not finite, or the vector needs rescaling.</exception>
    public StoredVector(double[] values)
    {
        _values = values;
        _squares = new(Norms.CheckedSquaredRows(DenseMatrix.OfColumn(values), Job.Serial));
        TotalWeight = _squares.Total;
    }

    public long Length => _values.Length;

    public double TotalWeight { get; }

    public double this[long index]
    {
        get
        {
            RequireRange.Index(index, Length, nameof(index));
            return _values[index];
        }
    }

    public void Propose(RandomSource random, Span<long> indices) =>
        Access.Widen(indices, drawn => _squares.Draw(random, drawn));

    /// <summary>
    /// Samples a mixture of which these entries are the parts' root weights: each part fills its own proposals.
    /// </summary>
    public void ProposeMixture(RandomSource random, Span<long> indices, Action<int, Span<long>> proposeIn)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        int[] parts = new int[indices.Length];
        int[] places = [.. Enumerable.Range(0, parts.Length)];
        long[] proposed = new long[parts.Length];
        _squares.Draw(random, parts);
        Array.Sort(parts, places);
        for (int begin = 0, count; begin < parts.Length; begin += count)
        {
            count = parts.AsSpan(begin).IndexOfAnyExcept(parts[begin]) is int run and > 0 ? run : parts.Length - begin;
            proposeIn(parts[begin], proposed.AsSpan(begin, count));
        }

        for (int t = 0; t < places.Length; t++)
        {
            indices[places[t]] = proposed[t];
        }
    }
}
