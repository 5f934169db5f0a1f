using Sublinear.Interop;

namespace Sublinear.Matrices;

// Norms, and draws in proportion to squared values. Draws are independent, and allocate nothing.
public sealed partial class DynamicMatrix
{
    /// <summary>The Euclidean norm of a row, in O(1).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The row is outside the matrix.</exception>
    public double RowNorm(int row) => Norm(NativeAxis.Rows, row);

    /// <summary>The Euclidean norm of a column, in O(1).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The column is outside the matrix.</exception>
    /// <exception cref="InvalidOperationException">The matrix has no column access.</exception>
    public double ColumnNorm(int column) => Norm(NativeAxis.Columns, column);

    /// <summary>Draws rows in proportion to their squared norms.</summary>
    /// <exception cref="InvalidOperationException">The matrix is zero.</exception>
    public void DrawRows(RandomSource random, Span<int> rows) => DrawLines(NativeAxis.Rows, random, rows);

    /// <summary>Draws columns in proportion to their squared norms.</summary>
    /// <exception cref="InvalidOperationException">The matrix is zero, or has no column access.</exception>
    public void DrawColumns(RandomSource random, Span<int> columns) => DrawLines(NativeAxis.Columns, random, columns);

    /// <summary>Draws columns in proportion to the squared entries of one row.</summary>
    /// <exception cref="InvalidOperationException">The row is zero.</exception>
    public void DrawInRow(int row, RandomSource random, Span<int> columns) =>
        DrawWithin(NativeAxis.Rows, row, random, columns);

    /// <summary>Draws rows in proportion to the squared entries of one column.</summary>
    /// <exception cref="InvalidOperationException">The column is zero, or the matrix has no column access.</exception>
    public void DrawInColumn(int column, RandomSource random, Span<int> rows) =>
        DrawWithin(NativeAxis.Columns, column, random, rows);

    /// <summary>Draws entries in proportion to their squared values.</summary>
    /// <exception cref="ArgumentException">The spans differ in length, or overlap.</exception>
    /// <exception cref="InvalidOperationException">The matrix is zero.</exception>
    public void DrawEntries(RandomSource random, Span<int> rows, Span<int> columns)
    {
        ArgumentNullException.ThrowIfNull(random);
        RequireLength(columns.Length, rows.Length, nameof(columns));
        if (rows.Overlaps(columns))
        {
            throw new ArgumentException(
                "The rows and the columns share memory; give each a span of its own.", nameof(columns));
        }

        using MatrixStore.Access access = _store.Read();
        Native.MatrixDrawLines(access.Handle, NativeAxis.Rows, random.Reserve(rows.Length), rows.Length, rows).Check();
        Native.MatrixDrawWithin(access.Handle, NativeAxis.Rows, rows, random.Reserve(rows.Length), rows.Length, columns)
            .Check();
    }

    /// <summary>
    /// Draws columns in proportion to the squared entries of y, the sum of <c>coefficients[t]</c> times row
    /// <c>rows[t]</c>, by rejection and without forming y.
    /// </summary>
    /// <remarks>
    /// A draw takes (Σ |coefficient| ‖row‖)² / ‖y‖² trials on average, and a trial looks up one entry in each row.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A row is outside the matrix, a coefficient is not finite, or the spans differ in length.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// The terms are zero, or cancel so nearly that almost every trial fails.
    /// </exception>
    public void DrawInCombination(
        ReadOnlySpan<int> rows, ReadOnlySpan<double> coefficients, RandomSource random, Span<int> columns) =>
        DrawInCombination(NativeAxis.Rows, rows, coefficients, random, columns);

    /// <summary>Draws from a combination of rows or of columns.</summary>
    internal void DrawInCombination(
        NativeAxis axis, ReadOnlySpan<int> lines, ReadOnlySpan<double> coefficients, RandomSource random,
        Span<int> indices)
    {
        ArgumentNullException.ThrowIfNull(random);
        RequireLength(coefficients.Length, lines.Length, nameof(coefficients));

        // The core checks the lines once, so the draws must not overwrite them.
        lines = lines.Overlaps(indices) ? lines.ToArray() : lines;

        // Orthogonal terms need at most one trial each for a draw. A round is short, so that writers get their turn.
        long trials = 50_000 + (50L * lines.Length);
        while (!indices.IsEmpty)
        {
            long drawn = 0;
            using MatrixStore.Access access = _store.Read();
            Native.MatrixDrawCombination(
                access.Handle, axis, lines, coefficients, lines.Length, random.Reserve(2 * trials), trials,
                indices.Length, indices, new(ref drawn)).Check();
            indices = drawn > 0
                ? indices[(int)drawn..]
                : throw new InvalidOperationException(
                    $"No draw was accepted in {trials:N0} trials: the terms are zero or cancel.");
        }
    }

    /// <summary>The squared norms of the given lines, or of the first ones if none are given.</summary>
    internal void SquaredNorms(NativeAxis axis, ReadOnlySpan<int> lines, Span<double> norms)
    {
        using MatrixStore.Access access = _store.Read();
        RequireRange.Length(norms.Length, lines.IsEmpty ? norms.Length : lines.Length, "index");
        Native.MatrixSquaredNorms(access.Handle, axis, lines.IsEmpty ? default : lines, norms.Length, norms).Check();
    }

    private double Norm(NativeAxis axis, int line)
    {
        double squared = 0;
        SquaredNorms(axis, new(in line), new(ref squared));
        return Math.Sqrt(squared);
    }

    private void DrawLines(NativeAxis axis, RandomSource random, Span<int> lines)
    {
        ArgumentNullException.ThrowIfNull(random);
        using MatrixStore.Access access = _store.Read();
        Native.MatrixDrawLines(access.Handle, axis, random.Reserve(lines.Length), lines.Length, lines).Check();
    }

    private void DrawWithin(NativeAxis axis, int line, RandomSource random, Span<int> indices)
    {
        ArgumentNullException.ThrowIfNull(random);
        Span<int> lines = stackalloc int[256];
        lines.Fill(line);
        using MatrixStore.Access access = _store.Read();
        for (int at = 0, count; at < indices.Length; at += count)
        {
            count = Math.Min(lines.Length, indices.Length - at);
            Native.MatrixDrawWithin(access.Handle, axis, lines, random.Reserve(count), count, indices[at..]).Check();
        }
    }
}
