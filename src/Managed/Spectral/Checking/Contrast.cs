using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>
/// A fresh submatrix, decomposed twice: freely, and within the bases of a model. The submatrix stands for the whole
/// matrix, so an answer from the second is about as far from the first's as the model's is from the truth.
/// </summary>
/// <param name="Best">Its leading singular triplets.</param>
/// <param name="Fitted">The leading ones within the bases.</param>
internal sealed record Contrast(DenseSvd Best, DenseSvd Fitted)
{
    // Of the squared values: the vectors are then good to about 1e-4.
    private const double Tolerance = 1e-8;

    // A smaller share of the submatrix outside the bases is rounding error.
    private const double Spanned = 1e-10;

    /// <summary>Whether the bases miss nothing.</summary>
    public bool IsExact => ReferenceEquals(Best, Fitted);

    /// <summary>The most that a value lacks, as a share of the largest value.</summary>
    public double LargestShortfall =>
        Best.Values.Select((_, k) => Shortfall(k) / Best.Values[0]).DefaultIfEmpty().Max();

    /// <param name="block">The submatrix.</param>
    /// <param name="left">The left basis at its rows.</param>
    /// <param name="right">The right basis at its columns.</param>
    /// <param name="rank">How many triplets.</param>
    /// <param name="job">The job.</param>
    public static Contrast Of(DenseMatrix block, Probe left, Probe right, int rank, Job job)
    {
        DenseMatrix u = left.Values.Times(left.Whitening(job), job), v = right.Values.Times(right.Whitening(job), job);
        DenseMatrix middle = u.TransposeTimes(block.Times(v, job), job);
        DenseSvd core = middle.Svd(job).Leading(rank);
        DenseSvd fitted = new(u.Times(core.U, job), core.Values, v.Times(core.V, job));

        using Scratch scratch = new();
        DenseMatrix outside = scratch.Rent(block.Rows, block.Columns).Clear().Add(block, -1)
            .AddProduct(u.Times(middle, job), v.Transposed(job), job);
        var whole = Operand.Of(block, job);
        return outside.Length() <= Spanned * Math.Sqrt(whole.SquaredNorm)
            ? new(fitted, fitted)
            : new(WholeFit.Triplets(whole, rank, Tolerance, job.WithoutProgress()).Svd, fitted);
    }

    /// <summary>How much of a singular value the bases miss.</summary>
    public double Shortfall(int k) => Math.Abs(Best.Values.ElementAtOrDefault(k) - Fitted.Values.ElementAtOrDefault(k));
}
