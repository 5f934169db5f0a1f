using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>An operator that does not change, with its squared Frobenius norm.</summary>
internal sealed record Operand(ILinearOperator Operator, double SquaredNorm)
{
    /// <summary>
    /// A smaller squared norm has no reciprocal. Only what centring leaves of constant columns gets there.
    /// </summary>
    public const double Negligible = 1e-300;

    public bool IsZero => SquaredNorm < Negligible;

    public static Operand Of(Matrix matrix, Job job) =>
        new(matrix, TensorPrimitives.Sum<double>(Norms.SquaredRows(matrix, job)));

    public static Operand Shifted(Matrix matrix, RankOne shift, Job job) =>
        new(new ShiftedOperator(matrix, shift), TensorPrimitives.Sum<double>(shift.SquaredRowsOfRest(matrix, job)));

    /// <summary>
    /// result = (G - root) x / unit, where G = A' A / ‖A‖² has its eigenvalues in [0, 1] whatever the scale of A.
    /// </summary>
    public void ApplyGram(DenseMatrix x, DenseMatrix result, Job job, double root = 0, double unit = 1)
    {
        Operator.ApplyGram(x, result, job);
        job.ForRanges(result.Rows, 4 * result.Stored, (begin, end) =>
        {
            DenseMatrix part = result.Slice(begin..end, ..).Scale(1 / (SquaredNorm * unit));
            if (root != 0)
            {
                part.Add(x.Slice(begin..end, ..), -root / unit);
            }
        });
    }

    /// <summary>G x.</summary>
    public DenseMatrix GramTimes(DenseMatrix x, Job job) => Operator.GramTimes(x, job).Scale(1 / SquaredNorm);

    /// <summary>G itself.</summary>
    public DenseMatrix Gram(Job job)
    {
        int size = Operator.Columns;
        DenseMatrix gram = (Operator as Matrix)?.Gram(job) ?? Operator.GramTimes(DenseMatrix.Identity(size, size), job);
        return gram.Scale(1 / SquaredNorm);
    }
}
