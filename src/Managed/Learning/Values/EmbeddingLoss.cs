using Sublinear.Matrices;

namespace Sublinear.Learning;

/// <summary>
/// ‖(A R⁻¹)' A R⁻¹ - I‖, where S A = Q R: how far S is from keeping every length in the column space of A.
/// </summary>
/// <remarks>
/// With an orthonormal basis U of that space, B = S U and M = B'B, this is ‖M⁻¹ - I‖. Its gradient is
/// -2 B M⁻¹ (M⁻¹ - I) M⁻¹ over the loss, and both come from the eigenvalues of M.
/// </remarks>
internal sealed class EmbeddingLoss(TrainingSet examples) : SketchLoss(examples)
{
    // A direction that the sketch loses counts as shrunk by this much, so that the loss stays finite.
    private const double Floor = 1e-12;

    public override double DefaultRate => 0.03;

    protected override (double Loss, DenseMatrix Slope) Evaluate(int example, DenseMatrix sketched, Job job)
    {
        (double[] squares, DenseMatrix w) = sketched.TransposeTimes(sketched, job).Eigen(job);
        double[] inverses = Array.ConvertAll(squares, square => 1 / Math.Max(square, Floor));
        double loss = Math.Sqrt(inverses.Sum(inverse => (inverse - 1) * (inverse - 1)));
        double[] weights = Array.ConvertAll(
            inverses, inverse => loss > 0 ? -2 * inverse * inverse * (inverse - 1) / loss : 0);
        return (loss, sketched.Times(w, job).ScaleColumns(weights).Times(w.Transposed(job), job));
    }
}
