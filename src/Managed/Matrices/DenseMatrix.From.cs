using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sublinear.Interop;

namespace Sublinear.Matrices;

public sealed partial class DenseMatrix
{
    /// <summary>Copies a two-dimensional array. An entry that is not finite is refused by the first job.</summary>
    public static DenseMatrix From(double[,] values) => Convert(values);

    /// <summary>Copies a two-dimensional array of any real type, such as <c>float[,]</c>.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static DenseMatrix From<T>(T[,] values)
        where T : INumber<T> => Finite(Convert(values), nameof(values));

    /// <summary>Copies an array of rows of any real type, such as <c>double[][]</c> or <c>float[][]</c>.</summary>
    /// <exception cref="ArgumentException">
    /// A row is null or differs in length from the first, or an entry is not finite.
    /// </exception>
    public static DenseMatrix From<T>(T[][] rows)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        int columns = rows is [{ } first, ..] ? first.Length : 0;
        if (Array.FindIndex(rows, row => row?.Length != columns) is >= 0 and int odd)
        {
            throw new ArgumentException(
                rows[odd] is null
                    ? $"Row {odd} is null; each row must be an array."
                    : $"Row {odd} has {rows[odd].Length} values and row 0 has {columns}; all rows need one length.",
                nameof(rows));
        }

        DenseMatrix copy = Uninitialized(rows.Length, columns);
        for (int row = 0; row < rows.Length; row++)
        {
            TensorPrimitives.ConvertSaturating<T, double>(rows[row], copy.WritableRow(row));
        }

        return Finite(copy, nameof(rows));
    }

    /// <summary>Copies a tensor of two dimensions, rows and then columns. It may be a slice or permuted.</summary>
    /// <exception cref="ArgumentException">The tensor has another rank, or an entry is not finite.</exception>
    public static DenseMatrix From<T>(Tensor<T> tensor)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(tensor);
        if (tensor.Lengths is not [<= int.MaxValue and nint rows, <= int.MaxValue and nint columns])
        {
            throw new ArgumentException(
                $"The tensor has the shape [{string.Join(", ", tensor.Lengths.ToArray())}]; a matrix has two "
                + "dimensions, each below 2³¹. Tensor.Reshape can give it that.",
                nameof(tensor));
        }

        Buffers.RequireArray<T>(tensor.FlattenedLength);
        var flat = new T[tensor.FlattenedLength];
        tensor.FlattenTo(flat);
        return Finite(new((int)rows, (int)columns, Widen<T>(flat)), nameof(tensor));
    }

    /// <summary>Copies row-major single-precision values.</summary>
    /// <exception cref="ArgumentException">
    /// There are not <paramref name="rows"/> × <paramref name="columns"/> values.
    /// </exception>
    public static DenseMatrix From(int rows, int columns, ReadOnlySpan<float> values) =>
        new(rows, columns, Widen(values));

    /// <summary>Copies values of any real type that lie column after column, as in Fortran, R and LAPACK.</summary>
    /// <exception cref="ArgumentException">
    /// There are not <paramref name="rows"/> × <paramref name="columns"/> values, or one is not finite.
    /// </exception>
    public static DenseMatrix FromColumnMajor<T>(int rows, int columns, ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        RequireShape(rows, columns, values);
        return Finite(new DenseMatrix(columns, rows, Widen(values)).Transposed(), nameof(values));
    }

    private static DenseMatrix Convert<T>(T[,] values)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(values);
        Buffers.RequireArray<double>(values.LongLength);
        ref T first = ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(values));
        ReadOnlySpan<T> flat = MemoryMarshal.CreateReadOnlySpan(ref first, values.Length);
        return new(values.GetLength(0), values.GetLength(1), Widen(flat));
    }

    private static DenseMatrix Finite(DenseMatrix copy, string argument)
    {
        int at = IndexOfNonFinite(copy.Values);
        return at < 0 ? copy : throw NotFinite(at / copy.Columns, at % copy.Columns, copy.Values[at], argument);
    }
}
