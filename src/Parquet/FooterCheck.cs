using System.Buffers.Binary;
using System.Text;

namespace Sublinear.IO;

/// <summary>
/// Walks a footer, which is in Thrift's compact protocol, to see that it ends and is not nested deeply.
/// </summary>
/// <remarks>
/// The library parses a copy of it with no such limits, where <see cref="GuardedStream"/> cannot help.
/// </remarks>
internal sealed class FooterCheck(BinaryReader footer)
{
    public const int MostDepth = 64;

    private enum Kind
    {
        Stop,
        True,
        False,
        Byte,
        Short,
        Int,
        Long,
        Double,
        Binary,
        List,
        Struct = 12,
    }

    /// <exception cref="IOException">The footer is cut short.</exception>
    /// <exception cref="FormatException">It is something else.</exception>
    public static void Require(Stream file)
    {
        // A file ends with its footer, the footer's length, and the magic number.
        Span<byte> tail = stackalloc byte[8];
        file.Seek(-tail.Length, SeekOrigin.End);
        file.ReadExactly(tail);
        long start = file.Length - tail.Length - BinaryPrimitives.ReadUInt32LittleEndian(tail);
        file.Position = tail.EndsWith(Source.ParquetMagic) && start > 0
            ? start
            : throw new FormatException("It has no footer, so it was cut short or is encrypted.");
        using BinaryReader reader = new(file, Encoding.UTF8, leaveOpen: true);
        new FooterCheck(reader).Skip(Kind.Struct, 0);
        file.Position = file.Position <= file.Length - tail.Length ? 0 : throw new EndOfStreamException();
    }

    private void Skip(Kind kind, int depth)
    {
        switch (depth < MostDepth ? kind : throw new FormatException($"It is nested more than {MostDepth} deep."))
        {
            case Kind.True or Kind.False or Kind.Byte:
                footer.ReadByte();
                break;
            case Kind.Short or Kind.Int or Kind.Long:
                footer.Read7BitEncodedInt64();
                break;
            case Kind.Double:
                footer.ReadDouble();
                break;
            case Kind.Binary:
                footer.BaseStream.Seek((uint)footer.Read7BitEncodedInt(), SeekOrigin.Current);
                break;
            case Kind.List:
                SkipList(depth);
                break;
            case Kind.Struct:
                SkipStruct(depth);
                break;
            default:
                throw new FormatException("Its footer has a type that Parquet does not use.");
        }
    }

    private void SkipList(int depth)
    {
        (int count, int kind) = Math.DivRem((int)footer.ReadByte(), 16);
        for (uint left = (uint)(count < 15 ? count : footer.Read7BitEncodedInt()); left > 0; left--)
        {
            Skip((Kind)kind, depth + 1);
        }
    }

    private void SkipStruct(int depth)
    {
        while (Math.DivRem((int)footer.ReadByte(), 16) is (int step, not (int)Kind.Stop and int kind))
        {
            // A field's number follows if it is not a short step from the last. A Boolean's kind is its value.
            if (step == 0)
            {
                footer.Read7BitEncodedInt();
            }

            if ((Kind)kind is not (Kind.True or Kind.False))
            {
                Skip((Kind)kind, depth + 1);
            }
        }
    }
}
