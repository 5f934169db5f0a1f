using Sublinear.Matrices;

namespace Sublinear.LowRank;

/// <summary>A matrix turned so that its short side is the columns, where iteration keeps its basis.</summary>
/// <param name="Tall">The matrix or its transpose, without the empty rows and columns if those would cost much.</param>
/// <param name="Flipped">Whether it is the transpose.</param>
/// <param name="Columns">The number of columns of the original.</param>
/// <param name="Kept">The original's columns that remain, or null for all.</param>
internal sealed record TallForm(ILinearOperator Tall, bool Flipped, int Columns, int[]? Kept = null)
{
    public static TallForm Of(ILinearOperator a, Job job)
    {
        bool wide = a.Rows < a.Columns;
        if (wide && a is ScaledOperator { Matrix: CsrMatrix } scaled)
        {
            return new(scaled.Transposed(job), Flipped: true, a.Columns);
        }

        if (OfUsedColumns(a) is { Kept: not null } narrow)
        {
            return Of(narrow.Tall, job) with { Columns = a.Columns, Kept = narrow.Kept };
        }

        if (a is not CsrMatrix sparse || (!wide && sparse.Stored >= 2L * a.Rows))
        {
            return new(wide ? new TransposedOperator(a) : a, wide, a.Columns);
        }

        Matrix filled = sparse.Stored >= 2L * a.Rows
            ? sparse
            : sparse.TakeRows(
                [.. Enumerable.Range(0, a.Rows).Where(row => !sparse.RowIndices(row).IsEmpty)], null, job);
        using MatrixHold hold = filled.Hold();
        int[] counts = SparseExtraction.CountColumns(hold.View);
        int[] kept = [.. Enumerable.Range(0, counts.Length)];
        kept = 2 * counts.AsSpan().Count(0) > counts.Length ? Array.FindAll(kept, column => counts[column] > 0) : kept;
        CsrMatrix transposed = SparseExtraction.TakeDistinctColumns(hold.View, counts, kept, job);
        bool flipped = transposed.Rows >= transposed.Columns;
        return new(
            flipped ? transposed : transposed.Transposed(job), flipped, a.Columns,
            kept.Length == a.Columns ? null : kept);
    }

    /// <summary>
    /// The matrix as it stands, or without its empty columns if it has fewer entries than columns. That costs nothing
    /// for the columns that go.
    /// </summary>
    public static TallForm OfUsedColumns(ILinearOperator a)
    {
        var shifted = a as ShiftedOperator;
        if ((shifted?.Unshifted ?? a) is not CsrMatrix sparse || sparse.Stored >= sparse.Columns)
        {
            return new(a, Flipped: false, a.Columns);
        }

        double[] shifts = shifted?.Shift.Right ?? [];
        int[] indices = sparse.Indices.ToArray();
        int[] kept = [.. indices.Union(Enumerable.Range(0, shifts.Length).Where(j => shifts[j] != 0)).Order()];
        if (kept.Length == a.Columns)
        {
            return new(a, Flipped: false, a.Columns);
        }

        int[] slots = Array.ConvertAll(indices, column => Array.BinarySearch(kept, column));
        ILinearOperator used = CsrMatrix.Trusted(kept.Length, sparse.Offsets, slots, sparse.Values);
        used = shifted is null
            ? used
            : new ShiftedOperator(used, shifted.Shift with { Right = Array.ConvertAll(kept, j => shifts[j]) })
            {
                MayCancel = shifted.MayCancel,
            };
        return new(used, Flipped: false, a.Columns, kept);
    }

    /// <summary>The form for a solver that finds left singular vectors.</summary>
    public TallForm Flip() => this with { Tall = new TransposedOperator(Tall), Flipped = !Flipped };

    /// <summary>Turns guesses at the original's right vectors into guesses at those of <see cref="Tall"/>.</summary>
    public DenseMatrix Carry(DenseMatrix start, Job job)
    {
        start = start.WithRows(Columns);
        start = Kept is null ? start : start.TakeRows(Kept, null, job);
        if (!Flipped)
        {
            return start;
        }

        DenseMatrix left = Tall.TransposeTimes(start, job);
        return left.ScaleColumns(Array.ConvertAll(left.ColumnNorms(), length => length > 0 ? 1 / length : 0));
    }

    /// <summary>
    /// Factors the original, given a way to find some number of right singular vectors of <see cref="Tall"/>.
    /// </summary>
    public SvdSolution Solve(double squaredNorm, int rank, Job job, Func<int, SvdSolution> solveTall)
    {
        if (squaredNorm < Operand.Negligible)
        {
            DenseMatrix axes = DenseMatrix.Identity(rank, rank).SpreadRows([.. Enumerable.Range(0, rank)], Columns);
            return new(new(new double[rank], axes));
        }

        int count = Math.Min(rank, Math.Min(Tall.Rows, Tall.Columns));
        SvdSolution tall = solveTall(count);
        Spectrum found = Flipped && !tall.IsLeft ? LeftVectors(tall.Spectrum.Vectors, job) : tall.Spectrum;

        // Vectors past the matrix's own rank may need some of the empty columns.
        int[]? kept = Kept?.Length < rank ? [.. Kept.Union(Enumerable.Range(0, rank)).Take(rank)] : Kept;
        DenseMatrix vectors = SignRule.Apply(Complete(found.Vectors.WithRows(kept?.Length ?? Columns), rank, job), job);
        vectors = kept is null ? vectors : vectors.SpreadRows(kept, Columns);
        return tall with { Spectrum = new(Denoise(found.Values, rank), vectors), IsLeft = false };
    }

    private Spectrum LeftVectors(DenseMatrix right, Job job)
    {
        using Scratch scratch = new();
        DenseMatrix image = scratch.Rent(Tall.Rows, right.Columns);
        Tall.Apply(right, image, job);
        DenseSvd svd = image.TallSvd(right.Columns, job);
        return new(svd.Values, svd.U);
    }

    /// <summary>Adds orthonormal columns, for the zero singular values past the short side.</summary>
    private static DenseMatrix Complete(DenseMatrix vectors, int rank, Job job) => vectors.Columns == rank
        ? vectors
        : vectors.Beside(DenseMatrix.Noise(vectors.Rows, rank - vectors.Columns, job.Random)).Orthonormalize(job).Q;

    /// <summary>Extends the values to the rank, and sets to zero those that are only rounding error.</summary>
    private double[] Denoise(double[] values, int rank)
    {
        double floor = values[0] * 2.2e-16 * Math.Max(8, Math.Sqrt(Tall.Rows));
        return [.. values.Select(value => value > floor ? value : 0), .. new double[rank - values.Length]];
    }
}
