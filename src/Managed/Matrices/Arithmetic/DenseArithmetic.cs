using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>Entrywise work on dense matrices. Those that change their matrix return it, so that steps chain.</summary>
internal static class DenseArithmetic
{
    public static DenseMatrix Copy(this DenseMatrix a)
    {
        var copy = DenseMatrix.Uninitialized(a.Rows, a.Columns);
        a.CopyTo(copy);
        return copy;
    }

    public static void CopyTo(this DenseMatrix a, DenseMatrix destination) =>
        ForEachRun(a, destination, static (from, to) => from.CopyTo(to));

    public static DenseMatrix Clear(this DenseMatrix a) => ForEachRun(a, a, static (_, to) => to.Clear());

    /// <summary>a *= factor.</summary>
    public static DenseMatrix Scale(this DenseMatrix a, double factor) =>
        ForEachRun(a, a, (from, to) => TensorPrimitives.Multiply(from, factor, to));

    /// <summary>a += factor b.</summary>
    public static DenseMatrix Add(this DenseMatrix a, DenseMatrix b, double factor = 1) =>
        ForEachRun(b, a, (from, to) => TensorPrimitives.MultiplyAdd(from, factor, to, to));

    /// <summary>a += amount I.</summary>
    public static DenseMatrix AddToDiagonal(this DenseMatrix a, double amount)
    {
        for (int i = 0; i < a.Rows; i++)
        {
            a.WritableRow(i)[i] += amount;
        }

        return a;
    }

    /// <summary>Divides a packed matrix, exactly, by a power of two near its largest entry, and returns that.</summary>
    public static double Normalize(this DenseMatrix a)
    {
        double largest = a.Stored == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(a.Values));
        double unit = largest == 0 ? 1 : Math.ScaleB(1, Math.Max(Math.ILogB(largest), -1000));
        a.Scale(1 / unit);
        return unit;
    }

    /// <summary>a = a diag(factors).</summary>
    public static DenseMatrix ScaleColumns(this DenseMatrix a, ReadOnlySpan<double> factors)
    {
        for (int i = 0; i < a.Rows; i++)
        {
            TensorPrimitives.Multiply(a.Row(i), factors, a.WritableRow(i));
        }

        return a;
    }

    /// <summary>a = diag(factors) a.</summary>
    public static DenseMatrix ScaleRows(this DenseMatrix a, ReadOnlySpan<double> factors)
    {
        for (int i = 0; i < a.Rows; i++)
        {
            TensorPrimitives.Multiply(a.Row(i), factors[i], a.WritableRow(i));
        }

        return a;
    }

    /// <summary>Adds a multiple of one row to every row.</summary>
    public static DenseMatrix AddToRows(this DenseMatrix a, ReadOnlySpan<double> row, double factor)
    {
        for (int i = 0; i < a.Rows; i++)
        {
            TensorPrimitives.MultiplyAdd(row, factor, a.Row(i), a.WritableRow(i));
        }

        return a;
    }

    /// <summary>
    /// The matrix cut, or extended with zeros, to this many rows. It is a copy only if it is extended.
    /// </summary>
    public static DenseMatrix WithRows(this DenseMatrix a, int rows)
    {
        if (rows <= a.Rows)
        {
            return a.Slice(..rows, ..);
        }

        var extended = DenseMatrix.Zeros(rows, a.Columns);
        a.CopyTo(extended.Slice(..a.Rows, ..));
        return extended;
    }

    /// <summary>The matrix of so many rows whose row <c>places[t]</c> is row t of a. The others are zero.</summary>
    public static DenseMatrix SpreadRows(this DenseMatrix a, int[] places, int rows)
    {
        // A new array is zero without being written, so the pages of the other rows take no memory.
        Buffers.RequireArray<double>((long)rows * a.Columns);
        DenseMatrix spread = new(rows, a.Columns, new double[rows * a.Columns]);
        for (int t = 0; t < places.Length; t++)
        {
            a.Row(t).CopyTo(spread.WritableRow(places[t]));
        }

        return spread;
    }

    /// <summary>A copy of a, with the columns of b after its own.</summary>
    public static DenseMatrix Beside(this DenseMatrix a, DenseMatrix b)
    {
        var both = DenseMatrix.Uninitialized(a.Rows, a.Columns + b.Columns);
        a.CopyTo(both.Slice(.., ..a.Columns));
        b.CopyTo(both.Slice(.., a.Columns..));
        return both;
    }

    /// <summary>a += b c.</summary>
    public static DenseMatrix AddProduct(this DenseMatrix a, Matrix b, DenseMatrix c, Job job)
    {
        Products.Multiply(b, c, a, job, accumulate: true);
        return a;
    }

    /// <summary>destination = a b, a band of rows at a time, so that the destination may be a or part of it.</summary>
    public static void MultiplyTo(this DenseMatrix a, DenseMatrix b, DenseMatrix destination, Job job)
    {
        const int Band = 192;
        job.ForRanges(((a.Rows - 1) / Band) + 1, a.Rows * b.Stored / 8, (begin, end) =>
        {
            using Scratch scratch = new();
            DenseMatrix room = scratch.Rent(Band, b.Columns);
            for (int band = begin; band < end; band++)
            {
                Range rows = (band * Band)..(int)Math.Min(a.Rows, (band + 1L) * Band);
                DenseMatrix part = a.Slice(rows, ..), product = room.Slice(..part.Rows, ..);
                Products.Multiply(part, b, product, Job.Serial);
                product.CopyTo(destination.Slice(rows, ..));
            }
        });
    }

    public static double[] Diagonal(this DenseMatrix a) =>
        [.. Enumerable.Range(0, Math.Min(a.Rows, a.Columns)).Select(i => a[i, i])];

    /// <summary>Works in bands of rows, so that each cache line of the destination is written whole.</summary>
    public static void TransposeTo(this DenseMatrix a, DenseMatrix destination, Job job)
    {
        const int Band = 16;
        int height = a.Rows;
        job.ForRanges((height + Band - 1) / Band, 8 * a.Stored, (begin, end) =>
        {
            Span<double> target = destination.Values;
            for (int i = begin * Band; i < Math.Min((long)end * Band, height); i += Band)
            {
                for (int left = 0; left < a.Columns; left += 16 * Band)
                {
                    for (int row = i; row < Math.Min(i + Band, height); row++)
                    {
                        ReadOnlySpan<double> source = a.Row(row);
                        for (int j = left; j < Math.Min(left + (16 * Band), source.Length); j++)
                        {
                            target[(j * height) + row] = source[j];
                        }
                    }
                }
            }
        });
    }

    private static DenseMatrix ForEachRun(
        DenseMatrix from, DenseMatrix to, Action<ReadOnlySpan<double>, Span<double>> action)
    {
        if (from.Rows != to.Rows || from.Columns != to.Columns)
        {
            throw new ArgumentException(
                $"A {from.Rows} x {from.Columns} matrix does not fit a {to.Rows} x {to.Columns} one.");
        }

        if (from.Stored == 0)
        {
            return to;
        }

        if (from.IsPacked && to.IsPacked)
        {
            action(from.Values, to.Values);
            return to;
        }

        Span<double> source = from.Strided(out int sourceStride), target = to.Strided(out int targetStride);
        for (int i = 0, width = from.Columns; i < from.Rows; i++)
        {
            action(source.Slice(i * sourceStride, width), target.Slice(i * targetStride, width));
        }

        return to;
    }
}
