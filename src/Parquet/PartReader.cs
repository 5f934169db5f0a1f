using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Sublinear.IO.Records;

namespace Sublinear.IO;

/// <summary>One open Parquet file. Whatever the library throws about its content becomes one kind of error.</summary>
internal sealed class PartReader : IDisposable
{
    private readonly ParquetPart _part;
    private readonly ReadContext _context;
    private readonly Stream _stream;
    private readonly ParquetReader _reader;
    private readonly HashSet<SchemaElement> _halves = [];

    public PartReader(ParquetPart part, ReadContext context)
    {
        (_part, _context, _stream) = (part, context, part.Open());
        try
        {
            GuardedStream guarded = new(new BufferedStream(_stream), Cancellation);
            _reader = Call("The file", () =>
            {
                FooterCheck.Require(guarded);
                return ParquetReader.CreateAsync(guarded, cancellationToken: Cancellation);
            });
            Fields = Call("The schema", () => Task.FromResult(FindFields()));
            RowGroups = _reader.RowGroupCount;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// The columns that have at most one value in a row. A struct's have its name and a dot in front.
    /// </summary>
    public (string Name, DataField Field)[] Fields { get; }

    public int RowGroups { get; }

    private CancellationToken Cancellation => _context.Job.Cancellation;

    public int CountRows(int group) => Call("A row group", () =>
    {
        long rows = _reader.Metadata!.RowGroups[group].NumRows;
        _context.RequireEntries(rows, 2 * sizeof(long));
        return Task.FromResult((int)checked((uint)rows));
    });

    public CellSetter Decode(int group, DataField field) => Call($"The column {Faults.Quote(field.Name)}", async () =>
    {
        using ParquetRowGroupReader rows = _reader.OpenRowGroupReader(group);
        _context.RequireMemory(3.0 * rows.GetMetadata(field)!.MetaData!.TotalUncompressedSize);
        bool half = _halves.Contains(field.SchemaElement!);
        return await ParquetColumn.ReadAsync(rows, field, half, Cancellation).ConfigureAwait(false);
    });

    public void Dispose()
    {
        if (_part.Name.Length > 0)
        {
            _stream.Dispose();
        }
    }

    // The library builds its schema by recursion, which a deep one would end by overflowing the stack.
    private static void RequireShallow(List<SchemaElement> elements)
    {
        List<int> childrenLeft = [];
        foreach (SchemaElement element in elements)
        {
            while (childrenLeft is [.., <= 0])
            {
                childrenLeft.RemoveAt(childrenLeft.Count - 1);
            }

            if (childrenLeft.Count > 0)
            {
                childrenLeft[^1]--;
            }

            childrenLeft.Add(childrenLeft.Count < FooterCheck.MostDepth
                ? element.NumChildren ?? 0
                : throw new NotSupportedException($"It is nested more than {FooterCheck.MostDepth} deep."));
        }
    }

    private (string, DataField)[] FindFields()
    {
        List<SchemaElement> elements = _reader.Metadata!.Schema;
        RequireShallow(elements);

        // The library refuses a whole file for one column of 16-bit floats, but it reads the column as bytes.
        foreach (SchemaElement element in elements.Where(element => element.LogicalType?.FLOAT16 is not null))
        {
            element.LogicalType = null;
            _halves.Add(element);
        }

        return
        [
            .. _reader.Schema.GetDataFields().Where(field => field.MaxRepetitionLevel == 0)
                .Select(field => (string.Join('.', field.Path.ToList()), field)),
        ];
    }

    // The library has only asynchronous calls. On the pool they cannot wait for the caller's own thread.
    private T Call<T>(string subject, Func<Task<T>> call)
    {
        try
        {
            return Task.Run(call, Cancellation).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or InsufficientMemoryException))
        {
            string part = _part.Name.Length > 0 ? $"{_part.Name}: " : "";
            throw new InvalidDataException(
                $"{part}{subject} is damaged, or is Parquet of a kind that cannot be read. {fault.Message}", fault);
        }
    }
}
