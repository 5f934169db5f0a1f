using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>Samples the columns of sampled rows.</summary>
internal static class ColumnSample
{
    /// <summary>
    /// The two-sided form: left vectors U come from a sample of the columns, and one product with them gives V.
    /// </summary>
    public static (SvdSolution Solution, DenseMatrix U) Factor(
        Operand rows, int rank, int count, double tolerance, Job job)
    {
        var form = TallForm.OfUsedColumns(rows.Operator);
        var u = DenseMatrix.Zeros(rows.Operator.Rows, 0);
        SvdSolution solution = form.Flip().Solve(rows.SquaredNorm, rank, job, wanted =>
        {
            var left = SvdSolution.Iterate(Draw(form.Tall, count, job), wanted, null, tolerance, job);
            u = left.Spectrum.Vectors;
            return left;
        });
        return (solution, u);
    }

    /// <summary>Distinct columns, drawn by squared norm and weighted, as the rows of the result.</summary>
    private static Operand Draw(ILinearOperator rows, int count, Job job)
    {
        if (rows is not ShiftedOperator { Unshifted: Matrix stored } shifted)
        {
            Matrix transposed = ((Matrix)rows).Transposed(job);
            return Operand.Of(
                count >= transposed.Rows ? transposed : RowSample.ByLength(transposed, null, count, job).Rows, job);
        }

        RankOne shift = shifted.Shift.Transposed();
        var sample = RowSample.ByLength(stored.Transposed(job), shift, count, job);
        return Operand.Shifted(sample.Rows, shift.TakeRows(sample.Indices, sample.Scales), job);
    }
}
