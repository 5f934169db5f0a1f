using System.Numerics.Tensors;
using Sublinear.Sketching;

namespace Sublinear.Learning;

/// <summary>
/// Stochastic gradient descent on the values of a CountSketch, by Adam with a rate that falls to zero.
/// </summary>
internal static class ValueDescent
{
    private const double MeanMemory = 0.9;
    private const double SquareMemory = 0.99;

    // A value that is alone in its bucket has a slope of mere rounding error, which must not be scaled up to a step.
    private const double Negligible = 1e-7;

    // A step of fewer multiply-adds is over before another thread has woken.
    private const long SmallStep = 16 * Job.WorkPerRange;

    /// <summary>The trained sketch, or the start if training made it no better.</summary>
    public static Sketch Run(Placement start, SketchLoss loss, LearningOptions options, Job job)
    {
        double[] values = [.. start.Values], mean = new double[values.Length], meanSquare = new double[values.Length];
        Placement current = start with { Values = values };
        double firstRate = (options.LearningRate ?? loss.DefaultRate) * TensorPrimitives.Norm<double>(values)
            / Math.Sqrt(values.Length);
        Job stepper = loss.Examples[0].Stored * start.Buckets < SmallStep ? Job.Serial : job;
        for (int step = 0; step < options.Steps; step++)
        {
            double done = (double)step / options.Steps;
            job.Report("Learning values", done);
            double[] gradient =
                loss.Differentiate(current, (int)(job.Random.NextUniform() * loss.Examples.Count), stepper).Gradient;

            // Only the direction is used: where the sketch nearly loses rank, one gradient can dwarf all the others.
            double length = TensorPrimitives.Norm<double>(gradient);
            if (!double.IsNormal(length))
            {
                continue;
            }

            double rate = firstRate * (1 - done) * Math.Sqrt(1 - Math.Pow(SquareMemory, step + 1))
                / (1 - Math.Pow(MeanMemory, step + 1));
            for (int i = 0; i < values.Length; i++)
            {
                double slope = gradient[i] / length;
                mean[i] = double.Lerp(slope, mean[i], MeanMemory);
                meanSquare[i] = double.Lerp(slope * slope, meanSquare[i], SquareMemory);
                values[i] -= rate * mean[i] / (Math.Sqrt(meanSquare[i]) + Negligible);
            }
        }

        (Sketch before, Sketch after) = (start.ToSketch(), current.ToSketch());
        return options.Steps > 0 && loss.Judge(after, job).Value < loss.Judge(before, job).Value ? after : before;
    }
}
