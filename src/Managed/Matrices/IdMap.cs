using System.Collections;
using System.Numerics;

namespace Sublinear.Matrices;

/// <summary>
/// Numbers text ids 0, 1, 2, ... in order of first appearance. Ids are compared exactly: "007" is not "7".
/// </summary>
/// <remarks>Any number of threads may use it. Look-ups take no lock and allocate nothing.</remarks>
public sealed class IdMap : IReadOnlyList<string>
{
    private readonly Lock _adding = new();
    private volatile string[] _ids = [];
    private volatile int _count;

    // An open hash table, at most half full. A slot holds an id's number plus one, or 0 if it is empty.
    private volatile int[] _slots = new int[2];

    /// <summary>Makes an empty map.</summary>
    public IdMap()
    {
    }

    /// <summary>Makes a map of the given ids, in their order.</summary>
    /// <exception cref="ArgumentException">An id is null or repeats.</exception>
    public IdMap(IEnumerable<string> ids)
    {
        ArgumentNullException.ThrowIfNull(ids);
        foreach (string id in ids)
        {
            if (IndexOf(id ?? throw new ArgumentException($"Id {Count} is null.", nameof(ids))) >= 0)
            {
                throw new ArgumentException($"The id '{id}' repeats.", nameof(ids));
            }

            Append(id);
        }
    }

    /// <summary>The number of ids.</summary>
    public int Count => _count;

    /// <summary>The id with this number.</summary>
    /// <exception cref="ArgumentOutOfRangeException">No id has this number.</exception>
    public string this[int index]
    {
        get
        {
            RequireRange.Index(index, _count, nameof(index));
            return _ids[index];
        }
    }

    /// <summary>The number of an id, or -1 if it has none.</summary>
    public int IndexOf(ReadOnlySpan<char> id)
    {
        int[] slots = _slots;
        for (int at = string.GetHashCode(id); ; at++)
        {
            int index = Volatile.Read(ref slots[at & (slots.Length - 1)]) - 1;
            if (index < 0 || (_ids[index] is { } known && id.SequenceEqual(known)))
            {
                return index;
            }
        }
    }

    /// <summary>The number of an id, which is given the next one if it has none.</summary>
    public int GetOrAdd(ReadOnlySpan<char> id)
    {
        if (IndexOf(id) is >= 0 and int index)
        {
            return index;
        }

        lock (_adding)
        {
            return IndexOf(id) is >= 0 and int added ? added : Append(id.ToString());
        }
    }

    /// <summary>Lists the ids in order of their numbers.</summary>
    public IEnumerator<string> GetEnumerator()
    {
        int count = _count;
        return _ids.Take(count).GetEnumerator();
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Takes over ids in which null stands for a forgotten one.</summary>
    /// <exception cref="ArgumentException">An id repeats.</exception>
    internal static IdMap WithGaps(string?[] ids)
    {
        IdMap map = new() { _ids = ids!, _count = ids.Length, _slots = SlotsFor(ids.Length) };
        for (int index = 0; index < ids.Length; index++)
        {
            if (ids[index] is { } id)
            {
                int hash = map.IndexOf(id) < 0
                    ? string.GetHashCode(id)
                    : throw new ArgumentException($"The id '{id}' repeats.", nameof(ids));
                Place(map._slots, hash, index);
            }
        }

        return map;
    }

    /// <summary>Takes over an array of ids that are known to differ.</summary>
    internal static IdMap OfDistinct(string[] ids, Job job)
    {
        // With the hashes made first, the cache misses of their slots overlap.
        int[] hashes = GC.AllocateUninitializedArray<int>(ids.Length), slots = SlotsFor(ids.Length);
        job.ForRanges(ids.Length, 16L * ids.Length, (begin, end) =>
        {
            for (int index = begin; index < end; index++)
            {
                hashes[index] = string.GetHashCode(ids[index]);
            }
        });
        for (int index = 0; index < ids.Length; index++)
        {
            Place(slots, hashes[index], index);
        }

        return new() { _ids = ids, _count = ids.Length, _slots = slots };
    }

    /// <summary>
    /// Drops an id. Its number is never given again, and reads as null, so the map must not reach a user.
    /// </summary>
    internal void Forget(int index)
    {
        lock (_adding)
        {
            _ids[index] = null!;
        }
    }

    /// <summary>A copy of the ids, with null for each forgotten one.</summary>
    internal string?[] CopyWithGaps()
    {
        int count = _count;
        return _ids[..count];
    }

    private static int[] SlotsFor(int ids) => new int[BitOperations.RoundUpToPowerOf2(2 * (uint)Math.Max(ids, 1))];

    private static void Place(int[] slots, int hash, int index)
    {
        while (slots[hash & (slots.Length - 1)] != 0)
        {
            hash++;
        }

        Volatile.Write(ref slots[hash & (slots.Length - 1)], index + 1);
    }

    // The id is stored before its number is published, so whoever has the number can read the id.
    private int Append(string id)
    {
        int index = _count;
        if (index == _ids.Length)
        {
            string[] ids = _ids;
            Array.Resize(ref ids, Math.Max(16, 2 * index));
            int[] slots = SlotsFor(ids.Length);
            for (int known = 0; known < index; known++)
            {
                if (ids[known] is not null)
                {
                    Place(slots, string.GetHashCode(ids[known]), known);
                }
            }

            (_ids, _slots) = (ids, slots);
        }

        _ids[index] = id;
        _count = index + 1;
        Place(_slots, string.GetHashCode(id), index);
        return index;
    }
}
