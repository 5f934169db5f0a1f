using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>The SVD of a matrix that has no entries to read, so that even its norm must come from products.</summary>
internal static class OperatorSvd
{
    private const int Probes = 16;

    // For the norm, its check, and the captured energy.
    private const int OtherPasses = 3;

    // Relative to the sizes of its terms. It leaves room for an operator that works in single precision.
    private const double MostAsymmetry = 1e-4;

    // Centring leaves this share of the squared norm of constant columns, as rounding error.
    private const double CancelledShare = 1e-28;

    public static SvdResult Solve(ILinearOperator a, int rank, SvdOptions options, Job job)
    {
        if (options.Method is not (SvdMethod.Auto or SvdMethod.Exact) || options.Rows is not null)
        {
            throw new ArgumentException("An operator has no rows to sample: use Auto or Exact, and leave Rows unset.");
        }

        using BufferPool pool = new();
        job = job.Borrowing(pool);
        double[]? mean = null;
        double squaredNorm = CheckedSquaredNorm(a, job);
        if (options.Center)
        {
            var means = RankOne.Means(a, Vectors.Ones(a.Rows), job);
            (a, mean) = (new ShiftedOperator(a, means) { MayCancel = true }, means.Right);
            double left = a.Times(Probe(a.Columns, job), job).SquaredColumns().Average();
            squaredNorm = left > CancelledShare * squaredNorm ? left : 0;
        }

        double tolerance = options.Tolerance ?? WholeSvd.DefaultTolerance;
        SvdSolution fit = options.Method is SvdMethod.Exact
            ? SvdSolution.Direct(new(a, squaredNorm), rank, job)
            : SvdSolution.Iterate(new(a, squaredNorm), rank, options.Start?.V, tolerance, job);
        Estimate captured = CapturedEnergy(a, fit.Spectrum, job);
        return new(fit.Spectrum, mean)
        {
            Method = options.Method,
            CapturedEnergy = captured,
            Iterations = fit.Passes,
            Quality = fit.Judge(captured.Value, tolerance, (fit.Passes + OtherPasses) * (a.Entries ?? 0)),
        };
    }

    /// <summary>Estimates ‖A‖², and checks that the two products belong to one matrix: (A x)' y = x' (A' y).</summary>
    private static double CheckedSquaredNorm(ILinearOperator a, Job job)
    {
        DenseMatrix x = Probe(a.Columns, job), image = a.Times(x, job);
        double squaredNorm = image.Dot(image) / Probes;
        if (squaredNorm is not (>= Norms.SmallestSquare and <= Norms.LargestSquare) && image.Nonzeros > 0)
        {
            throw new ArgumentException("The operator's products cannot be squared safely; rescale it.");
        }

        double back = x.Dot(a.TransposeTimes(image, job)) / Probes;
        return Math.Abs(back - squaredNorm) <= MostAsymmetry * squaredNorm
            ? squaredNorm
            : throw new ArgumentException(FormattableString.Invariant(
                $"A' is not the transpose of A: |A x|² is {squaredNorm:G6}, and x' A' A x is {back:G6}."));
    }

    /// <summary>What the values hold is known, so only the rest is probed.</summary>
    private static Estimate CapturedEnergy(ILinearOperator a, Spectrum found, Job job)
    {
        double captured = TensorPrimitives.SumOfSquares<double>(found.Values);
        if (captured == 0)
        {
            return new(1, 0);
        }

        DenseMatrix image = new DeflatedOperator(a, found.Vectors).Times(Probe(a.Columns, job), job);
        var rest = Estimate.OfMean(Array.ConvertAll(image.SquaredColumns(), square => square / captured));
        double share = 1 / (1 + rest.Value);
        return new(share, share * share * rest.StandardError);
    }

    /// <summary>Entries of variance 1.</summary>
    private static DenseMatrix Probe(int rows, Job job) =>
        DenseMatrix.Noise(rows, Probes, job.Random).Scale(Math.Sqrt(12));
}
