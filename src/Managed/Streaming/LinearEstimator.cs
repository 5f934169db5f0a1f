using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.Streaming;

/// <summary>
/// Estimates a Schatten norm of rows A from a summary that is linear in A' A. So the summaries of two runs of rows add
/// up to that of both. A shorter summary stands for one that ends in zeros.
/// </summary>
internal abstract class LinearEstimator
{
    /// <summary>How many rows and entries are worth summarizing at once, at the least.</summary>
    protected const long SmallestBatch = 1 << 16;

    /// <summary>
    /// The <see cref="RowQueue.Size"/> up to which rows of this width are better kept than summarized.
    /// </summary>
    public abstract long Backlog(int width);

    public abstract double[] Summarize(CsrMatrix rows);

    /// <summary>The norm, with the standard error that a random summary gives it.</summary>
    public abstract Estimate Measure(double[] summary);

    /// <summary>The norm of rows that are at hand, for which there may be a better way than a summary.</summary>
    public virtual Estimate Measure(CsrMatrix rows) => Measure(Summarize(rows));

    public double Norm(double[] summary) => Measure(summary).Value;

    /// <summary>a + factor b, as a new summary.</summary>
    public static double[] Sum(double[] a, double[] b, double factor = 1)
    {
        double[] sum = Zeros(Math.Max(a.Length, b.Length));
        a.CopyTo(sum, 0);
        TensorPrimitives.MultiplyAdd(b, factor, sum.AsSpan(0, b.Length), sum);
        return sum;
    }

    /// <summary>
    /// The share of a in the inner product of a + b with a third summary, or in their own lengths if that is zero
    /// or out of range. Null if both are zero.
    /// </summary>
    public static double? Share(double[] a, double[] b, double[] along)
    {
        double share = ShareOf(Dot(a, along), Dot(b, along));
        share = double.IsNaN(share)
            ? ShareOf(TensorPrimitives.SumOfMagnitudes<double>(a), TensorPrimitives.SumOfMagnitudes<double>(b))
            : share;
        return double.IsNaN(share) ? null : share;

        static double ShareOf(double x, double y) => double.IsFinite(x + y) ? x / (x + y) : double.NaN;

        static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
            x.Length > y.Length ? Dot(y, x) : Math.Abs(TensorPrimitives.Dot(x, y[..x.Length]));
    }

    /// <summary>The backlog for summaries of a size. Half of it must outweigh the first few that follow it.</summary>
    protected static long BacklogFor(double numbers) =>
        (long)Math.Clamp(16 * numbers, SmallestBatch, long.MaxValue / 4);

    protected static double[] Zeros(long length)
    {
        Buffers.RequireArray<double>(length);
        return new double[length];
    }

    /// <summary>
    /// A copy whose largest magnitude is 1, so that its powers stay in range, and what it was divided by.
    /// </summary>
    protected static (double[] Values, double Scale) Normalized(ReadOnlySpan<double> values)
    {
        double scale = values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));
        double[] scaled = Zeros(values.Length);
        TensorPrimitives.Divide(values, scale == 0 ? 1 : scale, scaled);
        return (scaled, scale);
    }

    /// <summary>The rows without their empty columns, which have no part in any singular value.</summary>
    protected static CsrMatrix WithoutEmptyColumns(CsrMatrix rows)
    {
        Dictionary<int, int> places = [];
        int[] columns = rows.Indices.ToArray();
        foreach (ref int column in columns.AsSpan())
        {
            column = places.TryAdd(column, places.Count) ? places.Count - 1 : places[column];
        }

        return CsrMatrix.Trusted(places.Count, rows.Offsets, columns, rows.Values);
    }
}
