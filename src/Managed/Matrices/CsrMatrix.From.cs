using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sublinear.Matrices;

public sealed partial class CsrMatrix
{
    /// <summary>As the constructor, for single-precision values, which are copied.</summary>
    /// <exception cref="ArgumentException">The arrays do not describe a matrix of this shape.</exception>
    public static CsrMatrix From(
        int rows, int columns, ReadOnlyMemory<long> offsets, ReadOnlyMemory<int> indices, ReadOnlySpan<float> values) =>
        new(rows, columns, offsets, indices, Widen(values));

    /// <summary>As the constructor, for 32-bit offsets and single-precision values, which are copied.</summary>
    /// <exception cref="ArgumentException">The arrays do not describe a matrix of this shape.</exception>
    [OverloadResolutionPriority(-1)]
    public static CsrMatrix From(
        int rows, int columns, ReadOnlyMemory<int> offsets, ReadOnlyMemory<int> indices, ReadOnlySpan<float> values) =>
        new(rows, columns, offsets, indices, Widen(values));

    /// <summary>Builds a matrix from its entries, given in any order. Entries in one place add up.</summary>
    /// <remarks>It sorts each row, and its memory grows with the entries and rows but not with the columns.</remarks>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="rowIndices">Each entry's row, from 0.</param>
    /// <param name="columnIndices">Each entry's column, from 0.</param>
    /// <param name="values">Each entry's value, of any real type.</param>
    /// <exception cref="ArgumentException">
    /// The spans differ in length, or an entry is outside the matrix or is not finite.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The matrix would not fit in memory.</exception>
    public static CsrMatrix FromTriplets<T>(
        int rows, int columns, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        if (rowIndices.Length != values.Length || columnIndices.Length != values.Length)
        {
            throw new ArgumentException(
                $"There are {rowIndices.Length} row indices, {columnIndices.Length} column indices and "
                + $"{values.Length} values; each entry needs one of each.",
                rowIndices.Length != values.Length ? nameof(rowIndices) : nameof(columnIndices));
        }

        Triplets.RequireInside(rowIndices, rows, "row", nameof(rowIndices));
        Triplets.RequireInside(columnIndices, columns, "column", nameof(columnIndices));
        return Finite(Triplets.ToCsr(rows, columns, rowIndices, columnIndices, values), nameof(values));
    }

    /// <summary>Builds a matrix from its entries, read once in any order. Entries in one place add up.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="entries">Each entry's row and column, from 0, and its value, of any real type.</param>
    /// <exception cref="ArgumentException">An entry is outside the matrix or is not finite.</exception>
    /// <exception cref="InsufficientMemoryException">The matrix would not fit in memory.</exception>
    public static CsrMatrix FromTriplets<T>(int rows, int columns, IEnumerable<(int Row, int Column, T Value)> entries)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(entries);
        (List<int> rowList, List<int> columnList, List<T> values) = ([], [], []);
        foreach ((int row, int column, T value) in entries)
        {
            rowList.Add(row);
            columnList.Add(column);
            values.Add(value);
        }

        Span<int> rowIndices = CollectionsMarshal.AsSpan(rowList);
        Span<int> columnIndices = CollectionsMarshal.AsSpan(columnList);
        Triplets.RequireInside(rowIndices, rows, "row", nameof(entries));
        Triplets.RequireInside(columnIndices, columns, "column", nameof(entries));
        return Finite(
            Triplets.ToCsr(rows, columns, rowIndices, columnIndices, CollectionsMarshal.AsSpan(values)),
            nameof(entries));
    }

    /// <summary>As the other overload for a sequence. It lets a literal list mix whole numbers and fractions.</summary>
    /// <inheritdoc cref="FromTriplets{T}(int, int, IEnumerable{ValueTuple{int, int, T}})"/>
    public static CsrMatrix FromTriplets(
        int rows, int columns, IEnumerable<(int Row, int Column, double Value)> entries) =>
        FromTriplets<double>(rows, columns, entries);

    private static CsrMatrix Finite(CsrMatrix built, string argument)
    {
        if (IndexOfNonFinite(built.Values.Span) < 0)
        {
            return built;
        }

        (int row, int column, double value) = built.ToTriplets().First(entry => !double.IsFinite(entry.Value));
        throw NotFinite(row, column, value, argument);
    }
}
