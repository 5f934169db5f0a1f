using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Streaming;

/// <summary>p = 2, exactly, in one number.</summary>
internal sealed class FrobeniusEstimator : LinearEstimator
{
    public override long Backlog(int width) => SmallestBatch / 16;

    public override double[] Summarize(CsrMatrix rows) => [TensorPrimitives.SumOfSquares(rows.Values.Span)];

    public override Estimate Measure(double[] summary) => new(Math.Sqrt(summary.Sum()), 0);
}
