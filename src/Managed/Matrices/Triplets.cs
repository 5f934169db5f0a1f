using System.Numerics;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>Turns entries that come from outside, in any order, into CSR arrays with sorted rows.</summary>
internal static class Triplets
{
    /// <param name="indices">The entries' rows or columns.</param>
    /// <param name="count">How many the matrix has.</param>
    /// <param name="axis">"row" or "column".</param>
    /// <param name="argument">The caller's name for the indices.</param>
    public static void RequireInside(ReadOnlySpan<int> indices, int count, string axis, string argument)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count, $"{axis}s");
        int at = count == 0 && !indices.IsEmpty ? 0 : indices.IndexOfAnyExceptInRange(0, count - 1);
        if (at >= 0)
        {
            throw new ArgumentOutOfRangeException(
                argument,
                $"Triplet {at} has the {axis} {indices[at]}; with {count} {axis}s it must be in [0, {count}).");
        }
    }

    /// <summary>The entries must be inside the matrix. Those in one place add up.</summary>
    public static CsrMatrix ToCsr<T>(
        int rows, int columns, ReadOnlySpan<int> rowOf, ReadOnlySpan<int> columnOf, ReadOnlySpan<T> valueOf)
        where T : INumber<T>
    {
        Memory<long> offsets = RowEnds(rows, rowOf);
        Memory<int> indices = Buffers.Allocate<int>(rowOf.Length);
        Memory<double> values = Buffers.Allocate<double>(rowOf.Length);
        Deal(rowOf, columnOf, valueOf, offsets.Span, indices.Span, values.Span);
        int kept = SortAndMerge(offsets.Span, indices.Span, values.Span);
        return CsrMatrix.Trusted(columns, offsets, indices[..kept], values[..kept]);
    }

    private static Memory<long> RowEnds(int rows, ReadOnlySpan<int> rowOf)
    {
        Memory<long> memory = Buffers.Allocate<long>(rows + 1L);
        Span<long> ends = memory.Span;
        ends.Clear();
        foreach (int row in rowOf)
        {
            ends[row]++;
        }

        for (int row = 1; row < ends.Length; row++)
        {
            ends[row] += ends[row - 1];
        }

        return memory;
    }

    /// <summary>Fills each row from its end, so that its cursor comes to rest at its offset.</summary>
    private static void Deal<T>(
        ReadOnlySpan<int> rowOf, ReadOnlySpan<int> columnOf, ReadOnlySpan<T> valueOf,
        Span<long> cursors, Span<int> indices, Span<double> values)
        where T : INumber<T>
    {
        for (int p = rowOf.Length - 1; p >= 0; p--)
        {
            int at = (int)--cursors[rowOf[p]];
            (indices[at], values[at]) = (columnOf[p], double.CreateSaturating(valueOf[p]));
        }
    }

    /// <returns>How many entries remain.</returns>
    private static int SortAndMerge(Span<long> offsets, Span<int> indices, Span<double> values)
    {
        int kept = 0;
        for (int row = 0, at = 0; row < offsets.Length - 1; offsets[++row] = kept)
        {
            int end = (int)offsets[row + 1];
            indices[at..end].Sort(values[at..end]);
            for (; at < end; at++)
            {
                if (kept > offsets[row] && indices[kept - 1] == indices[at])
                {
                    values[kept - 1] += values[at];
                }
                else
                {
                    (indices[kept], values[kept++]) = (indices[at], values[at]);
                }
            }
        }

        return kept;
    }
}
