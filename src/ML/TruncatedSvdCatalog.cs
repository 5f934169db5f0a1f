using Microsoft.ML;
using Sublinear.LowRank;

namespace Sublinear.ML;

/// <summary>Adds the truncated SVD to <see cref="MLContext.Transforms"/>.</summary>
public static class TruncatedSvdCatalog
{
    /// <summary>
    /// A pipeline step that fits <see cref="Svd.Truncated"/> to a column of vectors, and gives each vector its
    /// coordinates along the leading right singular vectors.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">The column to make: vectors of <paramref name="rank"/> floats.</param>
    /// <param name="inputColumnName">
    /// The column to read: vectors of two or more floats, of a fixed size. The default is the output's name.
    /// </param>
    /// <param name="rank">How many coordinates, from 1 to the smaller of the vectors' size and their number.</param>
    /// <param name="options">The method, seed and threads. <see cref="SvdOptions.Center"/> makes it PCA.</param>
    /// <exception cref="ArgumentException">A name is blank, or the rank is not positive.</exception>
    public static TruncatedSvdEstimator TruncatedSvd(
        this TransformsCatalog catalog, string outputColumnName, string? inputColumnName = null, int rank = 20,
        SvdOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentException.ThrowIfNullOrWhiteSpace(outputColumnName);
        ArgumentException.ThrowIfNullOrWhiteSpace(inputColumnName ??= outputColumnName, nameof(inputColumnName));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rank);
        return new(catalog, outputColumnName, inputColumnName, rank, options);
    }
}
