using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>Bases for the leading singular vectors of a matrix, from the SVD of a sampled submatrix.</summary>
/// <param name="Left">Combinations of the sampled columns.</param>
/// <param name="Right">Combinations of the sampled rows.</param>
internal sealed record Skeleton(Basis Left, Basis Right)
{
    private const int LinesPerRank = 8;
    private const int FewestLines = 64;
    private const int Growth = 4;
    private const int MostGrownLines = 2048;
    private const int HighestRank = 1 << 16;

    // Only the span matters, so the iteration need not be precise.
    private const double Tolerance = 1e-3;

    /// <summary>How many rows and columns a first sample has.</summary>
    public static int FirstLines(int rank) => Math.Max(FewestLines, LinesPerRank * rank);

    /// <summary>
    /// Finds up to twice as many vectors as the rank: the spare ones catch what noise moves out of the first.
    /// </summary>
    public static Skeleton Of(
        ISampleQueryMatrix a, int rank, SampleQueryOptions options, Job job, int? firstLines = null)
    {
        RequireRank(rank, a.Rows, a.Columns);
        Require.AtLeastRank(options.Rows, rank, nameof(options.Rows));
        Require.AtLeastRank(options.Columns, rank, nameof(options.Columns));

        // A lower rank than was asked for may mean that weak directions lie in rows of their own, so a
        // larger sample is tried.
        int lines = options.Rows ?? firstLines ?? FirstLines(rank);
        Skeleton best = Draw(a, rank, lines, options.Columns ?? lines, job);
        long most = options.Rows ?? Math.Min(MostGrownLines, Math.Max(a.Rows, a.Columns));
        while (best.Right.Width < rank && lines < most)
        {
            lines = (int)Math.Min(Growth * lines, most);
            Skeleton larger = Draw(a, rank, lines, options.Columns ?? lines, job);
            if (larger.Right.Width <= best.Right.Width)
            {
                break;
            }

            best = larger;
        }

        return best;
    }

    /// <summary>
    /// One basis for both sides of a symmetric matrix. The row weights can guide it, and they cost least.
    /// </summary>
    public Skeleton Symmetric()
    {
        Basis both = Right with { Guide = Left.Guide };
        return new(both, both);
    }

    public static void RequireRank(int rank, long rows, long columns) =>
        RequireRange.Rank(rank, rows, columns, HighestRank);

    /// <summary>Throws unless a sampled principal submatrix is symmetric, up to single-precision rounding.</summary>
    public static void RequireSymmetric(ISampleQueryMatrix a, string name, Job job)
    {
        Access.RequireSame(a.Columns, a.Rows, "The numbers of rows and columns");
        SampledRows rows = new(a, OuterProductSample.Distinct(new RowNormsView(a), FewestLines / 2, job));
        long[] indices =
            [.. rows.Sample.Indices.Union(OuterProductSample.Distinct(rows, FewestLines / 2, job).Indices)];
        DenseMatrix block = a.Submatrix(indices, indices, job);
        if (block.Transposed(job).Add(block, -1).FrobeniusNorm > 1e-6 * block.FrobeniusNorm)
        {
            throw new ArgumentException($"{name} is not symmetric, or not Hermitian if it is complex.");
        }
    }

    private static Skeleton Draw(ISampleQueryMatrix a, int rank, int rowCount, int columnCount, Job job)
    {
        job.Report("Sampling", 0);
        RowNormsView rowNorms = new(a);
        SampledRows rows = new(a, OuterProductSample.Distinct(rowNorms, rowCount, job));
        SampledRows columns = new(new TransposeView(a), OuterProductSample.Distinct(rows, columnCount, job));
        DenseMatrix small = rows.Columns(columns.Sample.Indices, job).ScaleColumns(columns.Sample.Scales);

        // With small = U S V', the right basis is R' U / S and the left one is C V / S.
        Spectrum right = Leading(small, Math.Min(2 * rank, Math.Min(small.Rows, small.Columns)), job);
        double[] inverses = Array.ConvertAll(right.Values, value => 1 / value);
        DenseMatrix overColumns = right.Vectors.ScaleColumns(inverses);
        DenseMatrix overRows = small.Times(overColumns, job).ScaleColumns(inverses);
        return new(new(columns, overColumns, rowNorms), new(rows, overRows, rows));
    }

    private static Spectrum Leading(DenseMatrix small, int count, Job job)
    {
        if (count == 0)
        {
            return new([], DenseMatrix.Zeros(small.Columns, 0));
        }

        Spectrum found = SvdSolution.Iterate(Operand.Of(small, job), count, null, Tolerance, job).Spectrum;
        return found.Take(Core.Significant(found.Values, count));
    }
}
