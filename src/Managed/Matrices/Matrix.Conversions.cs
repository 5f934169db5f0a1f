using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sublinear.Interop;

namespace Sublinear.Matrices;

public abstract partial class Matrix
{
    /// <summary>The matrix in dense form: itself if it is dense, and otherwise a copy.</summary>
    /// <exception cref="InsufficientMemoryException">The copy would not fit in memory.</exception>
    public abstract DenseMatrix ToDense();

    /// <summary>The matrix in CSR form: itself if it is CSR, and otherwise a copy.</summary>
    /// <exception cref="InsufficientMemoryException">The copy would not fit in memory.</exception>
    public abstract CsrMatrix ToCsr();

    /// <summary>Lists the entries that are not zero, row after row and in no stated order within a row.</summary>
    /// <remarks>A dense or dynamic matrix is first copied to CSR form, so later updates do not show.</remarks>
    /// <exception cref="InsufficientMemoryException">That copy would not fit in memory.</exception>
    public IEnumerable<(int Row, int Column, double Value)> ToTriplets()
    {
        return List(ToCsr());

        static IEnumerable<(int, int, double)> List(CsrMatrix a)
        {
            for (int row = 0, at = 0; row < a.Rows; row++)
            {
                for (long end = a.Offsets.Span[row + 1]; at < end; at++)
                {
                    if (a.Values.Span[at] is not 0 and double value)
                    {
                        yield return (row, a.Indices.Span[at], value);
                    }
                }
            }
        }
    }

    /// <summary>Copies every entry, zeros too, into a two-dimensional array.</summary>
    /// <typeparam name="T">The precision: <see cref="double"/>, <see cref="float"/> or <see cref="Half"/>.</typeparam>
    /// <exception cref="OverflowException">An entry is too large for the precision.</exception>
    /// <exception cref="InsufficientMemoryException">The copy would not fit in memory.</exception>
    public T[,] ToRectangularArray<T>()
        where T : IFloatingPointIeee754<T>
    {
        DenseMatrix dense = DenseThatFits<T>();
        var copy = new T[dense.Rows, dense.Columns];
        ref T first = ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(copy));
        TensorPrimitives.ConvertSaturating(dense.Packed.Span, MemoryMarshal.CreateSpan(ref first, copy.Length));
        return copy;
    }

    /// <summary>Copies every entry, zeros too, into an array of rows.</summary>
    /// <inheritdoc cref="ToRectangularArray" path="/*[not(self::summary)]"/>
    public T[][] ToJaggedArray<T>()
        where T : IFloatingPointIeee754<T>
    {
        DenseMatrix dense = DenseThatFits<T>();
        return [.. Enumerable.Range(0, dense.Rows).Select(row => Narrow<T>(dense.Row(row)))];
    }

    /// <summary>Copies every entry, zeros too, column after column.</summary>
    /// <inheritdoc cref="ToRectangularArray" path="/*[not(self::summary)]"/>
    public T[] ToColumnMajor<T>()
        where T : IFloatingPointIeee754<T> => Narrow<T>(DenseThatFits<T>().Transposed().Values);

    /// <summary>Copies every entry, zeros too, into a tensor of two dimensions.</summary>
    /// <inheritdoc cref="ToRectangularArray" path="/*[not(self::summary)]"/>
    public Tensor<T> ToTensor<T>()
        where T : IFloatingPointIeee754<T>
    {
        DenseMatrix dense = DenseThatFits<T>();
        return Tensor.Create(Narrow<T>(dense.Packed.Span), [dense.Rows, dense.Columns]);
    }

    private protected static Memory<double> Widen<T>(ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        Memory<double> wide = Buffers.Allocate<double>(values.Length);
        TensorPrimitives.ConvertSaturating(values, wide.Span);
        return wide;
    }

    private protected static int IndexOfNonFinite(ReadOnlySpan<double> values) =>
        values.IsEmpty || TensorPrimitives.IsFiniteAll(values) ? -1 : TensorPrimitives.IndexOfMaxMagnitude(values);

    internal static ArgumentException NotFinite(int row, int column, double value, string argument) => new(
        FormattableString.Invariant(
            $"Entry ({row}, {column}) is {value}; entries must be finite. Fill it in, or leave out its row."),
        argument);

    private static T[] Narrow<T>(ReadOnlySpan<double> values)
        where T : IFloatingPointIeee754<T>
    {
        var narrow = new T[values.Length];
        TensorPrimitives.ConvertSaturating<double, T>(values, narrow);
        return narrow;
    }

    /// <summary>The dense form, if a copy fits in memory and each entry fits the precision.</summary>
    private DenseMatrix DenseThatFits<T>()
        where T : IFloatingPointIeee754<T>
    {
        DenseMatrix dense = ToDense();
        Buffers.RequireArray<T>(dense.Stored);
        ReadOnlySpan<double> values = dense.Packed.Span;
        int at = TensorPrimitives.IndexOfMaxMagnitude(values);
        if (at >= 0 && double.IsFinite(values[at]) && !T.IsFinite(T.CreateTruncating(values[at])))
        {
            (int row, int column) = Math.DivRem(at, dense.Columns);
            throw new OverflowException(FormattableString.Invariant(
                $"Entry ({row}, {column}) is {values[at]:G3}, too large for {typeof(T).Name}; ask for Double."));
        }

        return dense;
    }
}
