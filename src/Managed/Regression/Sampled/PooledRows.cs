using System.Numerics.Tensors;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Regression;

/// <summary>
/// The row source of a matrix whose rows are nearly full. It takes them in dense form, into memory that it lends.
/// </summary>
/// <remarks>
/// Fresh pages for a sample would cost several times as much as fitting it. What was taken ends with the source.
/// </remarks>
internal sealed class PooledRows(Matrix matrix, IRowSource source) : IRowSource
{
    // A copy from a random place costs about this many multiply-adds for each entry.
    private const int WorkPerEntry = 8;

    private readonly Scratch _scratch = new();

    public int Rows => source.Rows;

    public int Columns => source.Columns;

    public double TotalWeight => source.TotalWeight;

    public static IRowSource Of(Matrix matrix, Job job)
    {
        IRowSource source = RowSource.Of(matrix, job);
        return RidgeProblem.IsNearlyDense(matrix) ? new PooledRows(matrix, source) : source;
    }

    public IDisposable? Hold() => source.Hold();

    public void Draw(RandomSource random, Span<int> rows) => source.Draw(random, rows);

    public double[] Weights(int[] rows) => source.Weights(rows);

    public double[] AllWeights() => source.AllWeights();

    public Matrix Take(int[] rows, double[]? scales, Job job)
    {
        using MatrixHold hold = matrix.Hold();
        DenseMatrix taken = _scratch.Rent(rows.Length, Columns);
        job.ForRanges(rows.Length, WorkPerEntry * taken.Stored, (begin, end) =>
        {
            int room = matrix is DenseMatrix ? 0 : taken.Columns;
            (int[] columns, double[] values) = (new int[room], new double[room]);
            for (int t = begin; t < end; t++)
            {
                Write(rows[t], scales?[t] ?? 1, taken.WritableRow(t), columns, values);
            }
        });
        return taken;
    }

    public ILinearOperator Freeze(Job job) => source.Freeze(job);

    public void Dispose()
    {
        _scratch.Dispose();
        source.Dispose();
    }

    private void Write(int row, double scale, Span<double> target, int[] columns, double[] values)
    {
        if (matrix is DenseMatrix dense)
        {
            TensorPrimitives.Multiply(dense.Row(row), scale, target);
            return;
        }

        target.Clear();
        for (int p = matrix.CopyRow(row, columns, values) - 1; p >= 0; p--)
        {
            target[columns[p]] = scale * values[p];
        }
    }
}
