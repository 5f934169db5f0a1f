using System.Buffers.Binary;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Sublinear.Interop;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>Numbers the ids of one column in order of first appearance, from UTF-8 and within the memory limit.</summary>
/// <remarks>
/// An id of up to eight bytes is its own key, so finding it touches one cache line. A longer one's key is a hash, which
/// the stored text confirms. No string is made until the end. Any number of threads may look up while none adds.
/// </remarks>
internal sealed class IdCollector(ReadContext context)
{
    private const int BytesPerId = 80;
    private const ulong Hashed = 0xffUL << 56;

    // With a seed that the file cannot know, no file can make its ids collide. Their numbers do not depend on it.
    private static readonly long Seed = Random.Shared.NextInt64() | 1;

    private readonly GrowingArray<byte> _text = new(context);
    private readonly GrowingArray<int> _ends = new(context);
    private Memory<Slot> _slots = new Slot[64];
    private byte[] _encoded = [];

    public int Count => _ends.Count;

    /// <summary>The key of the id at a place in a text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(ReadOnlySpan<byte> text, int start, int length) =>
        length < sizeof(ulong) && text.Length - start >= sizeof(ulong)
            ? (BinaryPrimitives.ReadUInt64LittleEndian(text[start..]) & ((1UL << (8 * length)) - 1))
                | ((ulong)length << 56)
            : KeyOf(text.Slice(start, length));

    public int GetOrAdd(ReadOnlySpan<char> id)
    {
        if (_encoded.Length < 3L * id.Length)
        {
            _encoded = new byte[Math.Max(64, Encoding.UTF8.GetMaxByteCount(id.Length))];
        }

        int length = Encoding.UTF8.GetBytes(id, _encoded);
        return GetOrAdd(KeyOf(_encoded, 0, length), _encoded.AsSpan(0, length));
    }

    public int GetOrAdd(ulong key, ReadOnlySpan<byte> id)
    {
        ref Slot slot = ref Find(_slots.Span, key, id);
        int number = slot.Successor - 1;
        if (number < 0)
        {
            number = Count;
            slot = new(key, number + 1);
            id.CopyTo(_text.Append(id.Length).Span);
            _ends.Add(_text.Count);
            if (Count > _slots.Length / 8 * 5)
            {
                Grow();
            }
        }

        return number;
    }

    /// <summary>The numbers of many ids in a text, or -1 for each that has none yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void LookUp(ReadOnlySpan<byte> text, ReadOnlySpan<IdCell> ids, Span<int> numbers)
    {
        const int Ahead = 24;
        Span<Slot> slots = _slots.Span;
        for (int i = 0; i < ids.Length; i++)
        {
            if (Sse.IsSupported && i + Ahead < ids.Length)
            {
                Sse.Prefetch0(Unsafe.AsPointer(ref slots[Home(ids[i + Ahead].Key, slots.Length)]));
            }

            numbers[i] = Find(slots, ids[i].Key, text.Slice(ids[i].Start, ids[i].Length)).Successor - 1;
        }
    }

    public string[] ToStrings()
    {
        context.RequireMemory(((double)BytesPerId * Count) + (2.0 * _text.Count));
        string[] ids = new string[Count];
        for (int number = 0; number < ids.Length; number++)
        {
            ids[number] = Encoding.UTF8.GetString(TextOf(number));
        }

        return ids;
    }

    public IdMap ToIdMap() => IdMap.OfDistinct(ToStrings());

    // The top byte tells the kinds apart: a short id's length, the last byte of an id of eight, or 0xff for a hash.
    private static ulong KeyOf(ReadOnlySpan<byte> id)
    {
        if (id.Length > sizeof(ulong) || (id.Length == sizeof(ulong) && id[^1] < sizeof(ulong)))
        {
            return XxHash3.HashToUInt64(id, Seed) | Hashed;
        }

        Span<byte> key = [0, 0, 0, 0, 0, 0, 0, (byte)id.Length];
        id.CopyTo(key);
        return BinaryPrimitives.ReadUInt64LittleEndian(key);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(ulong key, int slots)
    {
        ulong mixed = key * (ulong)Seed;
        return (int)(((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15) >> (64 - BitOperations.TrailingZeroCount(slots)));
    }

    /// <summary>The id's slot, or the empty one where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Find(Span<Slot> slots, ulong key, ReadOnlySpan<byte> id)
    {
        for (int at = Home(key, slots.Length); ; at = (at + 1) & (slots.Length - 1))
        {
            ref Slot slot = ref slots[at];
            if (slot.Successor == 0 || (slot.Key == key && (key < Hashed || id.SequenceEqual(TextOf(slot.Successor - 1)))))
            {
                return ref slot;
            }
        }
    }

    private ReadOnlySpan<byte> TextOf(int number)
    {
        ReadOnlySpan<int> ends = _ends.Items.Span;
        return _text.Items.Span[(number == 0 ? 0 : ends[number - 1])..ends[number]];
    }

    private void Grow()
    {
        ReadContext.RequireShape(Count, 0);
        context.RequireMemory(((double)BytesPerId * Count) + (2.0 * _text.Count));
        Memory<Slot> larger = Buffers.Allocate<Slot>(2L * _slots.Length);
        Span<Slot> slots = larger.Span;
        slots.Clear();
        foreach (Slot slot in _slots.Span)
        {
            if (slot.Successor != 0)
            {
                int at = Home(slot.Key, slots.Length);
                while (slots[at].Successor != 0)
                {
                    at = (at + 1) & (slots.Length - 1);
                }

                slots[at] = slot;
            }
        }

        _slots = larger;
    }

    /// <summary>An id's key, and its number plus one, so that an empty slot is all zeros.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Slot(ulong Key, int Successor);
}

/// <summary>Where an id lies in a text, and its <see cref="IdCollector"/> key.</summary>
internal readonly record struct IdCell(ulong Key, int Start, int Length);
