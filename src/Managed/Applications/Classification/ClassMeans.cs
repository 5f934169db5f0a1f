using Sublinear.Matrices;

namespace Sublinear.Applications;

/// <summary>What a weighed sample says of each class.</summary>
/// <param name="Scatter">The sample.</param>
/// <param name="Counts">How many rows of each class it stands for, and at least one.</param>
/// <param name="Deviations">A column for each class: its mean less the mean of all, in the scatter's units.</param>
internal sealed record ClassMeans(Scatter Scatter, double[] Counts, DenseMatrix Deviations)
{
    /// <param name="scatter">The sample.</param>
    /// <param name="members">The number of each row's class.</param>
    /// <param name="classes">How many classes there are.</param>
    public static ClassMeans Of(Scatter scatter, int[] members, int classes)
    {
        (double[] counts, DenseMatrix sums) = scatter.SumByClass(members, classes);
        counts = Array.ConvertAll(counts, count => Math.Max(1, count));
        return new(scatter, counts, sums.ScaleColumns(Array.ConvertAll(counts, count => 1 / count)));
    }

    /// <summary>A copy of a matrix with a column for each class, each times a function of that class's count.</summary>
    public DenseMatrix Weighted(DenseMatrix columns, Converter<double, double> weight) =>
        columns.Copy().ScaleColumns(Array.ConvertAll(Counts, weight));
}
