using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>
/// Conjugate gradients on several right-hand sides at once, which share each product and nothing else.
/// </summary>
internal static class ConjugateGradients
{
    /// <summary>
    /// Solves H Y = B from zero, for a symmetric H that is positive definite on the span of B and its images.
    /// </summary>
    /// <param name="multiply">Gives H times a block, as a new matrix.</param>
    /// <param name="b">The right-hand sides.</param>
    /// <param name="goals">For each, the length of residual at which it is solved.</param>
    /// <param name="most">The most products to take.</param>
    /// <param name="job">Told of each step.</param>
    /// <param name="invert">
    /// Gives roughly the inverse of H times a block, as a new matrix. It need not be linear.
    /// </param>
    public static (DenseMatrix Y, int Iterations) Solve(
        Func<DenseMatrix, DenseMatrix> multiply, DenseMatrix b, double[] goals, int most, Job job,
        Func<DenseMatrix, DenseMatrix>? invert = null)
    {
        var y = DenseMatrix.Zeros(b.Rows, b.Columns);
        DenseMatrix residual = b.Copy();
        DenseMatrix direction = invert?.Invoke(b) ?? b.Copy();
        double[] squares = residual.SquaredColumns();
        bool[] open = [.. squares.Zip(goals, (square, goal) => square > goal * goal)];
        double firstGap = Gap(squares, goals);
        int iterations = 0;
        for (; iterations < most && open.Contains(true); iterations++)
        {
            job.Report("Iterating", 1 - (Gap(squares, goals) / firstGap));
            DenseMatrix image = multiply(direction);
            double[] curvatures = direction.ColumnDots(image);
            double[] steps = Ratios(invert is null ? squares : direction.ColumnDots(residual), curvatures, open);
            y.AddColumns(direction, steps);
            residual.AddColumns(image, Array.ConvertAll(steps, step => -step));

            double[] next = residual.SquaredColumns();
            open = [.. next.Select((square, j) => steps[j] > 0 && square > goals[j] * goals[j])];
            direction = invert?.Invoke(residual) is { } guess
                ? guess.AddColumns(
                    direction, Array.ConvertAll(Ratios(guess.ColumnDots(image), curvatures, open), ratio => -ratio))
                : residual.Copy().AddColumns(direction, Ratios(next, squares, open));
            squares = next;
        }

        return (y, iterations);
    }

    // A column that is solved, or along which H has no curvature left, stands still.
    private static double[] Ratios(double[] above, double[] below, bool[] open) =>
        [.. open.Select((moving, j) => moving && below[j] > 0 ? above[j] / below[j] : 0)];

    /// <summary>How far the worst column has to go, on a logarithmic scale.</summary>
    private static double Gap(double[] squares, double[] goals) =>
        squares.Zip(
            goals, (square, goal) => Math.Log(square + double.Epsilon) - Math.Log((goal * goal) + double.Epsilon))
            .Append(double.Epsilon)
            .Max();
}
