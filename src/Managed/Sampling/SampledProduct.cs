using Sublinear.Matrices;

namespace Sublinear.Sampling;

/// <summary>L' R as a sample of its outer products, for matrices that have the same rows.</summary>
internal static class SampledProduct
{
    private const int FirstSamples = 1024;

    // The check sums this many outer products at most, on a submatrix of the product with this side.
    private const int CheckedTerms = 2048;
    private const int CheckedSide = 128;

    // Below this share of the product's norm, an error is rounding.
    private const double Rounding = 1e-15;

    public static ImplicitProduct Of(ISampleQueryMatrix left, ISampleQueryMatrix right, SampleQueryRun run)
    {
        (left, right) = (run.Counter.Watch(left), run.Counter.Watch(right));
        var weights = VectorCombination.Blend(new RowNormsView(left), new RowNormsView(right));
        (ImplicitProduct product, Quality quality) =
            run.Refine(new Plan<ImplicitProduct>(Attempt) { FirstSamples = FirstSamples });
        return product with { Quality = quality };

        Checked<ImplicitProduct> Attempt(Effort effort)
        {
            var inner = OuterProductSample.Distinct(weights, effort.Samples, run.Job);
            var fresh = OuterProductSample.Distinct(weights, Math.Min(effort.Samples, CheckedTerms), run.Job);
            (double norm, double varying) = Check(new(left, fresh), new(right, fresh), run.Job);

            // Each outer product adds its squared norm to the variance, by its chance of having been left out.
            double variance = inner.MissChances().Select((miss, t) => miss == 0 ? 0
                : miss * Math.Pow(inner.Scales[t], 4)
                * (left.RowWeight(inner.Indices[t]) / left.TotalWeight)
                * (right.RowWeight(inner.Indices[t]) / right.TotalWeight)).Sum();
            Estimate error = ErrorParts.Measured(variance > 0 ? Math.Sqrt(varying * variance) : 0);
            double absolute = (error.Upper + (Rounding * norm))
                * Math.Sqrt(left.TotalWeight) * Math.Sqrt(right.TotalWeight);
            return new(
                new(new FactoredMatrix(new(left, inner), new(right, inner), null), absolute),
                new(Noise: ErrorParts.Relative(error, norm)));
        }
    }

    /// <summary>
    /// The norm of the exact product over those of its factors, and the share of the terms' squared norms that is not
    /// common to them all.
    /// </summary>
    private static (double Norm, double Varying) Check(SampledRows left, SampledRows right, Job job)
    {
        if (left.TotalWeight == 0 || right.TotalWeight == 0)
        {
            return (0, 1);
        }

        (DenseMatrix l, DenseMatrix r) = (Probe(left, job), Probe(right, job));
        double[] misses = left.Sample.MissChances();
        double[] sizes = [.. Norms.SquaredRows(l, job).Zip(Norms.SquaredRows(r, job), (x, y) => x * y)];
        double own = sizes.Zip(misses, (size, miss) => size * miss).Sum();
        double norm = Math.Sqrt(Math.Max(0, Math.Pow(l.TransposeTimes(r, job).Length(), 2) - own));
        double common = Math.Pow(l.ScaleRows(left.Sample.CommonWeights()).TransposeTimes(r, job).Length(), 2);
        return (norm, own > 0 ? Math.Max(0, 1 - (common / own)) : 1);
    }

    /// <summary>Sampled columns of the rows, scaled to stand for all, at a total weight of 1.</summary>
    private static DenseMatrix Probe(SampledRows rows, Job job)
    {
        var columns = OuterProductSample.Distinct(rows, CheckedSide, job);
        return rows.Columns(columns.Indices, job).ScaleColumns(columns.Scales).Scale(1 / Math.Sqrt(rows.TotalWeight));
    }
}
