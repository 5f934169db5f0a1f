namespace Sublinear.Matrices;

/// <summary>
/// A real matrix that is never read whole: its entries are queried, and its rows and entries are sampled.
/// </summary>
/// <remarks>
/// Each entry has a weight, which is at least its square, as in <see cref="ISampleQueryVector"/>. Jobs call the members
/// from several threads at once, unless they are given one thread. Results keep a reference to the matrix and read it
/// when they are queried, so they hold only for as long as it does not change.
/// </remarks>
public interface ISampleQueryMatrix
{
    /// <summary>The number of rows.</summary>
    long Rows { get; }

    /// <summary>The number of columns.</summary>
    long Columns { get; }

    /// <summary>The sum of the weights: the squared Frobenius norm, if the weights are the squares.</summary>
    double TotalWeight { get; }

    /// <summary>
    /// The transpose, or null if columns cannot be sampled. Only draws from results that combine columns need it.
    /// </summary>
    ISampleQueryMatrix? Transpose => null;

    /// <summary>An entry.</summary>
    double this[long row, long column] { get; }

    /// <summary>The sum of a row's weights.</summary>
    double RowWeight(long row);

    /// <summary>
    /// Draws rows independently, in proportion to their weights. Jobs do not call it if all are zero.
    /// </summary>
    void ProposeRows(RandomSource random, Span<long> rows);

    /// <summary>Draws columns independently, in proportion to the weights in a row whose weight is not zero.</summary>
    void ProposeInRow(long row, RandomSource random, Span<long> columns);

    /// <summary>Reads a submatrix. Implement it to be faster, or if the weights are not the squares.</summary>
    /// <param name="rows">Its rows.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="values">Receives the entries, row after row.</param>
    /// <param name="weights">Receives their weights, unless it is empty.</param>
    void Read(ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values, Span<double> weights)
    {
        Access.RequireRoom((long)rows.Length * columns.Length, values, weights);
        int next = 0;
        foreach (long row in rows)
        {
            foreach (long column in columns)
            {
                values[next++] = this[row, column];
            }
        }

        Access.WeighBySquares(values, weights);
    }
}
