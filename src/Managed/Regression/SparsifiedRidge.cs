using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>Ridge regression preconditioned by a sparsifier P of the matrix A (Sapir 2021, Section 2.4).</summary>
/// <remarks>
/// P' P + λ' I is within a constant factor of A' A + λ' I once λ' is about |A - P|², and it is inverted
/// without reading A. The paper gets from λ' down to λ by an accelerated proximal method, in √(λ' / λ)
/// rounds of several passes. On a quadratic, outer conjugate gradients have that rate with one pass for each round.
/// </remarks>
internal static class SparsifiedRidge
{
    // The passes that scale, sample and measure the matrix, about.
    private const int SetupPasses = 12;

    public static Solution Solve(RidgeProblem problem, RidgeOptions options, Job job)
    {
        // Without a penalty, a preconditioner would lead away from the shortest answer.
        if (problem.Lambda == 0 || problem.ShortSide == 0)
        {
            return WholeRidge.Auto(problem, options, job);
        }

        job.Report("Sparsifying", 0);
        Design tall = problem.Tall(job);
        (double[] squares, double[] centred) = WholeRidge.Diagonals(tall, problem.Lambda, job);
        Preconditioner jacobi = WholeRidge.Jacobi(squares, centred);

        // Unless the penalty is all there is, which the scaling inverts.
        if (centred.Any(square => square > problem.Lambda))
        {
            SparsifiedGram gram = SparsifiedGram.Of(WithUnitColumns(tall, squares, centred, job), job)
                .Plus(j => problem.Lambda / centred[j]);
            jacobi = jacobi with { Invert = gram.Inverse(job.WithoutProgress()) };
        }

        Solution solution = Refinement.Run(problem.Equations(job), jacobi, options, job);
        return solution.AfterReading(SetupPasses * tall.Stored.Stored) with { Method = RidgeMethod.Sparsify };
    }

    /// <summary>
    /// With columns of one length, the sample and λ' do not depend on their units. Where the means hold most of a dense
    /// matrix they are taken out, or the sample would be spent on them.
    /// </summary>
    private static Design WithUnitColumns(Design t, double[] squares, double[] centred, Job job)
    {
        double[] scales = Array.ConvertAll(centred, square => 1 / Math.Sqrt(square));
        if (t is { Stored: DenseMatrix, Shift: not null }
            && squares.Zip(centred, (all, own) => all / own).Average() > 2)
        {
            return new(t.ToDense(job).ScaleColumns(scales));
        }

        return new(
            WithScaledColumns(t.Stored, scales),
            t.Shift is null ? null : t.Shift with { Right = [.. t.Shift.Right.Zip(scales, (x, scale) => x * scale)] });
    }

    private static Matrix WithScaledColumns(Matrix a, double[] scales)
    {
        if (a is not CsrMatrix sparse)
        {
            return a.ToDense().Copy().ScaleColumns(scales);
        }

        double[] values = sparse.Values.ToArray();
        ReadOnlySpan<int> columns = sparse.Indices.Span;
        for (int p = 0; p < values.Length; p++)
        {
            values[p] *= scales[columns[p]];
        }

        return CsrMatrix.Trusted(a.Columns, sparse.Offsets, sparse.Indices, values);
    }
}
