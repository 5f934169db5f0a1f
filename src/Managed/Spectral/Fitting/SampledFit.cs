using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>A decomposition within the span of a skeleton, measured on samples.</summary>
internal static class SampledFit
{
    /// <summary>
    /// Makes the bases orthonormal, compresses the matrix to them, and turns them to make that diagonal.
    /// </summary>
    public static Decomposition Of(ISampleQueryMatrix a, Skeleton skeleton, int rank, int samples, Job job)
    {
        bool symmetric = ReferenceEquals(skeleton.Left, skeleton.Right);
        (Basis left, Probe leftProbe) = skeleton.Left.Orthonormalize(samples, job);
        (Basis right, Probe rightProbe) = symmetric ? (left, leftProbe) : skeleton.Right.Orthonormalize(samples, job);

        // On a smaller submatrix the fit would absorb its own noise, and the residual would not show it.
        int side = Math.Max(Compression.Side(right, samples), MatrixView.SideFor(right.Rows.Sample.Count));
        var compression = Compression.Of(a, left.Probe(side, job), right.Probe(side, job), job);

        DenseSvd core = Core.Diagonalize(compression.Middle, symmetric, job);
        core = core.Signed(Basis.Signs(right.Coefficients.Times(core.V, job)));
        right = right.Times(core.V, job);
        left = symmetric ? right : left.Times(core.U, job);

        Noise noise = new(
            leftProbe.Times(core.U, job).GramVariances(job),
            symmetric ? null : rightProbe.Times(core.V, job).GramVariances(job),
            compression.Variances(core.U, core.V, job));
        return new(left, right, core.Values, Core.Significant(core.Values, rank))
        {
            Source = a,
            Replicas = noise.Simulate(core.Values, job),
        };
    }
}
