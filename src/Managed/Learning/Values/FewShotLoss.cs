using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Learning;

/// <summary>
/// ‖Uₖ' S' S U - I‖², for the left singular vectors U of the example (Indyk, Wagner and Woodruff, 2021).
/// </summary>
/// <remarks>With B = S U and E = Bₖ' B - I, the gradient is 2 Bₖ E, plus 2 B E' in the first k columns.</remarks>
internal sealed class FewShotLoss(TrainingSet examples, int rank) : SketchLoss(examples)
{
    public override double DefaultRate => 0.05;

    protected override (double Loss, DenseMatrix Slope) Evaluate(int example, DenseMatrix sketched, Job job)
    {
        int k = Math.Min(rank, sketched.Columns);
        DenseMatrix leading = sketched.Slice(.., ..k);
        DenseMatrix error = leading.TransposeTimes(sketched, job).Add(DenseMatrix.Identity(k, sketched.Columns), -1);
        DenseMatrix slope = leading.Times(error, job);
        slope.Slice(.., ..k).AddProduct(sketched, error.Transposed(job), job);
        return (TensorPrimitives.SumOfSquares<double>(error.Values), slope.Scale(2));
    }
}
