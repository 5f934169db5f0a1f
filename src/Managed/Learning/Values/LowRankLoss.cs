using Sublinear.Matrices;

namespace Sublinear.Learning;

/// <summary>‖A - [A V]ₖ V'‖ / ‖A‖, where S A = U Σ V'.</summary>
/// <remarks>
/// With the top k eigenpairs (Λ, W) of V'A'A V, the squared residual is ‖A‖² - tr Λ. A change D of S A turns V by
/// (I - V V') D' U Σ⁻¹, so the gradient of tr Λ is 2 U Σ⁻¹ W Y', where Y = (I - V V') A'A V W = A'A V W - V W Λ.
/// </remarks>
internal sealed class LowRankLoss(TrainingSet examples, int rank) : SketchLoss(examples)
{
    public override double DefaultRate => 0.15;

    protected override Matrix Input(int example, Job job) => Examples[example];

    protected override (double Loss, DenseMatrix Slope) Evaluate(int example, DenseMatrix sketched, Job job)
    {
        DenseSvd svd = sketched.Svd(job);
        int kept = TrainingSet.NumericalRank(svd.Values);
        if (kept == 0)
        {
            return (1, sketched);
        }

        DenseMatrix v = svd.V.Slice(.., ..kept);
        DenseMatrix image = Examples[example].GramTimes(v, job).Scale(1 / Examples.SquaredNorm(example));
        (double[] lambda, DenseMatrix w) = v.TransposeTimes(image, job).Eigen(job).Take(Math.Min(rank, kept));
        double loss = Math.Sqrt(Math.Max(0, 1 - lambda.Sum()));

        DenseMatrix y = image.Times(w, job).Add(v.Times(w, job).ScaleColumns(lambda), -1);
        DenseMatrix left =
            svd.U.Slice(.., ..kept).Times(w.ScaleRows(Array.ConvertAll(svd.Values, value => 1 / value)), job);
        return (loss, left.Times(y.Transposed(job), job).Scale(loss > 0 ? -1 / loss : 0));
    }
}
