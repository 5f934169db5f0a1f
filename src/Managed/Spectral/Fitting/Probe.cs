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
        gram = gram.Take(gram.Values.Count(value => value > Negligible * gram.Values[0]));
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

    /// <summary>The variance of the sum of each column of terms, which has a row for each index.</summary>
    public double[] Variances(DenseMatrix terms)
    {
        double[] variances = new double[terms.Columns];
        double[] squares = new double[terms.Columns];
        double[] missChances = Sample.MissChances();
        for (int t = 0; t < missChances.Length; t++)
        {
            TensorPrimitives.Multiply(terms.Row(t), terms.Row(t), squares);
            TensorPrimitives.MultiplyAdd(squares, missChances[t], variances, variances);
        }

        return variances;
    }

    /// <summary>The variance of each basis vector's squared length, at most.</summary>
    public double[] LengthVariances() => Variances(Squared(Values));

    /// <summary>The variance of each entry of Values' y, for a y that has a row for each index.</summary>
    public DenseMatrix ProductVariances(DenseMatrix y, Job job)
    {
        DenseMatrix variances = Squared(Values).ScaleRows(Sample.MissChances()).TransposeTimes(Squared(y), job)
            .Add(Squared(Values.Copy().ScaleRows(Sample.CommonWeights()).TransposeTimes(y, job)), -1);
        TensorPrimitives.Max(variances.Values, 0, variances.Values);
        return variances;
    }

    /// <summary>The variance of each entry of the Gram matrix of the basis, once it is turned.</summary>
    public DenseMatrix GramVariances(DenseMatrix turn, Job job)
    {
        if (Sample.IsCertain)
        {
            return DenseMatrix.Zeros(turn.Columns, turn.Columns);
        }

        Probe turned = Times(turn, job);
        return turned.ProductVariances(turned.Values, job);
    }

    private static DenseMatrix Squared(DenseMatrix a)
    {
        var squares = DenseMatrix.Uninitialized(a.Rows, a.Columns);
        TensorPrimitives.Multiply(a.Values, a.Values, squares.Values);
        return squares;
    }
}
