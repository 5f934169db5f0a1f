using Sublinear.LowRank.Lanczos;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>Singular values with their right vectors, and how they were reached.</summary>
/// <param name="Spectrum">The values and vectors.</param>
/// <param name="Passes">How many passes over the operator it took.</param>
/// <param name="Converged">Whether the tolerance was met.</param>
/// <param name="Missing">What the squared values lack, as a share of the squared norm.</param>
internal sealed record SvdSolution(Spectrum Spectrum, int Passes = 0, bool Converged = true, Estimate Missing = default)
{
    /// <summary>What the iteration knows of the squared values after these, as shares of the squared norm.</summary>
    public double[] Following { get; init; } = [];

    /// <summary>
    /// Whether the vectors are the left ones. Only a <see cref="TallForm"/> that is flipped asks for those.
    /// </summary>
    public bool IsLeft { get; init; }

    /// <summary>Factors by block Lanczos, from an orthonormal guess that may have any shape.</summary>
    public static SvdSolution Iterate(Operand a, int rank, DenseMatrix? start, double tolerance, Job job) =>
        IterateFrom(() => start, a, rank, tolerance, job);

    /// <summary>The same, from a guess that is made only if the iteration can use one.</summary>
    public static SvdSolution IterateFrom(Func<DenseMatrix?> start, Operand a, int rank, double tolerance, Job job)
    {
        var form = TallForm.Of(a.Operator, job);
        return form.Solve(a.SquaredNorm, rank, job, count =>
            new GramSvd(a with { Operator = form.Tall }, new(count, tolerance), form.Flipped, job)
                .Solve(new(() => start() is { } guess ? form.Carry(guess, job) : null)));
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

    /// <summary>The iteration's own verdict, for vectors that capture this share of the squared norm.</summary>
    public Quality Judge(double captured, double tolerance, long entriesRead) =>
        new(Missing.Value > 0 ? Missing.Value / (captured + Missing.Value) : 0, tolerance, Converged, entriesRead);
}
