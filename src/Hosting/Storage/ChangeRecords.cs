using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Sublinear.Hosting.State;

namespace Sublinear.Hosting.Storage;

/// <summary>Reads changes in the form in which they are queued, journalled and applied.</summary>
/// <remarks>
/// docs/hosting.md has the layout. Text is UTF-16, as in a snapshot: every string survives that, and an id is looked up
/// where it lies.
/// </remarks>
internal ref struct ChangeRecords(ReadOnlySpan<byte> bytes)
{
    private const int MostBytes = 256 << 20;
    private const int StartBytes = 12;
    private const int DetailBytes = 18;
    private const int LengthBits = 12;

    private ReadOnlySpan<byte> _rest = bytes;

    public ChangeKind Kind { get; private set; }

    public ReadOnlySpan<char> User { get; private set; }

    public ReadOnlySpan<char> Item { get; private set; }

    public double Value { get; private set; }

    public long Time { get; private set; }

    public long Key { get; private set; }

    public ReadOnlySpan<char> Text { get; private set; }

    /// <summary>Writes the changes' records to an array from the shared pool.</summary>
    /// <exception cref="ArgumentException">There are too many.</exception>
    public static ArraySegment<byte> Rent(ReadOnlySpan<Change> changes)
    {
        long size = 0;
        foreach (Change change in changes)
        {
            size += StartBytes + (sizeof(char) * (change.User.Length + change.Item.Length))
                + (change.Kind is ChangeKind.Rating ? 0 : DetailBytes + (sizeof(char) * change.Text.Length));
        }

        if (size > MostBytes)
        {
            throw new ArgumentException($"The ratings take {size} bytes, and one call takes {MostBytes}.");
        }

        ArraySegment<byte> records = new(ArrayPool<byte>.Shared.Rent((int)size), 0, (int)size);
        Span<byte> rest = records;
        foreach (Change change in changes)
        {
            rest = Write(change, rest);
        }

        return records;
    }

    /// <summary>Moves to the next record, if there is one.</summary>
    /// <exception cref="ArgumentException">The record is malformed.</exception>
    public bool MoveNext()
    {
        if (_rest.IsEmpty)
        {
            return false;
        }

        ReadOnlySpan<byte> start = Take(StartBytes);
        int kindAndLength = BinaryPrimitives.ReadUInt16LittleEndian(start[8..]);
        Value = BinaryPrimitives.ReadDoubleLittleEndian(start);
        Kind = (ChangeKind)(kindAndLength >> LengthBits);
        User = TakeText(kindAndLength & ((1 << LengthBits) - 1));
        Item = TakeText(BinaryPrimitives.ReadUInt16LittleEndian(start[10..]));
        if (Kind is not ChangeKind.Rating)
        {
            ReadOnlySpan<byte> details = Take(DetailBytes);
            Time = BinaryPrimitives.ReadInt64LittleEndian(details);
            Key = BinaryPrimitives.ReadInt64LittleEndian(details[8..]);
            Text = TakeText(BinaryPrimitives.ReadUInt16LittleEndian(details[16..]));
        }

        return true;
    }

    private static Span<byte> Write(Change change, Span<byte> rest)
    {
        int kindAndLength = ((int)change.Kind << LengthBits) | change.User.Length;
        BinaryPrimitives.WriteDoubleLittleEndian(rest, change.Value);
        BinaryPrimitives.WriteUInt16LittleEndian(rest[8..], (ushort)kindAndLength);
        BinaryPrimitives.WriteUInt16LittleEndian(rest[10..], (ushort)change.Item.Length);
        rest = Write(change.Item, Write(change.User, rest[StartBytes..]));
        if (change.Kind is ChangeKind.Rating)
        {
            return rest;
        }

        BinaryPrimitives.WriteInt64LittleEndian(rest, change.Time);
        BinaryPrimitives.WriteInt64LittleEndian(rest[8..], change.Key);
        BinaryPrimitives.WriteUInt16LittleEndian(rest[16..], (ushort)change.Text.Length);
        return Write(change.Text, rest[DetailBytes..]);
    }

    private static Span<byte> Write(string text, Span<byte> rest)
    {
        MemoryMarshal.AsBytes(text.AsSpan()).CopyTo(rest);
        return rest[(sizeof(char) * text.Length)..];
    }

    private ReadOnlySpan<char> TakeText(int length) => MemoryMarshal.Cast<byte, char>(Take(sizeof(char) * length));

    private ReadOnlySpan<byte> Take(int length)
    {
        ReadOnlySpan<byte> taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }
}
