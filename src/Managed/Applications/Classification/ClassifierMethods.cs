using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>The classes, the map from a row to a score for each, and any map to discriminant coordinates.</summary>
internal sealed record ClassScores(int[] Classes, AffineMap Scores, AffineMap? Discriminants)
{
    /// <summary>The best class for each row of scores. A tie goes to the lowest label.</summary>
    public int[] Best(DenseMatrix scores) =>
        [.. Enumerable.Range(0, scores.Rows).Select(row => Classes[TensorPrimitives.IndexOfMax(scores.Row(row))])];

    /// <exception cref="InvalidOperationException">There are none.</exception>
    public AffineMap RequireDiscriminants(ClassifierMethod method) =>
        Discriminants ?? throw new InvalidOperationException(
            $"The method {method} has no discriminant directions; only {ClassifierMethod.Lda} has.");
}

/// <summary>The three classifiers, each as a map from a row to a score for each class.</summary>
internal static class ClassifierMethods
{
    // Bounds on the share of a direction's scatter that lies between the classes: rounding error,
    // and perfect separation.
    private const double LeastSeparation = 1e-12;
    private const double MostSeparation = 1 - 1e-9;

    /// <summary>Scores -‖x - class mean‖² / 2, less the part that all classes share.</summary>
    public static AffineMap NearestCentroid(ClassMeans means, Job job) =>
        means.Scatter.Map(means.Deviations, HalfSquares(means.Deviations, job));

    /// <summary>
    /// Minimizes λ ‖w‖² + Σ (y - x w - b)² for labels y of 1 in a class and -1 outside it. This primal form has the
    /// same solution as the dual system, and needs only the scatter matrix, since Σ y (x - mean) = 2 count deviation.
    /// </summary>
    /// <param name="means">The classes.</param>
    /// <param name="solved">The inverse of the scatter matrix plus λ, times the deviations.</param>
    public static AffineMap SupportVectorMachine(ClassMeans means, DenseMatrix solved) => means.Scatter.Map(
        means.Weighted(solved, count => 2 * count),
        Array.ConvertAll(means.Counts, count => (2 * count / means.Scatter.Count) - 1));

    /// <summary>
    /// The total scatter T is the scatter within the classes plus G G', for G the deviations times the root counts. So
    /// Fisher's directions are T⁻¹ G q for the eigenvectors q of G' T⁻¹ G, and an eigenvalue is the share of its
    /// direction's scatter that lies between the classes. A row goes to the nearest class mean along them,
    /// allowing for the priors.
    /// </summary>
    /// <param name="means">The classes.</param>
    /// <param name="solved">T⁻¹ times the deviations.</param>
    /// <param name="job">The job.</param>
    public static (AffineMap Scores, AffineMap Discriminants) Discriminant(
        ClassMeans means, DenseMatrix solved, Job job)
    {
        solved = means.Weighted(solved, Math.Sqrt);
        Spectrum shares = means.Weighted(means.Deviations, Math.Sqrt).TransposeTimes(solved, job).Eigen(job);
        shares = shares.Take(Math.Min(means.Counts.Length - 1, shares.Values.Count(share => share > LeastSeparation)));

        // Scaled to have unit variance within a class.
        double rows = means.Scatter.Count;
        double freedom = Math.Max(1, rows - means.Counts.Length);
        DenseMatrix directions = solved.Times(shares.Vectors, job)
            .ScaleColumns(
                Array.ConvertAll(shares.Values, share =>
                    Math.Sqrt(freedom / share / (1 - Math.Min(share, MostSeparation)))));

        DenseMatrix centres = directions.TransposeTimes(means.Deviations, job);
        double[] offsets =
            [.. HalfSquares(centres, job).Zip(means.Counts, (half, count) => half + Math.Log(count / rows))];
        return (
            means.Scatter.Map(directions.Times(centres, job), offsets),
            means.Scatter.Map(directions, new double[directions.Columns]));
    }

    /// <summary>Minus half the squared norm of each column.</summary>
    private static double[] HalfSquares(DenseMatrix columns, Job job) =>
        Array.ConvertAll(Norms.SquaredRows(columns.Transposed(job), job), square => -square / 2);
}
