using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>Diagonal forms of the small matrix to which a large one is compressed.</summary>
internal static class Core
{
    // Iteration squares the singular values, so one below this share of the largest is rounding error.
    private const double Negligible = 1e-6;

    /// <summary>The SVD or, of the symmetric part, signed eigenvalues by descending magnitude.</summary>
    public static DenseSvd Diagonalize(DenseMatrix middle, bool symmetric, Job job)
    {
        if (!symmetric)
        {
            return middle.Svd(job);
        }

        Spectrum all = middle.Transposed(job).Add(middle).Scale(0.5).Eigen(job);
        int[] order = [.. Enumerable.Range(0, all.Values.Length).OrderByDescending(k => Math.Abs(all.Values[k]))];
        DenseMatrix vectors = all.Vectors.TakeColumnsAsRows(order, job).Transposed(job);
        return new(vectors, Array.ConvertAll(order, k => all.Values[k]), vectors);
    }

    /// <summary>How many of the first values are more than rounding error.</summary>
    public static int Significant(double[] values, int most) =>
        values.Take(most).Count(value => Math.Abs(value) > Negligible * Math.Abs(values[0]));

    /// <summary>The significant ones among the first triplets.</summary>
    public static DenseSvd Leading(this DenseSvd svd, int most)
    {
        int count = Significant(svd.Values, most);
        return new(svd.U.Slice(.., ..count).Copy(), svd.Values[..count], svd.V.Slice(.., ..count).Copy());
    }

    /// <summary>The same triplets, with the vectors of each multiplied by a sign.</summary>
    public static DenseSvd Signed(this DenseSvd svd, double[] signs) =>
        new(svd.U.Copy().ScaleColumns(signs), svd.Values, svd.V.Copy().ScaleColumns(signs));

    public static DenseMatrix Vectors(this DenseSvd svd, Side side) => side == Side.Left ? svd.U : svd.V;
}
