using System.Data.Common;

namespace Sublinear.IO.Records;

/// <summary>The rows of a query. It leaves the reader open.</summary>
internal sealed class DatabaseRecords : NamedRecords
{
    private readonly DbDataReader _reader;
    private long _rows;
    private bool _ended;

    public DatabaseRecords(DbDataReader reader, ReadContext context)
        : base(context)
    {
        _reader = reader;
        Names.AddRange(Enumerable.Range(0, reader.FieldCount).Select(reader.GetName));
    }

    public override string Place => FormattableString.Invariant($"Row {Line}");

    protected override bool Fetch()
    {
        // Some providers throw when they are asked for a row again after the last.
        _ended = _ended || !_reader.Read();
        Line = ++_rows;
        for (int column = 0; column < Names.Count && !_ended; column++)
        {
            switch (IsUsed(column) ? ValueOf(column) : null)
            {
                case string text:
                    Set(column, text);
                    break;
                case bool flag:
                    Set(column, flag ? "1" : "0");
                    break;
                case byte[] bytes:
                    SetBytes(column, bytes);
                    break;
                case ISpanFormattable value:
                    SetValue(column, value);
                    break;
            }
        }

        return !_ended;
    }

    private object? ValueOf(int column)
    {
        try
        {
            return _reader.GetValue(column);
        }
        catch (Exception fault) when (IsSampling && fault is InvalidCastException or NotSupportedException)
        {
            // A type that the provider cannot map is no error while the column may turn out to be unused.
            return null;
        }
    }
}
