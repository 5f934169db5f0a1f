using Sublinear.Matrices;

namespace Sublinear.Sketching;

/// <summary>An operator that applies a sketch itself, where its rows are.</summary>
internal interface ISketchable
{
    /// <summary>S A.</summary>
    DenseMatrix Apply(Sketch sketch, Job job);
}

/// <summary>Sketches of operators that are not stored, such as a centred matrix.</summary>
internal static class OperatorSketching
{
    /// <summary>S A.</summary>
    public static DenseMatrix SketchRows(this ILinearOperator a, Sketch s, Job job) => a switch
    {
        Matrix matrix => s.Apply(matrix, job),
        ISketchable elsewhere => elsewhere.Apply(s, job),
        ShiftedOperator shifted => shifted.Unshifted.SketchRows(s, job)
            .AddProduct(
                s.Apply(DenseMatrix.OfColumn(shifted.Shift.Left), job).Scale(-1),
                DenseMatrix.OfRow(shifted.Shift.Right), job),
        _ => a.TransposeTimes(DenseTranspose(s, job), job).Transposed(job),
    };

    /// <summary>A S'.</summary>
    public static DenseMatrix SketchColumns(this ILinearOperator a, Sketch s, Job job) => a switch
    {
        Matrix matrix => s.ApplyRight(matrix, job),
        ShiftedOperator shifted => shifted.Unshifted.SketchColumns(s, job)
            .AddProduct(
                DenseMatrix.OfColumn(shifted.Shift.Left),
                s.ApplyRight(DenseMatrix.OfRow(shifted.Shift.Right), job).Scale(-1), job),
        _ => a.Times(DenseTranspose(s, job), job),
    };

    private static DenseMatrix DenseTranspose(Sketch s, Job job) => s.ToMatrix(job).Transposed(job).ToDense();
}
