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

    public double[] Eigenvalues => eigenvalues;

    public int Rank => eigenvalues.Length;

    public static ItemSpectrum Of(Interactions interactions, int rank, Job job)
    {
        using BufferPool pool = new();
        Spectrum svd = Factorization.Iterate(
            Operand.Of(interactions.Normalized, job), rank, null, Tolerance, job.Borrowing(pool)).Spectrum;
        Memory<float> narrow = Buffers.Allocate<float>(svd.Vectors.Stored);
        TensorPrimitives.ConvertTruncating<double, float>(svd.Vectors.Values, narrow.Span);
        return new(Array.ConvertAll(svd.Values, value => value * value), narrow);
    }

    public static ItemSpectrum FromSnapshot(Snapshot snapshot, int items, int rank)
    {
        double[] values = snapshot.GetNumbers("eigenvalues", rank).ToArray();
        Snapshot.Require(values.All(value => value is >= 0 and < 1e18), "an eigenvalue is out of range");
        return new(values, snapshot.GetSingles("vectors", (long)items * rank, least: -2, most: 2));
    }

    public ReadOnlySpan<float> Row(int item) => vectors.Span.Slice(item * Rank, Rank);

    /// <summary>The weight α λₖ - γ λ of each vector. One of eigenvalue zero is arbitrary, and gets none.</summary>
    public float[] Gains(double boost, double damping)
    {
        double last = eigenvalues.LastOrDefault(value => value > 0);
        return Array.ConvertAll(eigenvalues, value => value > 0 ? (float)((boost * last) - (damping * value)) : 0);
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
}
