using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>
/// Weighted rows that stand in for all of a data set, centred on their own mean; and a few more to check a fit on.
/// </summary>
/// <param name="Indices">Which rows they are.</param>
/// <param name="Scales">The root of how many rows each stands for.</param>
/// <param name="Mean">The estimated mean row.</param>
/// <param name="Centered">The scaled, centred rows X. So X' X estimates the scatter matrix.</param>
/// <param name="CheckIndices">Rows drawn uniformly, and independently of the others.</param>
/// <param name="CheckRows">Their entries.</param>
internal sealed record TrainingSample(
    int[] Indices, double[] Scales, double[] Mean, Operand Centered, int[] CheckIndices, Matrix CheckRows)
{
    public const int DefaultRows = 10_000;

    private const int CheckDraws = 1024;
    private const double Tolerance = 1e-4;

    /// <summary>How many rows the sample stands for.</summary>
    public double Count => TensorPrimitives.SumOfSquares<double>(Scales);

    /// <summary>Whether every row stands only for itself.</summary>
    public bool IsWhole => !Scales.AsSpan().ContainsAnyExcept(1.0);

    /// <summary>
    /// Draws by squared norm, so that no large row is missed; as often uniformly, since the mean needs the small ones
    /// too; and as often from any further guide. There must be <paramref name="labelled"/> rows, if that is given.
    /// </summary>
    public static TrainingSample Draw(
        Matrix data, int? labelled, FitOptions options, ISampleQueryVector? further, Job job)
    {
        job.Report("Sampling", 0);
        int[] indices;
        int[] checkIndices;
        double[] scales;
        Matrix rows;
        Matrix checkRows;
        using (data.Hold())
        {
            int height = data.RowsFor(labelled ?? data.Rows);
            Access.RequireSame(labelled ?? height, height, "The numbers of rows and of labels or targets");
            if (data.Rows == 0 || data.Columns == 0)
            {
                throw new ArgumentException(
                    $"The data is {data.Rows} x {data.Columns}, so there is nothing to fit.", nameof(data));
            }

            ISampleQueryVector[] guides = [RowNorms(data, height, job), new RowNormsView(new IdentityView(height))];
            var blend = VectorCombination.Blend(further is null ? guides : [.. guides, further]);
            var sample = OuterProductSample.Distinct(blend, options.Rows ?? DefaultRows, job);
            (indices, scales) = (Array.ConvertAll(sample.Indices, index => (int)index), sample.Scales);
            checkIndices =
                [.. Enumerable.Repeat(height, CheckDraws).Select(count => (int)job.Random.NextIndex(count))];
            (rows, checkRows) = (data.TakeRows(indices, null, job), data.TakeRows(checkIndices, null, job));
        }

        (double[] mean, Operand centered) = Center(rows, scales, job);
        return new(indices, scales, mean, centered, checkIndices, checkRows);
    }

    /// <summary>The leading singular values and right vectors of X, no more than it has rows or columns.</summary>
    public SvdSolution Factor(int rank, Job job) =>
        SvdSolution.Iterate(Centered, Math.Min(rank, Math.Min(Indices.Length, Mean.Length)), null, Tolerance, job);

    /// <summary>
    /// Estimates the sum of (x - mean) y' over all rows, from y at the sampled ones. It scales y in place.
    /// </summary>
    public DenseMatrix Correlate(DenseMatrix y, Job job) => Centered.Operator.TransposeTimes(y.ScaleRows(Scales), job);

    private static ISampleQueryVector RowNorms(Matrix data, int height, Job job)
    {
        if (height == data.Rows)
        {
            return new RowNormsView(SampleQuery.Of(data));
        }

        using IRowSource source = RowSource.Of(data, job);
        return new StoredVector(Array.ConvertAll(source.AllWeights()[..height], Math.Sqrt));
    }

    // Centering first takes out any means that would cancel digits; what it leaves is then weighted.
    private static (double[] Mean, Operand Centered) Center(Matrix rows, double[] scales, Job job)
    {
        var centering = Centering.Of(rows, job);
        Matrix scaled = centering.Stored.TakeRows([.. Enumerable.Range(0, scales.Length)], scales, job);
        double[] shift = scaled.TransposeTimes(DenseMatrix.OfColumn(scales), job)
            .Scale(1 / TensorPrimitives.SumOfSquares<double>(scales)).ToArray();
        double[] mean = [.. shift.Select((value, j) => centering.Mean[j] + (value - centering.Shift[j]))];
        return (mean, Operand.Shifted(scaled, scales, shift, job));
    }
}
