using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>A basis at sampled indices, scaled so that sums over them estimate sums over all indices.</summary>
internal sealed record Probe(OuterProductSample Sample, DenseMatrix Values)
{
    // An orthonormal basis has squared lengths near 1 here. Dividing by a much smaller one would only amplify noise.
    private const double ShortestTrusted = 0.05;

    // A direction with a smaller share of the largest squared length is rounding error.
    private const double Negligible = 1e-10;

    /// <summary>The W that makes Values W orthonormal, without the directions that are rounding error.</summary>
    public DenseMatrix Whitening(Job job)
    {
        Spectrum gram = Values.TransposeTimes(Values, job).Eigen(job);
        gram = gram.Take(gram.Values.NumericalRank(Negligible));
        return gram.Vectors.ScaleColumns(Array.ConvertAll(gram.Values, value => 1 / Math.Sqrt(value)));
    }

    public Probe Times(DenseMatrix small, Job job) => this with { Values = Values.Times(small, job) };

    /// <summary>The x that minimizes ‖Values x - y‖, for a nearly orthonormal basis.</summary>
    public DenseMatrix Fit(DenseMatrix y, Job job)
    {
        Spectrum gram = Values.TransposeTimes(Values, job).Eigen(job);
        DenseMatrix along = gram.Vectors.TransposeTimes(Values.TransposeTimes(y, job), job);
        return gram.Vectors.Times(
            along.ScaleRows(Array.ConvertAll(gram.Values, value => 1 / Math.Max(value, ShortestTrusted))), job);
    }

    /// <summary>The variance of each basis vector's squared length, at most.</summary>
    public double[] LengthVariances() =>
        Square(Square(Values.Copy())).TransposeTimes(DenseMatrix.OfColumn(Sample.MissChances()), Job.Serial).ToArray();

    /// <summary>The variance of each entry of Values' y, for a y that has a row for each index.</summary>
    public DenseMatrix ProductVariances(DenseMatrix y, Job job)
    {
        if (Sample.IsCertain)
        {
            return DenseMatrix.Zeros(Values.Columns, y.Columns);
        }

        using Scratch scratch = new();
        DenseMatrix terms = scratch.Rent(y.Rows, y.Columns), squares = scratch.Rent(Values.Rows, Values.Columns);
        y.CopyTo(terms);
        DenseMatrix common = Square(Values.TransposeTimes(terms.ScaleRows(Sample.CommonWeights()), job));

        y.CopyTo(terms);
        Values.CopyTo(squares);
        DenseMatrix variances =
            Square(squares).TransposeTimes(Square(terms).ScaleRows(Sample.MissChances()), job).Add(common, -1);
        TensorPrimitives.Max(variances.Values, 0, variances.Values);
        return variances;
    }

    /// <summary>The variance of each entry of the Gram matrix.</summary>
    public DenseMatrix GramVariances(Job job) => ProductVariances(Values, job);

    /// <summary>Squares each entry in place.</summary>
    private static DenseMatrix Square(DenseMatrix a)
    {
        TensorPrimitives.Multiply(a.Values, a.Values, a.Values);
        return a;
    }
}
