using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>The truth for the jobs on sample-and-query access, by an iteration that none of them uses.</summary>
internal static class LeadingTriplets
{
    private const int Width = 48;

    /// <summary>By subspace iteration.</summary>
    public static DenseSvd Of(Matrix a, int rank, int steps = 50)
    {
        Job job = new();
        DenseMatrix v = DenseMatrix.Noise(a.Columns, Math.Min(Width, Math.Min(a.Rows, a.Columns)), job.Random);
        for (int step = 0; step < steps; step++)
        {
            v = a.GramTimes(v, job).Orthonormalize(job).Q;
        }

        DenseSvd image = a.Times(v, job).TallSvd(rank, job);
        return image with { V = v.Times(image.V, job) };
    }

    /// <summary>The time of the library's truncated SVD.</summary>
    public static double Seconds(Matrix a, int rank) => Measure.Best(() => Svd.Truncated(a, rank), runs: 2).Seconds;

    /// <summary>All entries of a vector, as one column.</summary>
    public static DenseMatrix ReadAll(this ISampleQueryVector vector) =>
        DenseMatrix.OfColumn(vector.Entries(Access.Upto(vector.Length), weigh: false, new Job()).Values);

    /// <summary>The relative distance of left right' from the triplets' matrix, in the Frobenius norm.</summary>
    public static double ErrorOf(this DenseSvd exact, DenseMatrix left, DenseMatrix right)
    {
        Job job = new();
        DenseMatrix l = left.Beside(exact.U.Copy().ScaleColumns(exact.Values).Scale(-1)), r = right.Beside(exact.V);
        double squared = l.TransposeTimes(l, job).Dot(r.TransposeTimes(r, job));
        return Math.Sqrt(Math.Max(0, squared) / exact.Values.Sum(value => value * value));
    }

    /// <summary>The same for a decomposition, or the error of its worst value if that is larger.</summary>
    public static double ErrorOf(
        this DenseSvd exact, double[] values, Func<int, ISampleQueryVector> left, Func<int, ISampleQueryVector> right)
    {
        DenseMatrix Columns(Func<int, ISampleQueryVector> vector) =>
            values.Select((_, k) => vector(k).ReadAll()).Aggregate((all, next) => all.Beside(next));
        return Math.Max(
            exact.ErrorOf(Columns(left).ScaleColumns(values), Columns(right)),
            exact.Values.Select((value, k) => Math.Abs(value - Math.Abs(values.ElementAtOrDefault(k)))).Max()
                / exact.Values[0]);
    }

    public static double ErrorOf(this DenseMatrix exact, DenseMatrix found) =>
        found.Add(exact, -1).Length() / exact.Length();
}
