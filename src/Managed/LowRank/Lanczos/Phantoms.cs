using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.LowRank.Lanczos;

/// <summary>The guard against a missed direction, which small residuals cannot rule out.</summary>
/// <remarks>
/// Suppose that G has an eigenvector u, of value μ, that the iteration has not found. The random start gave it a small
/// part c = u' Q in the first block, and the iteration's own coefficients then fix its part in each later block. That
/// part cannot exceed 1. So if such a phantom, followed through the recorded steps, grows far past 1, then any real
/// eigenvector at μ is in the basis by now.
/// </remarks>
/// <param name="start">
/// The part that a fixed unit vector typically has in the first block, if it were not filtered.
/// </param>
/// <param name="before">What the first block was filtered with.</param>
/// <param name="filter">What each step multiplies by.</param>
internal sealed class Phantoms(DenseMatrix start, Filter before, Filter filter)
{
    // A step has an inverse coupling. A restart has none, and its coefficients are the Ritz vectors.
    private readonly List<(DenseMatrix Coefficients, DenseMatrix? Inverse)> _history = [];

    public DenseMatrix Start => start;

    /// <summary>Records p(G) N = (the last columns of [Q N]) along + (the next block) inverse⁻¹.</summary>
    public void Advance(DenseMatrix along, DenseMatrix inverse) => _history.Add((along, inverse));

    public void Restart(DenseMatrix ritzVectors) => _history.Add((ritzVectors, null));

    /// <summary>Whether a phantom at each of these values has grown to its length within the basis.</summary>
    public bool Outgrow(double[] values, double[] lengths, Job job)
    {
        bool[] grown = new bool[values.Length];
        var parts = DenseMatrix.Zeros(values.Length, 0);
        DenseMatrix next = DenseMatrix.Zeros(values.Length, start.Columns).AddToRows(start.Values, 1)
            .ScaleRows(Array.ConvertAll(values, before.At));
        double[] filtered = Array.ConvertAll(values, filter.At);
        foreach ((DenseMatrix coefficients, DenseMatrix? inverse) in _history)
        {
            if (inverse is null)
            {
                parts = parts.Times(coefficients, job);
                continue;
            }

            parts = parts.Beside(next);
            for (int i = 0; i < values.Length; i++)
            {
                // Those that have grown are dropped, or they would overflow.
                grown[i] |= TensorPrimitives.Norm(next.Row(i)) >= lengths[i];
                if (grown[i])
                {
                    parts.WritableRow(i).Clear();
                    next.WritableRow(i).Clear();
                }
            }

            DenseMatrix known = parts.Slice(.., ^coefficients.Rows..).Times(coefficients, Job.Serial);
            next = next.ScaleRows(filtered).Add(known, -1).Times(inverse, Job.Serial);
        }

        return !grown.Contains(false);
    }
}
