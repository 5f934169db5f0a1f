using Sublinear.Matrices;
using Sublinear.Regression;

namespace Sublinear.Applications;

/// <summary>Ways to find (S + λ I)⁻¹ g, for a scatter matrix S and columns g in its range.</summary>
internal static class ScatterInverse
{
    // Factoring squares the singular values, so one below this share of the largest is rounding error.
    private const double Negligible = 1e-7;

    // Added to a diagonal of ones, so that columns which depend on each other can be factored.
    private const double LeastJitter = 1e-11;

    // A round of iteration shortens the residual to the first share. Going on to the second shows the error left.
    private const double RoundGoal = 1e-3;
    private const double ProbeGoal = 0.2;
    private const int MostRounds = 5;
    private const int MostIterations = 1000;

    /// <summary>V (s² + λ)⁻¹ V' g: the solution on the leading singular values s and vectors V alone.</summary>
    public static DenseMatrix Within(Spectrum s, double lambda, DenseMatrix g, Job job) =>
        Map(s, value => Inverse(s, value, lambda), g, job);

    /// <summary>The directions that V lacks count as having its last value, which bounds theirs.</summary>
    public static DenseMatrix Truncated(Spectrum s, double lambda, DenseMatrix g, Job job)
    {
        double rest = s.Values.Length < s.Vectors.Rows ? Inverse(s, s.Values[^1], lambda) : 0;
        return Map(s, value => Inverse(s, value, lambda) - rest, g, job).Add(g, rest);
    }

    /// <summary>By Cholesky's method, once the diagonal is scaled to ones, so that no column drowns another.</summary>
    public static DenseMatrix Factored(Scatter scatter, double lambda, DenseMatrix g, Job job)
    {
        DenseMatrix system = scatter.Form();
        double[] scales =
            Array.ConvertAll(system.Diagonal(), square => square > 0 ? 1 / Math.Sqrt(square + lambda) : 0);
        system.ScaleRows(scales).ScaleColumns(scales);
        DenseMatrix? triangle = null;
        for (double jitter = LeastJitter; triangle is null; jitter *= 100)
        {
            for (int j = 0; j < system.Rows; j++)
            {
                system.WritableRow(j)[j] = 1 + jitter;
            }

            triangle = system.Cholesky(job);
        }

        DenseMatrix inverse = triangle.InvertUpper().ScaleRows(scales);
        return inverse.Times(inverse.TransposeTimes(g, job), job);
    }

    /// <summary>By conjugate gradients, to a relative error in the norm that the system gives.</summary>
    public static DenseMatrix Iterated(Scatter scatter, double lambda, DenseMatrix g, double tolerance, Job job)
    {
        DenseMatrix Multiply(DenseMatrix x) => scatter.Times(x).Add(x, lambda);
        DenseMatrix Solve(DenseMatrix b, double share) => ConjugateGradients.Solve(
            Multiply, b, Array.ConvertAll(b.ColumnNorms(), length => share * length), MostIterations, job).Y;

        var solution = DenseMatrix.Zeros(g.Rows, g.Columns);
        (DenseMatrix residual, double error) = (g, 1);
        for (int round = 0; round < MostRounds && error > tolerance; round++)
        {
            residual = Multiply(solution.Add(Solve(residual, RoundGoal))).Scale(-1).Add(g);
            double energy = solution.Dot(g);
            error = energy > 0 ? Math.Sqrt(Math.Abs(Solve(residual, ProbeGoal).Dot(residual)) / energy) : 0;
        }

        scatter.IterationError = Math.Max(scatter.IterationError, error);
        return solution;
    }

    /// <summary>One over each singular value, or 0 if it is rounding error.</summary>
    public static double[] Reciprocals(Spectrum s) =>
        Array.ConvertAll(s.Values, value => Math.Sqrt(Inverse(s, value, 0)));

    private static double Inverse(Spectrum s, double value, double lambda) =>
        value > Negligible * s.Values[0] ? 1 / ((value * value) + lambda) : 0;

    private static DenseMatrix Map(Spectrum s, Converter<double, double> f, DenseMatrix g, Job job) =>
        s.Vectors.Times(s.Vectors.TransposeTimes(g, job).ScaleRows(Array.ConvertAll(s.Values, f)), job);
}
