namespace Sublinear.Matrices;

/// <summary>A real vector that is never read whole: its entries are queried, and its indices are sampled.</summary>
/// <remarks>
/// Each entry has a weight, which is at least its square, and indices are proposed in proportion to the weights. For
/// most vectors the weight is the square. A looser one costs samples in proportion, and is what lets sums and results
/// be sampled too. Jobs call the members from several threads at once, unless they are given one thread.
/// </remarks>
public interface ISampleQueryVector
{
    /// <summary>The number of entries.</summary>
    long Length { get; }

    /// <summary>The sum of the weights: the squared norm, if the weights are the squares.</summary>
    double TotalWeight { get; }

    /// <summary>An entry.</summary>
    double this[long index] { get; }

    /// <summary>
    /// Draws indices independently, in proportion to their weights. Jobs do not call it if all are zero.
    /// </summary>
    void Propose(RandomSource random, Span<long> indices);

    /// <summary>Reads a batch of entries. Implement it to be faster, or if the weights are not the squares.</summary>
    /// <param name="indices">Which entries.</param>
    /// <param name="values">Receives the entries.</param>
    /// <param name="weights">Receives their weights, unless it is empty.</param>
    void Read(ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom(indices.Length, values, weights);
        for (int t = 0; t < indices.Length; t++)
        {
            values[t] = this[indices[t]];
        }

        Access.WeighBySquares(values, weights);
    }
}
