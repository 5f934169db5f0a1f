using Sublinear.Matrices;
using Sublinear.Sparsification;

namespace Sublinear.Regression;

/// <summary>P' P + diag(Shifts) for a sparsifier P of a matrix T with unit columns: a stand-in for T' T.</summary>
internal sealed record SparsifiedGram(Design P, double[] Shifts)
{
    // P starts with one nonzero in this many, so that some dozens of inner steps cost about one pass over T.
    private const int Thinning = 32;
    private const int FewestPerLine = 2;

    // The passes saved are at most |T| / |T - P|, so P grows until that is this large, or it holds half of T.
    private const double LeastSaving = 4;

    // The corrected Gram matrix is kept at least this far from singular, which covers the error of measuring that.
    private const double LeastEigenvalue = 0.02;

    // Up to this order it is factored. Beyond it, inner conjugate gradients solve it to this relative residual.
    private const int LargestFactor = 1024;
    private const double InnerTolerance = 0.02;
    private const int MostInnerSteps = 200;

    private readonly ILinearOperator _p = P.Operator;

    public static SparsifiedGram Of(Design t, Job job)
    {
        (CsrMatrix sample, double error) = Sparsify(t.Stored, job);
        Design p = new(sample, t.Shift);
        SparsifiedGram raised = new(p, [.. Enumerable.Repeat(error * error, t.Columns)]);
        if (error * error <= LeastEigenvalue)
        {
            return raised;
        }

        // The noise of sampling lengthens every column. Taking that off the diagonal leaves a far smaller error.
        SparsifiedGram corrected = raised with
        {
            Shifts = [.. t.SquaredColumns(job).Zip(p.SquaredColumns(job), (exact, sampled) => exact - sampled)],
        };
        double lift = LeastEigenvalue + (2 * Math.Max(0, -corrected.SmallestEigenvalue(job)));
        return lift < error * error ? corrected.Plus(_ => lift) : raised;
    }

    public SparsifiedGram Plus(Func<int, double> diagonal) =>
        this with { Shifts = [.. Shifts.Select((shift, j) => shift + diagonal(j))] };

    /// <summary>Gives about the inverse times a block, and never reads T.</summary>
    public Func<DenseMatrix, DenseMatrix> Inverse(Job job)
    {
        if (P.Columns <= LargestFactor && ToDense(job).Cholesky(job)?.InvertUpper() is { } n)
        {
            return residual => n.Times(n.TransposeTimes(residual, job), job);
        }

        return residual => ConjugateGradients.Solve(
            x => Times(x, job), residual, Array.ConvertAll(residual.ColumnNorms(), size => InnerTolerance * size),
            MostInnerSteps, job).Y;
    }

    private DenseMatrix ToDense(Job job) =>
        P.Gram(0, job).Add(DenseMatrix.Identity(P.Columns, P.Columns).ScaleRows(Shifts));

    private DenseMatrix Times(DenseMatrix x, Job job) => _p.NormalTimes(x, job).Add(x.Copy().ScaleRows(Shifts));

    private static (CsrMatrix Sample, double Error) Sparsify(Matrix a, Job job)
    {
        var sums = AbsoluteSums.Of(a, job);
        HybridSampler sampler = new(a, sums);
        double allowed = SpectralNorm.Roughly(a, job) / LeastSaving;
        long budget = Math.Max(sums.Nonzeros / Thinning, FewestPerLine * ((long)a.Rows + a.Columns));
        while (true)
        {
            CsrMatrix sample = sampler.DrawExactly(budget, job).Sample;
            double error = SpectralNorm.Roughly(new DifferenceOperator(a, sample), job);
            if (error <= allowed || budget >= sums.Nonzeros / 2)
            {
                return (sample, error);
            }

            budget = (long)Math.Min(sums.Nonzeros / 2, budget * Math.Max(2, Math.Pow(error / allowed, 2)));
        }
    }

    // The diagonal is at most 1, so 2 I less this matrix has a largest eigenvalue of at least 1.
    private double SmallestEigenvalue(Job job) => 2 - SpectralNorm.LargestEigenvalue(
        P.Columns, (x, image) => Times(x, job).Scale(-1).Add(x, 2).CopyTo(image), LeastEigenvalue / 8, job);
}
