using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Sublinear.Matrices;

/// <summary>
/// Both sides of sample-and-query access: checks for those who implement it, and checked reads for jobs.
/// </summary>
internal static class Access
{
    /// <summary>Starts a read. Views nest as deep as a caller likes, so it needs room on the stack too.</summary>
    public static void RequireRoom(long count, Span<double> values, Span<double> weights)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (values.Length != count || (!weights.IsEmpty && weights.Length != count))
        {
            throw new ArgumentException(
                $"There are {count} entries to read, into {values.Length} values and {weights.Length} weights.");
        }
    }

    public static void RequireSame(long size, long expected, string what)
    {
        if (size != expected)
        {
            throw new ArgumentException($"{what} must be equal, but are {expected} and {size}.");
        }
    }

    /// <summary>Returns a total weight that a job can work with.</summary>
    public static double Workable(double totalWeight) => totalWeight is 0 or (>= 1e-270 and <= 1e290)
        ? totalWeight
        : throw new ArgumentException(
            Invariant(
                $"The total weight is {totalWeight:G3}; it must be 0, or from 1e-270 to 1e290. Rescale the input."));

    public static void WeighBySquares(ReadOnlySpan<double> values, Span<double> weights)
    {
        if (!weights.IsEmpty)
        {
            TensorPrimitives.Multiply(values, values, weights);
        }
    }

    /// <summary>Every index of a dimension that is short enough to list.</summary>
    public static long[] Upto(long count) => [.. Enumerable.Range(0, (int)count).Select(index => (long)index)];

    /// <summary>Fills 64-bit indices with the draws of a sampler that has 32-bit ones.</summary>
    public static void Widen(Span<long> indices, Action<Span<int>> draw)
    {
        int[] narrow = new int[indices.Length];
        draw(narrow);
        TensorPrimitives.ConvertChecked<int, long>(narrow, indices);
    }

    /// <summary>One entry of a vector that implements its batch read.</summary>
    public static double ReadOne(this ISampleQueryVector vector, long index)
    {
        double value = 0;
        vector.Read(new(in index), new(ref value), default);
        return value;
    }

    /// <summary>One entry of a matrix that implements its batch read.</summary>
    public static double ReadOne(this ISampleQueryMatrix matrix, long row, long column)
    {
        double value = 0;
        matrix.Read(new(in row), new(in column), new(ref value), default);
        return value;
    }

    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static void ReadFinite(
        this ISampleQueryVector vector, ReadOnlySpan<long> indices, Span<double> values, Span<double> weights)
    {
        vector.Read(indices, values, weights);
        if (FirstNotFinite(values) is int at and >= 0)
        {
            throw new ArgumentException(Invariant($"Entry {indices[at]} is {values[at]}; entries must be finite."));
        }
    }

    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static void ReadFinite(
        this ISampleQueryMatrix matrix, ReadOnlySpan<long> rows, ReadOnlySpan<long> columns, Span<double> values,
        Span<double> weights)
    {
        matrix.Read(rows, columns, values, weights);
        if (FirstNotFinite(values) is int at and >= 0)
        {
            (int i, int j) = Math.DivRem(at, columns.Length);
            throw new ArgumentException(
                Invariant($"Entry ({rows[i]}, {columns[j]}) is {values[at]}; entries must be finite."));
        }
    }

    /// <summary>The entries of a vector, with their weights if they are wanted.</summary>
    public static (double[] Values, double[] Weights) Entries(
        this ISampleQueryVector vector, long[] indices, bool weigh, Job job)
    {
        // An entry of a result reads a column of sampled rows.
        const long WorkPerEntry = 512;
        double[] values = new double[indices.Length];
        double[] weights = new double[weigh ? indices.Length : 0];
        job.ForRanges(indices.Length, WorkPerEntry * indices.Length, (begin, end) =>
            vector.ReadFinite(
                indices.AsSpan(begin..end), values.AsSpan(begin..end), weigh ? weights.AsSpan(begin..end) : default));
        return (values, weights);
    }

    public static DenseMatrix Submatrix(this ISampleQueryMatrix matrix, long[] rows, long[] columns, Job job)
    {
        const long WorkPerEntry = 16;
        var block = DenseMatrix.Uninitialized(rows.Length, columns.Length);
        job.ForRanges(rows.Length, WorkPerEntry * block.Stored, (begin, end) =>
            matrix.ReadFinite(rows.AsSpan(begin..end), columns, block.Slice(begin..end, ..).Values, default));
        return block;
    }

    /// <summary>The chance that an index of this weight is proposed, given that it just was.</summary>
    public static double Chance(double weight, double totalWeight) =>
        weight / totalWeight is > 0 and <= 1 + 1e-6 and double chance
            ? Math.Min(chance, 1)
            : throw new InvalidOperationException(
                Invariant($"An index was proposed whose weight is {weight:G3} of {totalWeight:G3}: ")
                + "the input changed, or its draws do not follow its weights.");

    private static int FirstNotFinite(ReadOnlySpan<double> values) =>
        values.IsEmpty || TensorPrimitives.IsFiniteAll(values) ? -1 : TensorPrimitives.IndexOfMaxMagnitude(values);
}
