using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sketching;

namespace Sublinear.Learning;

/// <summary>
/// How badly a sketch S serves an example, as a function of S X for a matrix X made from the example.
/// </summary>
internal abstract class SketchLoss(TrainingSet examples)
{
    // Enough examples to tell a better sketch from a worse one, at a small part of the cost of any training.
    private const int JudgedExamples = 8;

    public TrainingSet Examples => examples;

    /// <summary>The learning rate that suits the loss.</summary>
    public abstract double DefaultRate { get; }

    /// <summary>The loss, and its gradient with respect to the values of a CountSketch.</summary>
    public (double Loss, double[] Gradient) Differentiate(Placement placement, int example, Job job)
    {
        // Value i multiplies row i of X into one row of S X, so its derivative is one inner product.
        Matrix x = Input(example, job);
        (double loss, DenseMatrix slope) = Evaluate(example, placement.ToSketch().Apply(x, job), job);
        return (loss, [.. placement.Positions.Select((bucket, row) => Dot(x, row, slope.Row(bucket)))]);
    }

    /// <summary>The mean loss, from a few examples.</summary>
    public Estimate Judge(Sketch sketch, Job job)
    {
        int[] judged = examples.Spread(JudgedExamples);
        double[] losses = new double[judged.Length];
        job.For(judged.Length, t =>
            losses[t] = Evaluate(judged[t], sketch.Apply(Input(judged[t], Job.Serial), Job.Serial), Job.Serial).Loss);
        return judged.Length == examples.Count ? new(losses.Average(), 0) : Estimate.OfMean(losses);
    }

    /// <summary>X.</summary>
    protected virtual Matrix Input(int example, Job job) => examples.LeftVectors(example, job);

    /// <summary>The loss, and its gradient with respect to S X.</summary>
    protected abstract (double Loss, DenseMatrix Slope) Evaluate(int example, DenseMatrix sketched, Job job);

    private static double Dot(Matrix x, int row, ReadOnlySpan<double> dense)
    {
        if (x is not CsrMatrix sparse)
        {
            return TensorPrimitives.Dot(x.ToDense().Row(row), dense);
        }

        ReadOnlySpan<int> columns = sparse.RowIndices(row);
        ReadOnlySpan<double> values = sparse.RowValues(row);
        double sum = 0;
        for (int p = 0; p < columns.Length; p++)
        {
            sum += values[p] * dense[columns[p]];
        }

        return sum;
    }
}
