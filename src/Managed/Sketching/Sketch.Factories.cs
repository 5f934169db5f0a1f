using Sublinear.Interop;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Sketching;

// Every random sketch is scaled so that the mean of S' S is the identity.
public sealed partial class Sketch
{
    /// <summary>
    /// A random CountSketch: each column has one entry of ±1. It is the cheapest sketch that reads every row.
    /// </summary>
    /// <param name="rows">The size of the output.</param>
    /// <param name="columns">The length of the input. The first columns are the same for any length.</param>
    /// <param name="random">The source of its seed.</param>
    /// <exception cref="ArgumentOutOfRangeException">There are no rows, or fewer than no columns.</exception>
    public static Sketch CountSketch(int rows, int columns, RandomSource random) =>
        SparseSign(rows, columns, 1, random);

    /// <summary>
    /// The CountSketch whose column j has the one entry <c>values[j]</c>, in row <c>positions[j]</c>. Copies both.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a position is outside the rows, or a value is not finite.
    /// </exception>
    public static Sketch CountSketch(int rows, ReadOnlySpan<int> positions, ReadOnlySpan<double> values)
    {
        RequireShape(rows, positions.Length);
        RequireEntries(positions, values, rows, "position");
        long[] offsets = [.. Enumerable.Range(0, positions.Length + 1).Select(offset => (long)offset)];
        return new(
            positions.Length, new StoredBlock(CsrMatrix.Trusted(rows, offsets, positions.ToArray(), values.ToArray())));
    }

    /// <summary>
    /// A sparse sign sketch: each column has one entry of ±1/√s in each of s bands of rows. With s near 8 it preserves
    /// a subspace about as well as a Gaussian sketch does.
    /// </summary>
    /// <param name="rows">The size of the output.</param>
    /// <param name="columns">The length of the input. The first columns are the same for any length.</param>
    /// <param name="nonzeros">s, from 1 to <paramref name="rows"/>.</param>
    /// <param name="random">The source of its seed.</param>
    /// <exception cref="ArgumentOutOfRangeException">A size is out of range.</exception>
    public static Sketch SparseSign(int rows, int columns, int nonzeros, RandomSource random)
    {
        RequireShape(rows, columns);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(nonzeros);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(nonzeros, rows);
        return new(columns, new SignBlock(rows, nonzeros, SketchKey.Draw(random)));
    }

    /// <summary>A dense sketch of independent normal entries with variance 1 / rows.</summary>
    /// <inheritdoc cref="CountSketch(int, int, RandomSource)" path="/*[not(self::summary)]"/>
    public static Sketch Gaussian(int rows, int columns, RandomSource random)
    {
        RequireShape(rows, columns);
        return new(columns, new GaussianBlock(rows, SketchKey.Draw(random)));
    }

    /// <summary>Picks rows of the input uniformly, with replacement, and scales them by √(columns / rows).</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are no rows or no columns.</exception>
    public static Sketch RowSampling(int rows, int columns, RandomSource random)
    {
        RequireShape(rows, columns);
        ArgumentOutOfRangeException.ThrowIfZero(columns);
        ArgumentNullException.ThrowIfNull(random);
        Buffers.RequireArray<double>(rows);
        double[] draws = new double[rows];
        random.FillUniform(draws);
        int[] picks = Array.ConvertAll(draws, draw => (int)(draw * columns));
        return new(columns, new SampleBlock(picks, [.. Enumerable.Repeat(Math.Sqrt((double)columns / rows), rows)]));
    }

    /// <summary>
    /// Picks rows of the input with replacement, with chances p in proportion to the weights (such as leverage scores),
    /// and scales each by 1 / √(rows p).
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are no rows, a weight is negative or not finite, or all are zero.
    /// </exception>
    public static Sketch RowSampling(int rows, ReadOnlySpan<double> weights, RandomSource random)
    {
        RequireShape(rows, weights.Length);
        Buffers.RequireArray<double>(rows);
        using SamplingTree tree = new(weights);
        double total = tree.Total > 0
            ? tree.Total
            : throw new ArgumentException("No row has any weight.", nameof(weights));
        int[] picks = new int[rows];
        tree.Draw(random, picks);
        return new(
            weights.Length,
            new SampleBlock(picks, Array.ConvertAll(picks, pick => Math.Sqrt(total / tree[pick] / rows))));
    }

    /// <summary>
    /// The sketch whose row t picks row <c>picks[t]</c> of the input, times <c>scales[t]</c>. Copies both.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ or are zero, a pick is outside the columns, or a scale is not finite.
    /// </exception>
    public static Sketch PickRows(int columns, ReadOnlySpan<int> picks, ReadOnlySpan<double> scales)
    {
        RequireShape(picks.Length, columns);
        RequireEntries(picks, scales, columns, "pick");
        return new(columns, new SampleBlock(picks.ToArray(), scales.ToArray()));
    }

    /// <summary>The sketch with the entries of any matrix, which are copied.</summary>
    /// <exception cref="ArgumentException">
    /// The matrix has no rows, an entry is not finite, or the matrix needs rescaling.
    /// </exception>
    public static Sketch From(Matrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Job job = new();
        using MatrixHold hold = matrix.Hold();
        RequireShape(matrix.Rows, matrix.Columns);
        Norms.CheckedSquaredRows(matrix, job);
        return new(matrix.Columns, new StoredBlock(matrix.Transposed(job)));
    }

    /// <summary>
    /// The sketch with the rows of each of these in turn. They are not rescaled, so squared lengths add up.
    /// </summary>
    /// <exception cref="ArgumentException">There are none, or their inputs differ in length.</exception>
    public static Sketch Stack(params ReadOnlySpan<Sketch> sketches)
    {
        RequireRange.That(
            sketches.Length > 0, $"There are {sketches.Length} sketches to stack; give at least 1.", nameof(sketches));
        List<SketchBlock> blocks = [];
        foreach (Sketch sketch in sketches)
        {
            ArgumentNullException.ThrowIfNull(sketch, nameof(sketches));
            blocks.AddRange(sketch.Columns == sketches[0].Columns
                ? sketch._blocks
                : throw new ArgumentException(
                    $"Sketches of {sketches[0].Columns} and {sketch.Columns} columns do not stack."));
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            blocks.Sum(block => (long)block.Rows), int.MaxValue, nameof(Rows));
        return new(sketches[0].Columns, [.. blocks]);
    }

    /// <summary>
    /// The library's own choice of a random sketch: sparse signs, or the identity if that is no larger.
    /// </summary>
    internal static Sketch Oblivious(long rows, int columns, RandomSource random) => rows >= columns
        ? PickRows(columns, [.. Enumerable.Range(0, columns)], Vectors.Ones(columns))
        : SparseSign((int)rows, columns, (int)Math.Min(rows, 4), random);

    private static void RequireShape(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
    }

    private static void RequireEntries(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, int limit, string name)
    {
        if (indices.Length != values.Length)
        {
            throw new ArgumentException($"There are {indices.Length} {name}s, and {values.Length} values for them.");
        }

        for (int i = 0; i < indices.Length; i++)
        {
            RequireRange.Index(indices[i], limit, name);
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException(
                    FormattableString.Invariant($"Value {i} is {values[i]}; values must be finite."));
            }
        }
    }
}
