namespace Sublinear.Matrices;

/// <summary>How a job fixes the shape of a matrix that may be gaining rows.</summary>
/// <remarks>
/// A caller cannot keep a dynamic matrix from growing between making its targets and the start of the job. So a job
/// takes the rows that the targets were made for, and leaves the later ones out.
/// </remarks>
internal static class Growth
{
    /// <summary>How many rows go with this many targets. A mismatch that is not growth is left to be found.</summary>
    public static int RowsFor(this Matrix matrix, int targets)
    {
        using MatrixHold hold = matrix.Hold();
        return matrix is DynamicMatrix live && targets >= live.FirstHeight ? Math.Min(live.Rows, targets) : matrix.Rows;
    }

    /// <summary>As <see cref="Matrix.Freeze"/>, for the rows that go with this many targets.</summary>
    public static Matrix FreezeFor(this Matrix matrix, int targets, Job job)
    {
        using MatrixHold hold = matrix.Hold();
        int rows = matrix.RowsFor(targets);
        return rows < matrix.Rows ? matrix.FirstRows(rows, job) : matrix.Freeze(job);
    }

    /// <summary>A frozen copy of a matrix, without the rows that the matrix gained after it had this many.</summary>
    public static Matrix WithoutGrowth(this Matrix copy, Matrix original, int rows, Job job) =>
        rows < copy.Rows && original.RowsFor(rows) == rows ? copy.FirstRows(rows, job) : copy;

    /// <summary>Freezes two matrices. If they are the same one, so are the copies.</summary>
    public static (Matrix, Matrix) FreezeBoth(Matrix a, Matrix b, Job job)
    {
        Matrix first = a.Freeze(job);
        return (first, a == b ? first : b.Freeze(job));
    }

    private static Matrix FirstRows(this Matrix matrix, int rows, Job job) =>
        matrix.TakeRows([.. Enumerable.Range(0, rows)], null, job);
}
