using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.Streaming;

/// <summary>
/// Any p, exactly, from the lower triangle of A' A. It is stored row by row, so it can grow with the width.
/// </summary>
internal sealed class GramEstimator(double p) : LinearEstimator
{
    // Eigenvalues below this share of the largest, for each column, are rounding error. A small p would magnify them.
    private const double Rounding = 4e-16;

    // A histogram holds several dozen triangles, and each costs a factorization to compare.
    public override long Backlog(int width) => BacklogFor(4.0 * Start(width));

    public override double[] Summarize(CsrMatrix rows)
    {
        double[] triangle = Zeros(Start(rows.Columns));
        if (4 * rows.Stored > (long)rows.Rows * rows.Columns)
        {
            DenseMatrix dense = rows.ToDense();
            DenseMatrix gram = dense.TransposeTimes(dense, Job.Serial);
            for (int i = 0; i < gram.Rows; i++)
            {
                gram.Row(i)[..(i + 1)].CopyTo(triangle.AsSpan((int)Start(i)));
            }
        }
        else
        {
            for (int row = 0; row < rows.Rows; row++)
            {
                AddOuterProduct(rows.RowIndices(row), rows.RowValues(row), triangle);
            }
        }

        return triangle;
    }

    public override Estimate Measure(double[] summary)
    {
        (double[] triangle, double scale) = Normalized(summary);
        if (scale == 0)
        {
            return default;
        }

        DenseMatrix gram = Unpack(triangle);
        return new(Math.Sqrt(scale) * (p is 4 or 6 or 8 ? FromProducts(gram) : FromEigenvalues(gram)), 0);
    }

    // A A' has the same nonzero eigenvalues as A' A, and is the smaller for few long rows.
    public override Estimate Measure(CsrMatrix rows)
    {
        rows = rows.Columns <= rows.Rows ? rows : WithoutEmptyColumns(rows);
        return Measure(Summarize(rows.Columns <= rows.Rows ? rows : rows.Transposed(Job.Serial).ToCsr()));
    }

    private static long Start(int row) => row * (row + 1L) / 2;

    private static void AddOuterProduct(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double[] triangle)
    {
        for (int s = 0; s < columns.Length; s++)
        {
            for (int t = 0; t <= s; t++)
            {
                triangle[Start(Math.Max(columns[s], columns[t])) + Math.Min(columns[s], columns[t])] +=
                    values[s] * values[t];
            }
        }
    }

    private static DenseMatrix Unpack(double[] triangle)
    {
        int width = (int)Math.Sqrt(2.0 * triangle.Length);
        var gram = DenseMatrix.Uninitialized(width, width);
        Span<double> entries = gram.Values;
        for (int i = 0, next = 0; i < width; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                entries[(i * width) + j] = entries[(j * width) + i] = triangle[next++];
            }
        }

        return gram;
    }

    /// <summary>
    /// The trace of G^(p/2) is an inner product of G or G² with G or G², which is far cheaper than eigenvalues.
    /// </summary>
    private double FromProducts(DenseMatrix gram)
    {
        DenseMatrix left = p == 4 ? gram : gram.Times(gram, Job.Serial);
        return Math.Pow(TensorPrimitives.Dot<double>(left.Values, (p == 8 ? left : gram).Values), 1 / p);
    }

    private double FromEigenvalues(DenseMatrix gram)
    {
        double[] values = gram.Eigen(Job.Serial).Values;
        double sum = values.Select(value => value / values[0]).Where(share => share > Rounding * values.Length)
            .Sum(share => Math.Pow(share, p / 2));
        return Math.Sqrt(values[0]) * Math.Pow(sum, 1 / p);
    }
}
