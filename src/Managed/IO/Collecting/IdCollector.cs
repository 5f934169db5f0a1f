using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Sublinear.Interop;
using Sublinear.IO.Text;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>
/// Numbers the ids of one column in order of first appearance, from UTF-8 and within the memory limit.
/// </summary>
/// <remarks>
/// An id is found by a key of 64 bits. A whole number is its own key, and so is a text of up to eight bytes; a longer
/// text's key is a hash, which the stored text confirms. Keys are kept in a hash table, except that numbers which lie
/// close together index an array. No string is made until the end. Threads may look up together while none adds.
/// </remarks>
internal sealed class IdCollector(ReadContext context)
{
    /// <summary>How many ids ahead to ask for memory, so that it has come when it is needed.</summary>
    public const int PrefetchDistance = 32;

    private const int BytesPerId = 80;
    private const int MostSparseness = 32;
    private const ulong Hashed = 0xffUL << 56;

    // With a seed that the file cannot know, no file can make its ids collide. Their numbers do not depend on it.
    private static readonly long Seed = Random.Shared.NextInt64() | 1;

    private readonly GrowingArray<byte> _text = new(context);
    private readonly GrowingArray<int> _ends = new(context);
    private Memory<Slot> _slots = new Slot[64];
    private Memory<int> _byNumber;
    private int _slotsUsed;
    private byte[] _encoded = [];

    public int Count => _ends.Count;

    public bool AreDigits => !_text.Items.Span.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    /// <summary>The key of the id at a place in a text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOf(ReadOnlySpan<byte> text, int start, int length)
    {
        // The top byte tells the kinds apart: 0 for a number, 1 to 8 for a packed text, the last byte of a text of
        // eight, or 0xff, which UTF-8 does not have, for a hash.
        long number = PackedText.Whole(text, start, length);
        return number >= 0 && (text[start] != '0' || length == 1) ? (ulong)number : KeyOfText(text, start, length);
    }

    public int GetOrAdd(ReadOnlySpan<char> id)
    {
        if (_encoded.Length < 3L * id.Length)
        {
            _encoded = new byte[Math.Max(64, Encoding.UTF8.GetMaxByteCount(id.Length))];
        }

        int length = Encoding.UTF8.GetBytes(id, _encoded);
        return GetOrAdd(KeyOf(_encoded, 0, length), _encoded.AsSpan(0, length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int GetOrAdd(ulong key, ReadOnlySpan<byte> id)
    {
        bool indexed = key < (ulong)_byNumber.Length;
        ref Slot slot = ref indexed ? ref Unsafe.NullRef<Slot>() : ref Find(_slots.Span, key, id);
        ref int successor = ref indexed ? ref _byNumber.Span[(int)key] : ref slot.Successor;
        if (successor > 0)
        {
            return successor - 1;
        }

        id.CopyTo(_text.Append(id.Length).Span);
        _ends.Add(_text.Count);
        successor = Count;
        if (!indexed)
        {
            slot.Key = key;
            if (++_slotsUsed > _slots.Length / 2)
            {
                Grow();
            }
        }

        return Count - 1;
    }

    /// <summary>Starts to fetch the memory that a key will need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key) => Prefetch(_byNumber.Span, _slots.Span, key);

    /// <summary>The numbers of many ids in a text, or -1 for each that has none yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LookUp(ReadOnlySpan<byte> text, ReadOnlySpan<IdCell> ids, Span<int> numbers)
    {
        Span<int> byNumber = _byNumber.Span;
        Span<Slot> slots = _slots.Span;

        // This loop is so short that the processor overlaps its cache misses by itself.
        int i = 0;
        for (; i < ids.Length && ids[i].Key < (ulong)byNumber.Length; i++)
        {
            numbers[i] = byNumber[(int)ids[i].Key] - 1;
        }

        for (; i < ids.Length; i++)
        {
            if (i + PrefetchDistance < ids.Length)
            {
                Prefetch(byNumber, slots, ids[i + PrefetchDistance].Key);
            }

            ulong key = ids[i].Key;
            numbers[i] = key < (ulong)byNumber.Length
                ? byNumber[(int)key] - 1
                : Find(slots, key, text.Slice(ids[i].Start, ids[i].Length)).Successor - 1;
        }
    }

    public string[] ToStrings()
    {
        RequireRoom();
        string[] ids = new string[Count];
        context.Job.ForRanges(ids.Length, 16L * ids.Length, (begin, end) =>
        {
            ReadOnlySpan<byte> text = _text.Items.Span;
            ReadOnlySpan<int> ends = _ends.Items.Span;
            for (int number = begin, start = begin == 0 ? 0 : ends[begin - 1]; number < end; start = ends[number++])
            {
                ids[number] = Encoding.UTF8.GetString(text[start..ends[number]]);
            }
        });
        return ids;
    }

    public IdMap ToIdMap() => IdMap.OfDistinct(ToStrings(), context.Job);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static ulong KeyOfText(ReadOnlySpan<byte> text, int start, int length) =>
        length < sizeof(ulong) ? PackedText.Pack(text, start, length)
        : length == sizeof(ulong) && text[start + length - 1] > sizeof(ulong) ? PackedText.Load(text, start)
        : XxHash3.HashToUInt64(text.Slice(start, length), Seed) | Hashed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(Span<int> byNumber, Span<Slot> slots, ulong key)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(key < (ulong)byNumber.Length
                ? Unsafe.AsPointer(ref byNumber[(int)key])
                : Unsafe.AsPointer(ref slots[Home(key, slots.Length)]));
        }
    }

    private static Memory<T> Zeros<T>(long length)
        where T : unmanaged
    {
        Memory<T> zeros = Buffers.Allocate<T>(length);
        zeros.Span.Clear();
        return zeros;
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
            if (slot.Successor == 0
                || (slot.Key == key && (key < Hashed || id.SequenceEqual(TextOf(slot.Successor - 1)))))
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

    /// <summary>Moves to the array the numbers that now lie close enough, and makes room for the other keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        RequireRoom();
        Span<Slot> old = _slots.Span;
        ulong reach = Math.Min((ulong)Count * MostSparseness, ReadContext.MaxDimension), largest = 0;
        int close = 0;
        foreach (Slot slot in old)
        {
            (close, largest) = slot.Successor > 0 && slot.Key < reach
                ? (close + 1, Math.Max(largest, slot.Key))
                : (close, largest);
        }

        if (2 * close > _slotsUsed)
        {
            Memory<int> longer = Zeros<int>((long)BitOperations.RoundUpToPowerOf2(largest + 1));
            _byNumber.CopyTo(longer);
            (_byNumber, _slotsUsed) = (longer, _slotsUsed - close);
        }

        _slots = Zeros<Slot>(4L * _slotsUsed > old.Length ? 2L * old.Length : old.Length);
        Span<Slot> slots = _slots.Span;
        Span<int> byNumber = _byNumber.Span;
        _slotsUsed = 0;
        foreach (Slot slot in old)
        {
            if (slot.Successor > 0 && slot.Key < (ulong)byNumber.Length)
            {
                byNumber[(int)slot.Key] = slot.Successor;
            }
            else if (slot.Successor > 0)
            {
                int at = Home(slot.Key, slots.Length);
                while (slots[at].Successor > 0)
                {
                    at = (at + 1) & (slots.Length - 1);
                }

                (slots[at], _slotsUsed) = (slot, _slotsUsed + 1);
            }
        }
    }

    private void RequireRoom()
    {
        ReadContext.RequireShape(Count, 0);
        context.RequireMemory(((double)BytesPerId * Count) + (2.0 * _text.Count));
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Slot
    {
        public ulong Key;

        /// <summary>The id's number plus one, or 0 if there is none. The array holds the same.</summary>
        public int Successor;
    }
}

/// <summary>Where an id lies in a text, and its <see cref="IdCollector"/> key.</summary>
internal readonly record struct IdCell(ulong Key, int Start, int Length);
