using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Regression;

/// <summary>
/// An accurate fit of a matrix that is known only by samples and products. A sample is the preconditioner.
/// </summary>
internal static class RemoteRidge
{
    public static RidgeResult Fit(IRowSource source, DenseMatrix targets, double lambda, RidgeOptions options, Job job)
    {
        Require.That(
            options.Method is RidgeMethod.Auto or RidgeMethod.Precondition or RidgeMethod.ConjugateGradients,
            $"The method {options.Method} needs the matrix in this process.");
        Require.That(
            options.Weights.IsEmpty, "Of a matrix outside this process, only a sampled fit takes weights.");
        ILinearOperator whole;
        RowSample? sample = null;
        double squaredNorm;
        using (source.Hold())
        {
            (whole, squaredNorm) = (source.Freeze(job), source.TotalWeight);
            Observations.RequireTargets(targets, whole.Rows);
            if (options.Method is not RidgeMethod.ConjugateGradients
                && whole.Columns <= Math.Min(whole.Rows, SampledRidge.LargestFactor))
            {
                sample = SampledRidge.Draw(source, SampledRidge.FirstCount(source, options), options, job);
            }
        }

        double[]? ones = options.Intercept ? Vectors.Ones(whole.Rows) : null;
        RankOne? means = ones is null ? null : RankOne.Means(whole, ones, job);
        ILinearOperator centred = means is null ? whole : new ShiftedOperator(whole, means);
        Preconditioner preconditioner = sample is null
            ? Preconditioner.Uniform(whole, squaredNorm, lambda)
            : Preconditioner.OfSketch(
                new(sample.Rows, means is null ? null : means with { Left = sample.Scales }, means), centred, lambda,
                job);

        var b = Targets.Of(targets, ones, job);
        Solution solution = Refinement.Run(
            new PrimalEquations(centred, b.B, lambda, job), preconditioner, options, job);
        RidgeMethod method = sample is null ? RidgeMethod.ConjugateGradients : RidgeMethod.Precondition;
        return b.ToResult(solution with { Method = method }, options.Goal, means?.Right, new(whole.Columns));
    }
}
