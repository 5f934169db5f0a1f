using System.Buffers;
using Sublinear.Matrices;

namespace Sublinear.Recommendation;

/// <summary>A copy of one user's ratings, in pooled memory.</summary>
internal readonly ref struct History
{
    private readonly int[] _items;
    private readonly double[] _values;

    public History(ReadOnlySpan<int> items, ReadOnlySpan<double> values)
    {
        ModelInput.RequireSparseRow(items, values);
        (_items, _values) = (ArrayPool<int>.Shared.Rent(items.Length), ArrayPool<double>.Shared.Rent(items.Length));
        items.CopyTo(_items);
        values.CopyTo(_values);
        Array.Sort(_items, _values, 0, items.Length);
        Items = _items.AsSpan(0, items.Length);
    }

    /// <summary>
    /// The items, ascending, so that an answer does not depend on the order in which they are stored.
    /// </summary>
    public ReadOnlySpan<int> Items { get; }

    public ReadOnlySpan<double> Values => _values.AsSpan(0, Items.Length);

    /// <summary>A row as it is now. A row past the end has no ratings.</summary>
    public static History Of(Matrix ratings, int user)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(user);
        if (user >= ratings.Rows)
        {
            return new(default, default);
        }

        // The row may grow between a call that finds it too long and the next.
        for (int room = 256; ;)
        {
            int[] items = ArrayPool<int>.Shared.Rent(room);
            double[] values = ArrayPool<double>.Shared.Rent(room);
            try
            {
                room = ratings.CopyRow(user, items, values);
                if (room <= Math.Min(items.Length, values.Length))
                {
                    int count = ratings is DenseMatrix ? DropZeros(items, values.AsSpan(0, room)) : room;
                    return new(items.AsSpan(0, count), values.AsSpan(0, count));
                }
            }
            finally
            {
                ArrayPool<int>.Shared.Return(items);
                ArrayPool<double>.Shared.Return(values);
            }
        }
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(_items);
        ArrayPool<double>.Shared.Return(_values);
    }

    private static int DropZeros(Span<int> items, Span<double> values)
    {
        int count = 0;
        for (int p = 0; p < values.Length; p++)
        {
            (items[count], values[count]) = (items[p], values[p]);
            count += values[count] == 0 ? 0 : 1;
        }

        return count;
    }
}
