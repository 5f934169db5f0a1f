using System.Numerics.Tensors;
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
            if (count >= transposed.Rows)
            {
                return Operand.Of(transposed, job);
            }

            using IRowSource plain = RowSource.Weighted(transposed, Norms.SquaredRows(transposed, job));
            return Operand.Of(RowSample.Distinct(plain, count, job).Rows, job);
        }

        Matrix columns = stored.Transposed(job);
        double[] weights = ShiftedOperator.SquaredRows(columns, shifted.Right, shifted.Left, job);
        using IRowSource source = RowSource.Weighted(columns, weights);
        var sample = RowSample.Distinct(source, count, job);
        double[] shifts = Array.ConvertAll(sample.Indices, column => shifted.Right[column]);
        TensorPrimitives.Multiply(shifts, sample.Scales, shifts);
        return Operand.Shifted(sample.Rows, shifts, shifted.Left, job);
    }
}
