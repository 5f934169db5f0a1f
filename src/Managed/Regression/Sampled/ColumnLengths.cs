using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Regression;

/// <summary>
/// The squared length of each column of a matrix, where that costs no more than its row norms did: a matrix that does
/// not change takes a pass when it is first asked, and a dynamic one must have column access.
/// </summary>
internal sealed class ColumnLengths(Matrix? matrix)
{
    private (ColumnSupport Support, double[] Squares)? _known;

    public long EntriesRead => _known is null || matrix is DynamicMatrix ? 0 : matrix!.Stored;

    /// <summary>The squared lengths of the columns that have entries, but none in a sample. Empty if unknown.</summary>
    public IEnumerable<double> MissingFrom(Predicate<int> isSampled, Job job) =>
        (_known ??= Find(job)) is (ColumnSupport support, double[] squares)
            ? squares.Where((square, place) => square > 0 && !isSampled(support.Indices?[place] ?? place))
            : [];

    private (ColumnSupport, double[])? Find(Job job)
    {
        if (matrix is DynamicMatrix { HasColumnAccess: true } live)
        {
            double[] squares = new double[live.Columns];
            live.SquaredNorms(NativeAxis.Columns, [], squares);
            return (new(squares.Length), squares);
        }

        if (matrix is null or DynamicMatrix)
        {
            return null;
        }

        var support = ColumnSupport.Of(matrix);
        return (support, support.Select(matrix, job).SquaredColumns());
    }
}
