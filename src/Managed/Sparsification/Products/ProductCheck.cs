using Sublinear.Matrices;

namespace Sublinear.Sparsification;

/// <summary>Sets an estimate X' Y beside the product A' B, by what each does to a few random vectors.</summary>
/// <param name="a">The first factor.</param>
/// <param name="b">The second factor.</param>
/// <param name="unit">At least the product's norm. It divides the vectors, so that images can be squared.</param>
/// <param name="job">The job.</param>
internal sealed class ProductCheck(Matrix a, Matrix b, double unit, Job job)
{
    private const int Probes = 8;
    private const int PowerSteps = 3;

    public long EntriesRead { get; private set; }

    /// <summary>The Frobenius norms of the error and of the product, from one pass over each factor.</summary>
    public (double Error, double Size) Frobenius(Matrix x, Matrix y)
    {
        // Uniform noise has a variance of 1/12.
        DenseMatrix probes = b.Columns <= Probes
            ? DenseMatrix.Identity(b.Columns, b.Columns).Scale(1 / unit)
            : DenseMatrix.Noise(b.Columns, Probes, job.Random).Scale(Math.Sqrt(12.0 / Probes) / unit);
        DenseMatrix exact = Exact(a, b, probes);
        return (unit * Times(x, y, probes).Add(exact, -1).Length(), unit * exact.Length());
    }

    /// <summary>Their spectral norms, from below. Half of the vectors seek each, in the same passes.</summary>
    public (double Error, double Size) Spectral(Matrix x, Matrix y)
    {
        const int Half = Probes / 2;
        (Matrix left, Matrix right) = (a, b);
        var block = DenseMatrix.Noise(b.Columns, Probes, job.Random);
        double[] lengths = block.ColumnNorms();
        for (int step = 0; step < PowerSteps; step++)
        {
            block.ScaleColumns(Array.ConvertAll(lengths, length => length > 0 ? 1 / length : 0)).Scale(1 / unit);
            DenseMatrix estimate = Times(x, y, block.Slice(.., ..Half));
            block = Exact(left, right, block);
            block.Slice(.., ..Half).Add(estimate, -1);
            lengths = block.ColumnNorms();
            (left, right, x, y) = (right, left, y, x);
        }

        return (unit * lengths[..Half].Max(), unit * lengths[Half..].Max());
    }

    private DenseMatrix Exact(Matrix left, Matrix right, DenseMatrix block)
    {
        EntriesRead += left.Stored + (left == right ? 0 : right.Stored);
        return Times(left, right, block);
    }

    private DenseMatrix Times(Matrix left, Matrix right, DenseMatrix block) =>
        left == right ? left.GramTimes(block, job) : left.TransposeTimes(right.Times(block, job), job);
}
