using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>What the truth might be, given the noise, in the coordinates of a decomposition's bases.</summary>
/// <param name="Vectors">The true values, and the combinations of the bases that are the true vectors.</param>
/// <param name="Duals">What gives the inner products with those vectors, from a vector's coordinates.</param>
internal sealed record Replica(DenseSvd Vectors, DenseSvd Duals)
{
    public double[] Values => Vectors.Values;
}

/// <summary>The variance of each entry of the small matrices that a decomposition measured.</summary>
/// <param name="LeftGram">Of U' U, which was taken to be the identity.</param>
/// <param name="RightGram">Of V' V, or null if V is U.</param>
/// <param name="Middle">Of U' A V, which was taken to be diagonal.</param>
internal sealed record Noise(DenseMatrix LeftGram, DenseMatrix? RightGram, DenseMatrix Middle)
{
    // An error that spreads over many directions varies little, so a wide basis needs few replicas.
    private const int Replicas = 24;
    private const int ReplicasOfWide = 6;
    private const int Wide = 128;

    /// <summary>
    /// Diagonalizes the middle matrix again under noise. Unlike a derivative, this also shows values that swap, and
    /// what a function with a threshold makes of that.
    /// </summary>
    public Replica[] Simulate(double[] values, Job job)
    {
        bool exact = values.Length == 0 || (LeftGram.Nonzeros == 0 && RightGram?.Nonzeros is null or 0
            && Math.Sqrt(TensorPrimitives.Max<double>(Middle.Values)) <= Decomposition.Rounding * Math.Abs(values[0]));
        int count = exact ? 0 : values.Length > Wide ? ReplicasOfWide : Replicas;
        return [.. Enumerable.Range(0, count).Select(_ => Draw(values, job))];
    }

    // If U' U is I + 2 X, then U (I - X) is orthonormal, and in that basis the middle matrix gains I + X.
    private Replica Draw(double[] values, Job job)
    {
        DenseMatrix x = HalfSymmetric(LeftGram, job), y = RightGram is null ? x : HalfSymmetric(RightGram, job);
        DenseMatrix middle = DenseMatrix.Identity(values.Length, values.Length).ScaleColumns(values)
            .Add(Normal(Middle, job));
        middle = Stretch(y, Stretch(x, middle, 1, job).Transposed(job), 1, job).Transposed(job);
        DenseSvd core = Core.Diagonalize(middle, symmetric: RightGram is null, job);
        return new(Stretched(-1), Stretched(1));

        DenseSvd Stretched(int sign) => new(Stretch(x, core.U, sign, job), core.Values, Stretch(y, core.V, sign, job));
    }

    /// <summary>(I + sign X) a.</summary>
    private static DenseMatrix Stretch(DenseMatrix x, DenseMatrix a, int sign, Job job) =>
        x.Times(a, job).Scale(sign).Add(a);

    /// <summary>Half of a symmetric matrix whose entries have these variances.</summary>
    private static DenseMatrix HalfSymmetric(DenseMatrix variances, Job job)
    {
        DenseMatrix noise = Normal(variances, job).Scale(0.5);
        for (int i = 0; i < noise.Rows; i++)
        {
            noise.Column(i).AsSpan(..i).CopyTo(noise.WritableRow(i));
        }

        return noise;
    }

    private static DenseMatrix Normal(DenseMatrix variances, Job job)
    {
        DenseMatrix noise = DenseMatrix.Uninitialized(variances.Rows, variances.Columns), deviations = variances.Copy();
        job.Random.FillNormal(noise.Values);
        TensorPrimitives.Sqrt(deviations.Values, deviations.Values);
        TensorPrimitives.Multiply(noise.Values, deviations.Values, noise.Values);
        return noise;
    }
}
