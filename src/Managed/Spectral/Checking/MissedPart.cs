using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>The relative error of a map from what its bases miss, as a contrast shows it.</summary>
internal sealed class MissedPart(SpectralMap map, Contrast contrast, Job job)
{
    /// <summary>Of the part of low rank, in the Frobenius norm.</summary>
    public Estimate OfMatrix(Func<double, double> gain)
    {
        (double squaredError, double squaredSize) = (0, 0);
        foreach ((Side to, Func<double, double> part) in Parts(gain))
        {
            (DenseSvd best, DenseSvd fitted) = (contrast.Best, contrast.Fitted);
            double[] wanted = [.. best.Values.Select(part)], got = [.. fitted.Values.Select(part)];
            DenseMatrix Overlap(Side side) => best.Vectors(side).TransposeTimes(fitted.Vectors(side), job);
            double shared = Overlap(to).ScaleRows(wanted).ScaleColumns(got).Dot(Overlap(map.From));
            squaredSize += wanted.Sum(value => value * value);
            squaredError += wanted.Concat(got).Sum(value => value * value) - (2 * shared);
        }

        return ErrorParts.Relative(ErrorParts.Measured(Math.Sqrt(Math.Max(0, squaredError))), Math.Sqrt(squaredSize));
    }

    /// <summary>Of the sum of the terms' images, whose length the model puts at <paramref name="size"/>.</summary>
    public Estimate OfImage(Term[] terms, MatrixView view, double size)
    {
        DenseMatrix[] vectors = Array.ConvertAll(terms, term => view.Restrict(term.Vector, map.From, job));
        (DenseMatrix[] best, DenseMatrix[] fitted) = (Image(contrast.Best), Image(contrast.Fitted));
        double bestSize = best.Select(part => part.Length()).Aggregate(double.Hypot);
        double error = best.Zip(fitted, (wanted, got) => got.Add(wanted, -1).Length()).Aggregate(double.Hypot);

        // An image of zero may only mean that no sampled row meets the vector.
        return size == 0 && terms[0].Vector.TotalWeight > 0
            ? OfMatrix(terms[0].Gain)
            : ErrorParts.Relative(ErrorParts.Measured(error), map.Shift == 0 ? Math.Min(size, bestSize) : size);

        // What lands on each side.
        DenseMatrix[] Image(DenseSvd svd)
        {
            DenseMatrix[] sums = [DenseMatrix.Zeros(svd.U.Rows, 1), DenseMatrix.Zeros(svd.V.Rows, 1)];
            foreach ((Term term, DenseMatrix x) in terms.Zip(vectors))
            {
                DenseMatrix along = svd.Vectors(map.From).TransposeTimes(x, job);
                foreach ((Side to, Func<double, double> gain) in Parts(term.Gain))
                {
                    sums[(int)to].Add(svd.Vectors(to).Times(along.Copy().ScaleRows([.. svd.Values.Select(gain)]), job));
                }
            }

            return sums;
        }
    }

    /// <summary>
    /// The map in terms of singular values, which are all that a submatrix has. The even part of a function of
    /// eigenvalues keeps to one side, and the odd part crosses to the other.
    /// </summary>
    private (Side To, Func<double, double> Gain)[] Parts(Func<double, double> gain)
    {
        if (!map.Model.IsSymmetric)
        {
            return [(map.To, gain)];
        }

        int[] signs = [.. map.Model.Values.Take(map.Model.Rank).Select(Math.Sign).Distinct()];
        return signs is [int sign]
            ? [(Side.Left, value => gain(sign * value))]
            : [(Side.Left, value => Half(value, 1)), (Side.Right, value => Half(value, -1))];

        double Half(double value, int parity) => (Either(value) + (parity * Either(-value))) / 2;

        // A function need not be defined where there is no eigenvalue.
        double Either(double value) => gain(value) is double y && double.IsFinite(y) ? y : gain(-value);
    }
}
