using Sublinear.LowRank.Lanczos;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>Singular values with their right vectors, and how they were reached.</summary>
/// <param name="Spectrum">The values and vectors.</param>
/// <param name="Passes">How many passes over the operator it took.</param>
/// <param name="Converged">Whether the tolerance was met.</param>
/// <param name="MissingShare">An estimate of what the squared values lack, as a share of the squared norm.</param>
internal sealed record SvdSolution(Spectrum Spectrum, int Passes = 0, bool Converged = true, double MissingShare = 0)
{
    /// <summary>
    /// Whether the vectors are the left ones. Only a <see cref="TallForm"/> that is flipped asks for those.
    /// </summary>
    public bool IsLeft { get; init; }

    /// <summary>Factors by block Lanczos, from an orthonormal guess that may have any shape.</summary>
    public static SvdSolution Iterate(Operand a, int rank, DenseMatrix? start, double tolerance, Job job)
    {
        var form = TallForm.Of(a.Operator, job);
        return form.Solve(a.SquaredNorm, rank, job, count =>
            new GramSvd(a with { Operator = form.Tall }, new(count, tolerance), form.Flipped, job)
                .Solve(start is null ? null : form.Carry(start, job)));
    }

    /// <summary>Factors by LAPACK.</summary>
    public static SvdSolution Direct(Operand a, int rank, Job job)
    {
        var form = TallForm.Of(a.Operator, job);
        return form.Solve(a.SquaredNorm, rank, job, count =>
        {
            int width = form.Tall.Columns;
            DenseMatrix dense = (form.Tall as Matrix)?.ToDense()
                ?? form.Tall.Times(DenseMatrix.Identity(width, width), job);
            DenseSvd svd = dense.QrTriangle(job).Svd(job);
            return new(new Spectrum(svd.Values, svd.V).Take(count));
        });
    }
}
