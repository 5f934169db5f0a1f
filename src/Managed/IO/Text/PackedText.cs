using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sublinear.IO.Text;

/// <summary>Works on a short cell as one 64-bit word, so that its length costs no loop and no branch.</summary>
internal static class PackedText
{
    private const int Word = sizeof(ulong);
    private const ulong EachByte = 0x0101_0101_0101_0101;

    /// <summary>The bytes of a cell of at most seven, with its length plus one in the top byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Pack(ReadOnlySpan<byte> text, int start, int length) =>
        (Load(text, start) & ((1UL << (8 * length)) - 1)) | ((ulong)(length + 1) << 56);

    /// <summary>The number in a cell of 1 to 16 digits, or -1 for any other cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Whole(ReadOnlySpan<byte> text, int start, int length)
    {
        if (length is > 0 and <= Word)
        {
            return Digits(Load(text, start), length);
        }

        if (length is 0 or > 2 * Word)
        {
            return -1;
        }

        long high = Digits(Load(text, start), length - Word), low = Digits(Load(text, start + length - Word), Word);
        return (high | low) < 0 ? -1 : (high * 100_000_000) + low;
    }

    /// <summary>The next eight bytes, with zeros for those beyond the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Load(ReadOnlySpan<byte> text, int start) =>
        (ulong)(uint)start + Word <= (uint)text.Length && BitConverter.IsLittleEndian
            ? Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref MemoryMarshal.GetReference(text), (uint)start))
            : LoadSlowly(text, start);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong LoadSlowly(ReadOnlySpan<byte> text, int start)
    {
        ulong word = 0;
        for (int at = 0; at < Math.Min(Word, text.Length - start); at++)
        {
            word |= (ulong)text[start + at] << (8 * at);
        }

        return word;
    }

    // Neighbours are joined to numbers of two digits, then four, then eight.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Digits(ulong word, int length)
    {
        word = (word ^ ('0' * EachByte)) << (64 - (8 * length));
        ulong aboveNine = ((word + (0x76 * EachByte)) | word) & (0x80 * EachByte);
        word = ((word * 10) + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
        word = ((word * 100) + (word >> 16)) & 0x0000_ffff_0000_ffff;
        return aboveNine == 0 ? (uint)((word * 10_000) + (word >> 32)) : -1L;
    }
}
