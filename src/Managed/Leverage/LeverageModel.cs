using System.Buffers;
using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Leverage;

/// <summary>Gives a row's leverage score from its current entries. It is immutable, and threads may share it.</summary>
/// <remarks>A score is cut off at 1. Entries in columns that arrived after the fit count as zero.</remarks>
public sealed partial class LeverageModel
{
    internal LeverageModel(Whitener whitener, LeverageMethod method, Quality quality, int[]? support = null) =>
        (Whitener, Method, Quality, Support) = (whitener, method, quality, support);

    /// <summary>
    /// The method that was used. A sketch gives way to the exact one where that is cheaper, or where the sketch's
    /// default size fails its check.
    /// </summary>
    public LeverageMethod Method { get; }

    /// <summary>
    /// How good the scores are. The error is the relative error that 99 scores in 100 stay within, of the rows that are
    /// not zero. It is NaN in a file of an earlier release.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>The number of columns that the matrix had at the fit.</summary>
    public int Columns => Whitener.W.Rows;

    /// <summary>The sum of σ² / (σ² + λ), which is also that of the scores. Without a ridge it is the rank.</summary>
    public double StatisticalDimension => Whitener.Dimension;

    /// <summary>
    /// The root mean square of the relative errors that <see cref="Quality"/> bounds. It is null only in a file of an
    /// earlier release, for sketched scores of a given rank.
    /// </summary>
    public double? RelativeError { get; internal init; }

    /// <summary>
    /// How many rows the sketch or the sample had, or 0. A sample that gave way to the whole matrix counts every row
    /// that is not zero.
    /// </summary>
    public int SampledRows { get; internal init; }

    internal Whitener Whitener { get; }

    internal string Heading => FormattableString.Invariant(
        $"Leverage of dimension {StatisticalDimension:G4} by {Method}")
        + (SampledRows > 0 ? $" of {SampledRows} rows" : "");

    /// <summary>The only columns that count, in ascending order, if they were sampled.</summary>
    internal int[]? Support { get; }

    /// <summary>Scores one row of a matrix, in O(rank) for each of its entries or each sampled column.</summary>
    /// <exception cref="ArgumentException">
    /// The row is outside the matrix, an entry is not finite, or dense rows have too few columns.
    /// </exception>
    public double Score(Matrix matrix, int row)
    {
        RequireFit(matrix);
        RequireRange.Index(row, matrix.Rows, nameof(row));
        for (int room = Support?.Length ?? 256; ;)
        {
            int[] columns = ArrayPool<int>.Shared.Rent(room);
            double[] values = ArrayPool<double>.Shared.Rent(room);
            try
            {
                room = Support is null
                    ? matrix.CopyRow(row, columns, values)
                    : CopySupport(matrix, row, columns, values);
                if (room <= Math.Min(columns.Length, values.Length))
                {
                    return Score(columns.AsSpan(0, room), values.AsSpan(0, room));
                }
            }
            finally
            {
                ArrayPool<int>.Shared.Return(columns);
                ArrayPool<double>.Shared.Return(values);
            }
        }
    }

    /// <summary>Scores one sparse row, in O(rank) for each entry. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">
    /// The spans differ in length, a column is negative, or a value is not finite.
    /// </exception>
    public double Score(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        ModelInput.RequireSparseRow(columns, values);
        return double.MinNumber(Whitener.Score(columns, values), 1);
    }

    /// <summary>Scores every row of a matrix, in one pass.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or dense rows have too few columns.</exception>
    public LeverageResult ScoreAll(
        Matrix matrix, JobOptions? options = null, CancellationToken cancellationToken = default)
    {
        RequireFit(matrix);
        return ScoreAll(matrix, new Job(options, null, cancellationToken));
    }

    /// <summary>Formats it as "Leverage of dimension 20 by Sample of 2580 rows: converged, error 0.07 ...".</summary>
    public override string ToString() => $"{Heading}: {Quality}";

    internal static LeverageModel Exact(Matrix a, LeverageOptions options, Job job, long entriesRead = 0)
    {
        job.Report("Factoring", 0);
        Operand whole = new(a, TensorPrimitives.Sum<double>(Norms.CheckedSquaredRows(a, job)));
        var whitener = Whitener.Of(whole, options.Rank, options.Lambda, Whitener.Converged, job);
        var quality = Quality.Exact(options.Tolerance, entriesRead + ((1 + whitener.Passes) * a.Stored));
        return new(whitener.Trimmed(), LeverageMethod.Exact, quality) { RelativeError = 0 };
    }

    internal LeverageResult ScoreAll(Matrix matrix, Job job)
    {
        job.Report("Scoring", 0);
        return new(Clamped(matrix, job), this, matrix.Stored);
    }

    internal double[] Clamped(Matrix matrix, Job job)
    {
        double[] scores = Whitener.Scores(matrix, job);
        if (!double.IsFinite(TensorPrimitives.Sum<double>(scores)))
        {
            Norms.CheckedSquaredRows(matrix, job);
        }

        TensorPrimitives.MinNumber(scores, 1, scores);
        return scores;
    }

    private int CopySupport(Matrix matrix, int row, Span<int> columns, Span<double> values)
    {
        int count = 0;
        for (int width = matrix.Columns; count < Support!.Length && Support[count] < width; count++)
        {
            (columns[count], values[count]) = (Support[count], matrix[row, Support[count]]);
        }

        return count;
    }

    private void RequireFit(Matrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ModelInput.RequireWidth(matrix, Columns, nameof(matrix));
    }
}
