using Parquet.Schema;
using Sublinear.IO.Records;

namespace Sublinear.IO;

/// <summary>
/// The rows of some Parquet files, decoded a row group at a time and only in the columns that are used.
/// </summary>
/// <remarks>
/// The columns are those of the first part, and of its folders if they are named key=value. The other parts may have
/// them in another order.
/// </remarks>
internal sealed class ParquetRecords(IReadOnlyList<ParquetPart> parts, ReadContext context) : NamedRecords(context)
{
    private const string PandasIndex = "__index_level_0__";
    private const string HiveNull = "__HIVE_DEFAULT_PARTITION__";

    private readonly Dictionary<int, InvalidDataException> _undecodable = [];
    private CellSetter?[] _columns = [];
    private PartReader? _reader;
    private int _part = -1;
    private int _group;
    private int _row;
    private int _rows;
    private long _rowsRead;

    public override string Place => FormattableString.Invariant($"Row {Line}");

    public override void Use(int[] columns)
    {
        base.Use(columns);
        if (columns.Select(_undecodable.GetValueOrDefault).FirstOrDefault(fault => fault is not null) is { } first)
        {
            throw first;
        }
    }

    public override void Dispose()
    {
        _reader?.Dispose();
        base.Dispose();
    }

    protected override bool Fetch()
    {
        while (_row == _rows)
        {
            if (!NextGroup())
            {
                return false;
            }
        }

        Line = ++_rowsRead;
        for (int column = 0; column < _columns.Length; column++)
        {
            if (IsUsed(column))
            {
                _columns[column]?.Invoke(this, column, _row);
            }
        }

        _row++;
        return true;
    }

    /// <summary>The keys and values in the names of a part's folders.</summary>
    private static IEnumerable<(string Name, string Value)> Partition(ParquetPart part) =>
        from folder in part.Name.Split('/')[..^1]
        let pair = folder.Split('=', 2)
        where pair.Length == 2
        select (Uri.UnescapeDataString(pair[0]), pair[1] == HiveNull ? "" : Uri.UnescapeDataString(pair[1]));

    private bool NextGroup()
    {
        for (_group++; _reader is null || _group >= _reader.RowGroups; _group = 0)
        {
            if (_part + 1 == parts.Count)
            {
                return false;
            }

            _reader?.Dispose();
            _reader = new(parts[++_part], Context);
            if (_part == 0)
            {
                // In its CSV, pandas puts its index first and gives it no name.
                IEnumerable<string> names = _reader.Fields.Select(field => field.Name == PandasIndex ? "" : field.Name);
                Names.AddRange(names.OrderBy(name => name.Length > 0));
                Names.AddRange([.. Partition(parts[0]).Select(key => key.Name).Except(Names)]);
            }
        }

        Context.Job.Report("Reading", (_part + ((double)_group / _reader.RowGroups)) / parts.Count);
        (_row, _rows, _columns) = (0, _reader.CountRows(_group), new CellSetter?[Names.Count]);
        for (int column = 0; column < _columns.Length && _rows > 0; column++)
        {
            _columns[column] = IsUsed(column) && !_undecodable.ContainsKey(column) ? Decode(_reader, column) : null;
        }

        return true;
    }

    private CellSetter? Decode(PartReader reader, int column)
    {
        string name = Names[column].Length > 0 ? Names[column] : PandasIndex;
        try
        {
            int earlier = Names.Take(column).Count(other => other == name);
            if (reader.Fields.Where(field => field.Name == name).ElementAtOrDefault(earlier).Field is DataField found)
            {
                return reader.Decode(_group, found);
            }

            string? value = Partition(parts[_part]).FirstOrDefault(key => key.Name == name).Value;
            return value is not null ? (record, at, _) => record.SetText(at, value)
                : name == PandasIndex ? null
                : throw Faults.Of(
                    $"{parts[_part].Name}: There is no column {Faults.Quote(name)}, as the first part has.");
        }
        catch (InvalidDataException fault) when (IsSampling)
        {
            // That is an error only if the column turns out to be used.
            _undecodable[column] = fault;
            return null;
        }
    }
}
