using System.Numerics.Tensors;
using Sublinear.Interop;

namespace Sublinear.Sampling;

/// <summary>Weights that can be changed, and drawn from, in O(log n). Its sums do not drift.</summary>
/// <remarks>
/// Weights are finite and not negative, and an index of weight zero is never drawn. Any number of threads may use the
/// tree; each call is atomic. Every member throws <see cref="ObjectDisposedException"/> once it is disposed.
/// </remarks>
public sealed class SamplingTree : IDisposable
{
    // A weight and its share of the sums, with the old copy that lives while the tree grows.
    private const int BytesPerWeight = 16;

    private readonly TreeHandle _handle;
    private readonly Lock _lock = new();

    /// <summary>Makes a tree of the given weights, or an empty one, in O(n).</summary>
    /// <exception cref="ArgumentException">A weight is negative or not finite, or their sum overflows.</exception>
    public SamplingTree(ReadOnlySpan<double> weights = default) =>
        Native.TreeCreate(weights, weights.Length, out _handle).Check();

    /// <summary>The number of weights, including those that are zero.</summary>
    public int Count => Measure().Count;

    /// <summary>The sum of the weights.</summary>
    public double Total => Measure().Total;

    /// <summary>A weight. Setting one past the end grows the tree with zeros.</summary>
    /// <exception cref="ArgumentException">
    /// The index is out of range, or the weight is negative or not finite.
    /// </exception>
    public double this[int index]
    {
        get
        {
            double weight = 0;
            lock (_lock)
            {
                Native.TreeGet(_handle, new(in index), 1, new(ref weight)).Check();
            }

            return weight;
        }

        set => Set(new(in index), new(in value));
    }

    /// <summary>Appends a weight, and returns its index.</summary>
    /// <exception cref="ArgumentException">The weight is negative or not finite, or the sum would overflow.</exception>
    public int Add(double weight)
    {
        lock (_lock)
        {
            int index = Count;
            this[index] = weight;
            return index;
        }
    }

    /// <summary>Sets a weight to zero. Other indices stay as they are.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the tree.</exception>
    public void Remove(int index)
    {
        RequireRange.Index(index, Count, nameof(index));
        this[index] = 0;
    }

    /// <summary>
    /// Sets weights in order: all of them or, if it throws, none. An index past the end grows the tree.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// An index or a weight is bad, the sum would overflow, or the spans differ in length.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The machine cannot hold that many weights.</exception>
    public void Set(ReadOnlySpan<int> indices, ReadOnlySpan<double> weights)
    {
        if (indices.Length != weights.Length)
        {
            throw new ArgumentException(
                $"There are {weights.Length} weights for {indices.Length} indices.", nameof(weights));
        }

        int highest = indices.IsEmpty ? -1 : TensorPrimitives.Max(indices);
        lock (_lock)
        {
            Buffers.RequireNative(
                highest < Count ? 0 : (double)highest * BytesPerWeight, "A tree with so high an index");
            Native.TreeSet(_handle, indices, weights, indices.Length).Check();
        }
    }

    /// <summary>
    /// The first index of positive weight at which the running sum exceeds a mass in [0, <see cref="Total"/>].
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The mass is outside that range.</exception>
    /// <exception cref="InvalidOperationException">Every weight is zero.</exception>
    public int Find(double mass)
    {
        int index = 0;
        lock (_lock)
        {
            Native.TreeFind(_handle, mass, new(ref index)).Check();
        }

        return index;
    }

    /// <summary>Draws an index in proportion to its weight.</summary>
    /// <exception cref="InvalidOperationException">Every weight is zero.</exception>
    public int Draw(RandomSource random)
    {
        int index = 0;
        Draw(random, new(ref index));
        return index;
    }

    /// <summary>
    /// Draws indices independently. A batch overlaps its cache misses, so it is much faster than single draws.
    /// </summary>
    /// <exception cref="InvalidOperationException">Every weight is zero.</exception>
    public void Draw(RandomSource random, Span<int> indices)
    {
        ArgumentNullException.ThrowIfNull(random);
        lock (_lock)
        {
            Native.TreeDraw(_handle, random.Reserve(indices.Length), indices.Length, indices).Check();
        }
    }

    /// <summary>Frees the native memory, once any calls that other threads are making have ended.</summary>
    public void Dispose() => _handle.Dispose();

    private (int Count, double Total) Measure()
    {
        int count = 0;
        double total = 0;
        lock (_lock)
        {
            Native.TreeMeasure(_handle, new(ref count), new(ref total)).Check();
        }

        return (count, total);
    }
}
