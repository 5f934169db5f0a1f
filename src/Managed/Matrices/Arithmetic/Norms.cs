using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Matrices;

/// <summary>Norms of a matrix, and the check that a job can square its entries.</summary>
internal static class Norms
{
    // Between these, a sum of squares has room for rounding error below it and for sampling weights above it.
    public const double SmallestSquare = 1e-270;
    public const double LargestSquare = 1e290;

    public static double[] SquaredRows(Matrix a, Job job)
    {
        using MatrixHold hold = a.Hold();
        Buffers.RequireArray<double>(a.Rows);
        double[] norms = new double[a.Rows];
        job.ForRanges(
            norms.Length, 4 * a.Stored, (begin, end) => Native.RowsSquaredNorms(hold.View, begin, end, norms).Check());
        return norms;
    }

    /// <summary>The squared row norms, for a job to start from.</summary>
    /// <exception cref="ArgumentException">An entry is not finite, or the matrix needs rescaling.</exception>
    public static double[] CheckedSquaredRows(Matrix a, Job job)
    {
        double[] norms = SquaredRows(a, job);
        RequireWorkable(a, TensorPrimitives.Sum<double>(norms));
        return norms;
    }

    /// <summary>
    /// Throws if a squared Frobenius norm shows an entry that is not finite, or too large or small to square.
    /// </summary>
    public static void RequireWorkable(Matrix a, double squaredNorm)
    {
        if (squaredNorm is >= SmallestSquare and <= LargestSquare || (squaredNorm == 0 && a.Nonzeros == 0))
        {
            return;
        }

        (int row, int column, double value) = Extreme(a.ToCsr());
        throw new ArgumentException(double.IsFinite(value)
            ? FormattableString.Invariant(
                $"The largest entry, {value:G3} at ({row}, {column}), cannot be squared safely; rescale the matrix.")
            : FormattableString.Invariant($"Entry ({row}, {column}) is {value}; entries must be finite."));
    }

    /// <summary>Throws if an entry is not finite.</summary>
    public static void RequireFinite(CsrMatrix a)
    {
        if (a.Stored > 0 && !TensorPrimitives.IsFiniteAll(a.Values.Span))
        {
            RequireWorkable(a, double.NaN);
        }
    }

    public static double Frobenius(Matrix a)
    {
        double squared = TensorPrimitives.Sum<double>(SquaredRows(a, new Job()));
        if (squared is >= SmallestSquare and <= LargestSquare or double.NaN)
        {
            return Math.Sqrt(squared);
        }

        CsrMatrix sparse = a.ToCsr();
        double largest = Math.Abs(Extreme(sparse).Value);
        return largest is 0 or double.PositiveInfinity
            ? largest
            : largest * Math.Sqrt(sparse.Values.ToArray().Sum(value => Math.Pow(value / largest, 2)));
    }

    /// <summary>The first NaN, or else the entry of largest magnitude.</summary>
    private static (int Row, int Column, double Value) Extreme(CsrMatrix a)
    {
        int at = TensorPrimitives.IndexOfMaxMagnitude(a.Values.Span);
        if (at < 0)
        {
            return default;
        }

        int row = 0;
        while (a.Offsets.Span[row + 1] <= at)
        {
            row++;
        }

        return (row, a.Indices.Span[at], a.Values.Span[at]);
    }
}
