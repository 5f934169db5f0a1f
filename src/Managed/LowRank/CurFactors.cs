using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.LowRank;

/// <summary>The approximation A ≈ A[:, Columns] Middle A[Rows, :]. It is immutable, and threads may share it.</summary>
/// <remarks>
/// It holds no entry of A: each query reads the current ones from the matrix that it is given. After a centred fit, A
/// stands for the matrix less its column means.
/// </remarks>
public sealed class CurFactors
{
    private readonly int[] _columns;
    private readonly int[] _rows;
    private readonly double[]? _mean;

    internal CurFactors(int[] columns, int[] rows, DenseMatrix left, DenseMatrix right, double[]? mean) =>
        (_columns, _rows, Left, Right, _mean) = (columns, rows, left, right, mean);

    /// <summary>The chosen columns, distinct and ascending. A zero matrix has none.</summary>
    public ReadOnlyMemory<int> Columns => _columns;

    /// <summary>The chosen rows, distinct and ascending. A zero matrix has none.</summary>
    public ReadOnlyMemory<int> Rows => _rows;

    /// <summary>
    /// The middle factor, columns × rows, with the sampling weights in it. It is formed on first use.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">
    /// It would not fit in memory. The queries do not need it.
    /// </exception>
    public DenseMatrix Middle => field ??= Left.Times(Right.Transposed(Job.Serial), Job.Serial);

    /// <summary>Middle = Left Right', and both have at most the rank's number of columns.</summary>
    internal DenseMatrix Left { get; }

    internal DenseMatrix Right { get; }

    /// <summary>Computes an entry of the approximation, from one look-up in each chosen row and column.</summary>
    /// <exception cref="ArgumentException">
    /// The entry or a chosen line is outside the matrix, or an entry read is not finite.
    /// </exception>
    public double Entry(Matrix matrix, int row, int column)
    {
        double[] coefficients = Coefficients(matrix, column);
        RequireRange.Index(row, matrix.Rows, nameof(row));
        return TensorPrimitives.Dot<double>(Array.ConvertAll(_columns, j => Read(matrix, row, j)), coefficients);
    }

    /// <summary>Computes a column of the approximation, in one pass over the matrix.</summary>
    /// <exception cref="ArgumentException">
    /// The column or a chosen line is outside the matrix, or an entry read is not finite.
    /// </exception>
    public double[] Column(Matrix matrix, int column)
    {
        double[] coefficients = Coefficients(matrix, column);
        using MatrixHold hold = matrix.Hold();
        var x = DenseMatrix.Zeros(matrix.Columns, 1);
        double shift = 0;
        for (int t = 0; t < _columns.Length; t++)
        {
            x.Values[_columns[t]] = coefficients[t];
            shift += coefficients[t] * MeanOf(_columns[t]);
        }

        double[] entries = matrix.Times(x, Job.Serial).ToArray();
        TensorPrimitives.Subtract(entries, shift, entries);
        if (!Array.TrueForAll(entries, double.IsFinite))
        {
            Norms.RequireWorkable(matrix, double.NaN);
        }

        return entries;
    }

    /// <summary>
    /// Draws rows independently, in proportion to the squared entries of a column of the approximation.
    /// </summary>
    /// <remarks>
    /// From a dynamic matrix with column access it draws by rejection, in a time that does not grow with the number of
    /// rows. From any other, after a centred fit, or if that is cheaper, it computes the <see cref="Column"/> first.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// The column or a chosen line is outside the matrix, or an entry read is not finite.
    /// </exception>
    /// <exception cref="InvalidOperationException">That column of the approximation is zero.</exception>
    public void DrawInColumn(Matrix matrix, int column, RandomSource random, Span<int> rows)
    {
        ArgumentNullException.ThrowIfNull(random);

        // A draw takes up to c trials of c look-ups, and costs about as much as 4 c² entries of a pass.
        double rejectionCost = 4.0 * rows.Length * _columns.Length * _columns.Length;
        if (matrix is DynamicMatrix { HasColumnAccess: true } live && _mean is null
            && rejectionCost < live.Stored + live.Rows)
        {
            live.DrawInCombination(NativeAxis.Columns, _columns, Coefficients(matrix, column), random, rows);
            return;
        }

        double[] weights = Column(matrix, column);
        TensorPrimitives.Multiply(weights, weights, weights);
        using SamplingTree tree = new(weights);
        if (tree.Total == 0)
        {
            throw new InvalidOperationException(
                $"Column {column} of the approximation is zero, so there is nothing to draw.");
        }

        tree.Draw(random, rows);
    }

    internal static CurFactors FromSnapshot(Snapshot snapshot, int width, double[]? mean)
    {
        (int[] columns, int[] rows) =
            (snapshot.GetAscending("columns", width), snapshot.GetAscending("rows", int.MaxValue));
        (DenseMatrix left, DenseMatrix right) = (snapshot.GetDense("left"), snapshot.GetDense("right"));
        Snapshot.Require(
            left.Rows == columns.Length && right.Rows == rows.Length && left.Columns == right.Columns,
            "the middle factor does not fit the chosen columns and rows");
        return new(columns, rows, left, right, mean);
    }

    internal Snapshot ToSnapshot() => new Snapshot("cur")
        .AddArray("columns", Columns)
        .AddArray("rows", Rows)
        .AddMatrix("left", Left)
        .AddMatrix("right", Right);

    /// <summary>What each chosen column is multiplied by, to give this column of the approximation.</summary>
    private double[] Coefficients(Matrix matrix, int column)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        RequireRange.Index(column, matrix.Columns, nameof(column));
        if (_rows is [.., int lastRow] && _columns is [.., int lastColumn]
            && (lastRow >= matrix.Rows || lastColumn >= matrix.Columns))
        {
            throw new ArgumentException(
                $"The matrix is {matrix.Rows} x {matrix.Columns}, smaller than the one that was fitted.",
                nameof(matrix));
        }

        var entries = DenseMatrix.OfColumn(Array.ConvertAll(_rows, row => Read(matrix, row, column)));
        return Left.Times(Right.TransposeTimes(entries, Job.Serial), Job.Serial).ToArray();
    }

    private double Read(Matrix matrix, int row, int column) =>
        matrix[row, column] is var value && double.IsFinite(value)
        ? value - MeanOf(column)
        : throw new ArgumentException($"Entry ({row}, {column}) is not finite.", nameof(matrix));

    private double MeanOf(int column) => column < _mean?.Length ? _mean[column] : 0;
}
