using System.Buffers.Binary;
using Parquet;
using Parquet.Schema;
using Sublinear.IO.Records;

namespace Sublinear.IO;

/// <summary>Sets a cell of the current record from a row of a decoded column, unless that is null.</summary>
internal delegate void CellSetter(NamedRecords record, int column, int row);

/// <summary>Decodes one column of one row group. Each type is named here, so that it compiles ahead of time.</summary>
internal static class ParquetColumn
{
    public static Task<CellSetter> ReadAsync(
        ParquetRowGroupReader rows, DataField field, bool half, CancellationToken cancellation)
    {
        Type type = field.ClrType;
        return Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => Read<bool>((record, column, flag) => record.SetValue(column, flag ? 1 : 0)),
            TypeCode.SByte => Values<sbyte>(),
            TypeCode.Byte => Values<byte>(),
            TypeCode.Int16 => Values<short>(),
            TypeCode.UInt16 => Values<ushort>(),
            TypeCode.Int32 => Values<int>(),
            TypeCode.UInt32 => Values<uint>(),
            TypeCode.Int64 => Values<long>(),
            TypeCode.UInt64 => Values<ulong>(),
            TypeCode.Single => Values<float>(),
            TypeCode.Double => Values<double>(),
            TypeCode.Decimal => Values<decimal>(),
            TypeCode.DateTime => Values<DateTime>(),
            _ when type == typeof(Guid) => Values<Guid>(),
            _ when type == typeof(ReadOnlyMemory<char>) =>
                Read<ReadOnlyMemory<char>>((record, column, text) => record.SetText(column, text.Span)),
            _ when type == typeof(ReadOnlyMemory<byte>) => Read<ReadOnlyMemory<byte>>(half
                ? (record, column, bytes) => record.SetValue(column, BinaryPrimitives.ReadHalfLittleEndian(bytes.Span))
                : (record, column, bytes) => record.SetBytes(column, bytes.Span)),
            _ => throw new NotSupportedException($"Its type is {type.Name}."),
        };

        Task<CellSetter> Values<T>()
            where T : struct, ISpanFormattable => Read<T>((record, column, value) => record.SetValue(column, value));

        async Task<CellSetter> Read<T>(Action<NamedRecords, int, T> set)
            where T : struct
        {
            var values = new T[rows.RowCount];
            int[] levels = new int[rows.RowCount];
            Memory<int>? wanted = field.MaxDefinitionLevel > 0 ? levels.AsMemory() : (Memory<int>?)null;
            await rows.ReadRawAsync<T>(field, values, wanted, null, cancellation).ConfigureAwait(false);

            // The values are packed without the nulls. Each row's level is replaced by the place of its value, or -1.
            for (int row = 0, next = 0; row < levels.Length; row++)
            {
                levels[row] = levels[row] == field.MaxDefinitionLevel ? next++ : -1;
            }

            return (record, column, row) =>
            {
                if (levels[row] >= 0)
                {
                    set(record, column, values[levels[row]]);
                }
            };
        }
    }
}
