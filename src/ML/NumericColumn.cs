using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Sublinear.ML;

/// <summary>A data view's column of numbers, or of fixed-size vectors of them.</summary>
internal abstract class NumericColumn(DataViewSchema.Column source)
{
    public DataViewSchema.Column Source => source;

    /// <summary>How many of a matrix's columns it fills.</summary>
    public int Width => (source.Type as VectorDataViewType)?.Size ?? 1;

    /// <summary>Null for any other column. A key is stored as a number, but names a category.</summary>
    public static NumericColumn? Of(DataViewSchema.Column column)
    {
        DataViewType type = column.Type;
        DataViewType item = type is VectorDataViewType { IsKnownSize: true } vector ? vector.ItemType : type;
        return item is not (NumberDataViewType or BooleanDataViewType) ? null : Type.GetTypeCode(item.RawType) switch
        {
            TypeCode.Boolean => new Typed<bool>(column, flag => flag ? 1 : 0),
            TypeCode.SByte => Number<sbyte>(),
            TypeCode.Byte => Number<byte>(),
            TypeCode.Int16 => Number<short>(),
            TypeCode.UInt16 => Number<ushort>(),
            TypeCode.Int32 => Number<int>(),
            TypeCode.UInt32 => Number<uint>(),
            TypeCode.Int64 => Number<long>(),
            TypeCode.UInt64 => Number<ulong>(),
            TypeCode.Single => Number<float>(),
            _ => Number<double>(),
        };

        NumericColumn Number<T>()
            where T : INumber<T> => new Typed<T>(column, double.CreateSaturating);
    }

    /// <summary>What adds the column's cell, wherever the cursor then is, to the row being collected.</summary>
    public abstract Action Reader(DataViewRow cursor, RowCollector rows);

    private sealed class Typed<T>(DataViewSchema.Column source, Func<T, double> widen) : NumericColumn(source)
    {
        public override Action Reader(DataViewRow cursor, RowCollector rows)
        {
            ValueGetter<VBuffer<T>> get = Source.Type is VectorDataViewType
                ? cursor.GetGetter<VBuffer<T>>(Source)
                : AsVector(cursor.GetGetter<T>(Source));
            (string name, int width) = (Source.Name, Width);
            VBuffer<T> cell = default;
            return () =>
            {
                get(ref cell);
                rows.Add(name, width, cell, widen);
            };
        }

        private static ValueGetter<VBuffer<T>> AsVector(ValueGetter<T> get) => (ref cell) =>
        {
            VBufferEditor<T> editor = VBufferEditor.Create(ref cell, 1);
            get(ref editor.Values[0]);
            cell = editor.Commit();
        };
    }
}
