using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>
/// How far the coefficients of a sample are from those of the whole matrix, over the latter's length.
/// </summary>
/// <remarks>
/// Another sample would differ by what its rows' errors do to the fit. So the sample is fitted to errors of that size
/// with random signs (a wild bootstrap), and the length of such a fit is that of the noise. Columns that the sample
/// lacks add what they are likely to hold.
/// </remarks>
/// <param name="problem">The sample's regression.</param>
/// <param name="solution">Its solution.</param>
/// <param name="chanceScales">For each row, one over the root of its chance of being sampled.</param>
/// <param name="scales">What each row was multiplied by, for its chance and its weight.</param>
/// <param name="unseenError">The root mean square error on fresh rows, in the problem's units.</param>
internal sealed class SamplingError(
    RidgeProblem problem, Solution solution, double[] chanceScales, double[] scales, double unseenError)
{
    private const int Replicas = 16;

    // A row's own squared error shows where errors are large, but is too small where the row has pulled the fit to
    // itself. So the fresh rows' counts for more, and the two err on the high side.
    private const double OwnShare = 0.4;
    private const double UnseenShare = 0.8;

    // The residuals to which replicas are solved. Unpreconditioned steps reach the noisiest directions last.
    private const double FactoredTolerance = 0.5;
    private const double UnfactoredTolerance = 1e-4;

    // Below this share of the fit's squared length, the whole matrix's answer is lost in the noise.
    private const double LeastSignal = 0.1;

    // The relative standard error of the estimate itself, beside the spread of the replicas.
    private const double Doubt = 0.15;

    public Estimate Estimate(ColumnLengths columns, int rows, Job job)
    {
        double[] replicas = Replicate(job);
        double meanSquare = replicas.Average(length => length * length);
        double spread = meanSquare > 0 ? Math.Sqrt(Math.Max(0, 1 - (Math.Pow(replicas.Average(), 2) / meanSquare))) : 0;

        // The fit contains its noise. Replicas that are longer have taken signal that the sample missed for noise.
        double fit = Math.Pow(solution.X.FrobeniusNorm, 2);
        double noise = Math.Min(meanSquare, fit);
        double missed = Missed(columns, Math.Max(0, fit - noise), rows, job);

        // The whole matrix fits some of the same noise: the sample's share of it, or all if it too is wide.
        double shared = (double)Math.Max(problem.A.Rows, Math.Min(problem.Support.Columns, rows)) / rows;
        double whole = Math.Max(fit - noise, fit * Math.Max(shared, LeastSignal)) + missed;
        double sampling = whole > 0 ? Math.Sqrt((noise + missed) / whole) : (meanSquare + unseenError > 0 ? 1 : 0);
        double error = double.Hypot(double.IsFinite(sampling) ? sampling : 1, solution.Error);
        return new(error, error * double.Hypot(spread, Doubt));
    }

    /// <summary>The lengths of the fits to random errors.</summary>
    private double[] Replicate(Job job)
    {
        double[] own = Norms.SquaredRows(problem.A.Operator.Times(solution.X, job).Add(problem.B, -1), job);
        double[] deviations = new double[own.Length];
        for (int t = 0; t < own.Length; t++)
        {
            double missChance = Math.Max(0, 1 - (1 / (chanceScales[t] * chanceScales[t])));
            double unseen = scales[t] * unseenError;
            deviations[t] = Math.Sqrt(missChance * ((OwnShare * own[t]) + (UnseenShare * unseen * unseen)));
        }

        using Scratch scratch = new();
        DenseMatrix errors = WithRandomSigns(deviations, scratch.Rent(own.Length, Replicas), job.Random);
        double tolerance = solution.Method is RidgeMethod.ConjugateGradients ? UnfactoredTolerance : FactoredTolerance;
        return Refinement.Roughly(solution.Equations.For(errors, job), solution.Preconditioner, tolerance, job)
            .ColumnNorms();
    }

    /// <summary>Fills each row with its size, signed by the bits of one random number.</summary>
    private static DenseMatrix WithRandomSigns(double[] sizes, DenseMatrix result, RandomSource random)
    {
        double[] uniforms = new double[sizes.Length];
        random.FillUniform(uniforms);
        for (int t = 0; t < sizes.Length; t++)
        {
            Span<double> row = result.WritableRow(t);
            for (int j = 0, bits = (int)(uniforms[t] * (1 << Replicas)); j < row.Length; j++, bits >>= 1)
            {
                row[j] = sizes[t] * (1 - (2 * (bits & 1)));
            }
        }

        return result;
    }

    /// <summary>
    /// The squared coefficients to expect of the columns that the sample lacks: like the others, shrunk by the penalty,
    /// and with the noise of their few rows. In a wide matrix a row's error is shared among many such columns.
    /// </summary>
    private double Missed(ColumnLengths columns, double signal, int rows, Job job)
    {
        ColumnSupport support = problem.Support;
        if (problem.A.Stored is DenseMatrix { Rows: > 0 } full && support.Indices is null && !full.Row(0).Contains(0))
        {
            return 0;
        }

        double[] sampled = problem.A.Stored.SquaredColumns();
        int present = sampled.Count(square => square > 0);
        if (present == support.Columns)
        {
            return 0;
        }

        double typical = signal / Math.Max(1, present);
        double[] squares = [.. columns.MissingFrom(column => support.Find(column) is >= 0 and int at
            && at < sampled.Length && sampled[at] > 0, job)];
        return Math.Pow(Math.Min(1, rows / Math.Max(1.0, present + squares.Length)), 2) * squares.Sum(square =>
            (typical + (unseenError * unseenError / square)) * Math.Pow(square / (square + problem.Lambda), 2));
    }
}
