using Sublinear.Matrices;
using Sublinear.Regression;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>Rows of a data set, read at all or some of its columns, that stand in for the whole.</summary>
internal sealed class TrainingSample
{
    /// <param name="rows">Which rows they are, and the root of how many each stands for.</param>
    /// <param name="columns">The same for the columns, or null if all were read.</param>
    /// <param name="entries">The entries there, unscaled.</param>
    /// <param name="job">The job.</param>
    public TrainingSample(OuterProductSample rows, OuterProductSample? columns, Matrix entries, Job job)
    {
        (Rows, Columns) = (rows, columns);
        IsWhole = rows.IsCertain && columns is null;
        (Entries, RankOne shift, RankOne means) = Centering.OfEachColumn(
            RidgeProblem.IsNearlyDense(entries) ? entries.ToDense() : entries, Vectors.Ones(entries.Rows), job);
        Origin = [.. means.Right.Zip(shift.Right, (mean, left) => mean - left)];
    }

    public OuterProductSample Rows { get; }

    public OuterProductSample? Columns { get; }

    /// <summary>Whether every row and column stands only for itself.</summary>
    public bool IsWhole { get; }

    /// <summary>The entries less the <see cref="Origin"/>.</summary>
    public Matrix Entries { get; }

    /// <summary>What was taken from each column, lest its mean cancel digits. Sparse columns are left alone.</summary>
    public double[] Origin { get; }

    /// <summary>Rows drawn uniformly, and independently of the others, to check a fit on.</summary>
    public required (long[] Indices, Matrix Entries) Check { get; init; }

    /// <summary>Whether the data has too many columns for its scatter matrix to be worth forming.</summary>
    public required bool IsWide { get; init; }
}
