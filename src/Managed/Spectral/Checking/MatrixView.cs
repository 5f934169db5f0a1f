using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>What a decomposition is checked on: a scaled submatrix that it has not seen, or the whole matrix.</summary>
/// <param name="Rows">Its rows.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Entries">Its entries.</param>
/// <param name="Contrast">Its decompositions.</param>
internal sealed record MatrixView(
    OuterProductSample Rows, OuterProductSample Columns, ILinearOperator Entries, Contrast Contrast)
{
    // The submatrix has a sampling error of its own, which adds to what it finds. At this size it adds a fifth.
    private const double SidePerLine = 2.5;
    private const int ShortestSide = 192;
    private const int LongestSide = 4096;

    /// <summary>How many of the input's entries a product reads: none if the view is a copy.</summary>
    public long EntriesPerProduct { get; init; }

    /// <summary>The side of the submatrix that checks bases of this many lines.</summary>
    public static int SideFor(int lines) => (int)Math.Clamp(SidePerLine * lines, ShortestSide, LongestSide);

    /// <summary>
    /// Draws rows by weight and then columns from those rows, so that it finds what the model's own rows never touched.
    /// Half of one side is drawn from a vector, if one is given.
    /// </summary>
    public static MatrixView Fresh(Decomposition model, Side side, ISampleQueryVector? vector, Job job)
    {
        job.Report("Checking", 0);
        ISampleQueryMatrix a = model.Source!;
        int count = Math.Max(SideFor(model.Right.Rows.Sample.Count), 2 * model.Values.Length);
        OuterProductSample rows = Draw(Side.Left, new RowNormsView(a));
        OuterProductSample columns = Draw(Side.Right, ColumnGuide(a, rows, side == Side.Left ? vector : null, job));
        DenseMatrix block = new SampledRows(a, rows).Columns(columns.Indices, job).ScaleColumns(columns.Scales);
        return new(
            rows, columns, block,
            Contrast.Of(block, model.Left.At(rows, job), model.Right.At(columns, job), model.AskedRank, job));

        OuterProductSample Draw(Side drawn, ISampleQueryVector guide) => OuterProductSample.Distinct(
            drawn == side && vector is not null ? VectorCombination.Blend(guide, vector) : guide, count, job);
    }

    /// <summary>All of a matrix, with the triplets that passes found.</summary>
    public static MatrixView Whole(ILinearOperator a, DenseSvd svd) =>
        new(OuterProductSample.All(a.Rows), OuterProductSample.All(a.Columns), a, new(svd, svd));

    /// <summary>A vector at the rows or at the columns, scaled as they are.</summary>
    public DenseMatrix Restrict(ISampleQueryVector vector, Side side, Job job) =>
        (side == Side.Left ? Rows : Columns).Read(vector, job);

    /// <summary>‖r‖ and ‖A' r‖, for the part r of a vector that is outside the leading left singular vectors.</summary>
    public (double Length, double Image) Beyond(DenseMatrix restricted, Job job)
    {
        (DenseMatrix u, double[] values, _) = Contrast.Best;
        DenseMatrix rest = u.Times(u.TransposeTimes(restricted, job), job).Scale(-1).Add(restricted);
        double squared = Entries.TransposeTimes(rest, job).SquaredColumns()[0];
        if (Entries is Matrix block && !Rows.IsCertain)
        {
            // A sum over sampled rows has the variance of its terms added to its square.
            double[] all = Norms.SquaredRows(block, job), held = Norms.SquaredRows(u.Copy().ScaleColumns(values), job);
            squared -= Rows.MissChances()
                .Select((miss, t) => miss * rest[t, 0] * rest[t, 0] * (all[t] - held[t])).Sum();
        }

        return (rest.Length(), Math.Sqrt(Math.Max(0, squared)));
    }

    /// <summary>
    /// The rows, rescaled to propose columns in three equal parts: by their weights, equally however light they are,
    /// and by the squares of a vector's entries.
    /// </summary>
    private static SampledRows ColumnGuide(
        ISampleQueryMatrix a, OuterProductSample rows, ISampleQueryVector? vector, Job job)
    {
        double[] weights = Array.ConvertAll(rows.Indices, a.RowWeight);
        double[] byWeight = Shares([.. weights.Zip(rows.Scales, (weight, scale) => weight * scale * scale)]);
        double[] byVector =
            vector is null ? new double[rows.Count] : Shares(Norms.SquaredRows(rows.Read(vector, job), job));
        return new(a, rows with
        {
            Scales = [.. weights.Select((weight, t) =>
                weight > 0 ? Math.Sqrt(byWeight[t] + (1.0 / rows.Count) + byVector[t]) / Math.Sqrt(weight) : 0)],
        });

        static double[] Shares(double[] parts) =>
            parts.Sum() is > 0 and double total ? Array.ConvertAll(parts, part => part / total) : parts;
    }
}
