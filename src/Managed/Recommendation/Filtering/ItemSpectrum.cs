using System.Numerics.Tensors;
using Sublinear.Interop;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Recommendation.Filtering;

/// <summary>The low-rank part of a filter: the first eigenvalues of G = N' N, and a row of V for each item.</summary>
internal sealed class ItemSpectrum(double[] eigenvalues, ReadOnlyMemory<float> vectors)
{
    // Of each eigenvalue. Recommendations do not gain from more digits.
    private const double Tolerance = 0.05;

    private const double Rounding = 1e-12;
    private const float NearlyZero = 1e-6f;
    private const float ShortestShare = 0.25f;

    public double[] Eigenvalues => eigenvalues;

    public int Rank => eigenvalues.Length;

    public static ItemSpectrum Of(Interactions interactions, int rank, Job job)
    {
        using BufferPool pool = new();
        Spectrum svd = SvdSolution.Iterate(
            Operand.Of(interactions.Normalized, job), rank, null, Tolerance, job.Borrowing(pool)).Spectrum;
        return Of(Array.ConvertAll(svd.Values, value => value * value), svd.Vectors);
    }

    /// <summary>
    /// The spectrum of ratings that differ little from this one's, by one step of subspace iteration.
    /// </summary>
    /// <param name="interactions">The ratings.</param>
    /// <param name="places">For each of their items, its number here, or any greater one if it is new.</param>
    /// <param name="job">The job.</param>
    public ItemSpectrum Follow(Interactions interactions, int[] places, Job job)
    {
        var last = DenseMatrix.Zeros(places.Length, Rank);
        foreach (int item in Enumerable.Range(0, places.Length).Where(item => places[item] < vectors.Length / Rank))
        {
            TensorPrimitives.ConvertTruncating<float, double>(Row(places[item]), last.WritableRow(item));
        }

        // G V is nearly V times the eigenvalues, so those are its singular values.
        DenseSvd svd = interactions.Normalized.GramTimes(last, job).TallSvd(Rank, job);
        return Of(Array.ConvertAll(svd.Values, value => value > Rounding * svd.Values[0] ? value : 0), svd.U);
    }

    public static ItemSpectrum FromSnapshot(Snapshot snapshot, int items, int rank)
    {
        double[] values = snapshot.GetNumbers("eigenvalues", rank).ToArray();
        Snapshot.Require(values.All(value => value is >= 0 and < 1e18), "an eigenvalue is out of range");
        return new(values, snapshot.GetSingles("vectors", (long)items * rank, least: -2, most: 2));
    }

    public ReadOnlySpan<float> Row(int item) => vectors.Span.Slice(item * Rank, Rank);

    /// <summary>The unit of the boost: the last of the first eigenvalues that is not zero.</summary>
    public double Last(int rank) => eigenvalues.Take(rank).LastOrDefault(value => value > 0);

    /// <summary>H: the weight of each vector. One of eigenvalue zero is arbitrary, and gets none.</summary>
    public float[] Gains(FilterParameters p)
    {
        double boost = p.Boost * Last(Rank);
        return [.. eigenvalues.Select((value, j) =>
            value > 0 ? (float)((boost - (p.Damping * value)) * (j < Rank / 2 ? 1 : 1 - p.Taper)) : 0)];
    }

    /// <summary>
    /// log L, for the first vectors. A row that is nearly zero says nothing, and counts as merely short.
    /// </summary>
    public float[] LogLengths(int rank)
    {
        float[] lengths = new float[vectors.Length / Rank];
        for (int item = 0; item < lengths.Length; item++)
        {
            lengths[item] = TensorPrimitives.Norm(Row(item)[..rank]);
        }

        float[] sorted = [.. lengths.Where(length => length > NearlyZero).DefaultIfEmpty(1).Order()];
        float median = sorted[sorted.Length / 2];
        return Array.ConvertAll(lengths, length => MathF.Log(Math.Max(length / median, ShortestShare)));
    }

    public ItemSpectrum Take(int rank)
    {
        if (rank == Rank)
        {
            return this;
        }

        int items = vectors.Length / Rank;
        Memory<float> first = Buffers.Allocate<float>((long)items * rank);
        for (int item = 0; item < items; item++)
        {
            Row(item)[..rank].CopyTo(first.Span[(item * rank)..]);
        }

        return new(eigenvalues[..rank], first);
    }

    public void AddTo(Snapshot snapshot) =>
        snapshot.AddNumbers("eigenvalues", eigenvalues).AddSingles("vectors", vectors);

    private static ItemSpectrum Of(double[] values, DenseMatrix vectors)
    {
        Memory<float> narrow = Buffers.Allocate<float>(vectors.Stored);
        TensorPrimitives.ConvertTruncating<double, float>(vectors.Values, narrow.Span);
        return new(values, narrow);
    }
}
