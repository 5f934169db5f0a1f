using Sublinear.Interop;

namespace Sublinear.IO;

/// <summary>A list of numbers that asks the memory guard before it grows.</summary>
/// <param name="context">The limits.</param>
/// <param name="expected">
/// The length that a header claims. The list does not overshoot it, and takes memory only as the numbers arrive.
/// </param>
internal sealed class GrowingArray<T>(ReadContext context, long expected = 0)
    where T : unmanaged
{
    private const int ItemsPerPage = 512;

    private Memory<T> _items;

    public int Count { get; private set; }

    public Memory<T> Items => _items[..Count];

    public void Add(T item) => Append(1).Span[0] = item;

    /// <summary>Adds uninitialized items, for the caller to fill before the list grows again.</summary>
    public Memory<T> Append(int count)
    {
        long needed = (long)Count + count;
        if (needed > _items.Length)
        {
            long ceiling = needed <= expected ? expected : ReadContext.MaxEntries;
            Resize(Math.Max(needed, Math.Min(Math.Max(2L * _items.Length, 16), ceiling)));
        }

        Count += count;
        return _items.Slice(Count - count, count);
    }

    /// <summary>
    /// Makes room for items that are sure to come. The system clears each page when it is first touched, which takes
    /// about as long as parsing text into it, so all threads share that work now.
    /// </summary>
    public void Reserve(long capacity)
    {
        Resize(capacity);
        Memory<T> room = _items[Count..];
        context.Job.ForRanges(room.Length, room.Length / 8, (begin, end) =>
        {
            Span<T> part = room.Span[begin..end];
            for (int at = 0; at < part.Length; at += ItemsPerPage)
            {
                part[at] = default;
            }
        });
    }

    /// <summary>Makes room for items that are likely to come. What they leave untouched takes no real memory.</summary>
    public void Expect(long capacity)
    {
        if (capacity > _items.Length)
        {
            Resize(capacity);
        }
    }

    private unsafe void Resize(long capacity)
    {
        context.RequireEntries(capacity, sizeof(T));
        Memory<T> larger = Buffers.Allocate<T>(capacity);
        Items.CopyTo(larger);
        _items = larger;
    }
}
