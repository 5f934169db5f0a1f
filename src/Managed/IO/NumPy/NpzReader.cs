using System.Text;
using Sublinear.Matrices;

namespace Sublinear.IO.NumPy;

/// <summary>
/// Reads what SciPy's <c>save_npz</c> writes, in any of its five layouts, or NumPy's archive of one array.
/// </summary>
internal sealed class NpzReader
{
    private readonly NpzArchive _archive;
    private readonly ReadContext _context;
    private readonly int _rows;
    private readonly int _columns;

    private NpzReader(NpzArchive archive, ReadContext context)
    {
        (_archive, _context) = (archive, context);
        if (Integers("shape") is not [>= 0 and int rows, >= 0 and int columns])
        {
            throw Faults.Of($"The array 'shape' does not hold a number of rows and of columns.");
        }

        ReadContext.RequireShape(rows, columns);
        (_rows, _columns) = (rows, columns);
    }

    public static MatrixData Read(Stream stream, ReadContext context)
    {
        using NpzArchive archive = new(stream, context);
        return archive.Names.Contains("format") ? new NpzReader(archive, context).ReadSparse()
            : archive.Names is [string only] ? archive.Read(only, source => NpyReader.Read(source, context))
            : throw Faults.Of(
                $"The archive holds the arrays {Faults.QuoteAll(archive.Names)}. " +
                $"It should hold one, or a SciPy sparse matrix.");
    }

    private static string ReadWord(ByteSource source)
    {
        NpyHeader.Read(source);
        return Encoding.Latin1.GetString(source.Peek(64).Span).Replace("\0", "", StringComparison.Ordinal);
    }

    private MatrixData ReadSparse()
    {
        string layout = _archive.Read("format", ReadWord);
        (NpyHeader header, Memory<double> values) = _archive.Read("data", source =>
        {
            var header = NpyHeader.Read(source);
            return (header, NpyValues.Read<double>(source, header, _context));
        });
        if (!header.IsComplex)
        {
            return new(Assemble(layout, header, values.Span));
        }

        _context.RequireComplexAllowed();
        return new(Assemble(layout, header, NpyValues.Part(values.Span, 0, _context)))
        {
            Imaginary = Assemble(layout, header, NpyValues.Part(values.Span, 1, _context)),
        };
    }

    private CsrMatrix Assemble(string layout, NpyHeader header, ReadOnlySpan<double> values)
    {
        EntryCollector entries = new(_context, values.Length);
        entries.Reserve(values.Length);
        switch (layout, header.Shape)
        {
            case ("csr" or "csc", [_]):
                AddCompressed(
                    entries, values, header with { Shape = [values.Length, 1, 1] }, byColumn: layout == "csc");
                break;
            case ("bsr", [_, > 0 and <= ReadContext.MaxDimension, > 0 and <= ReadContext.MaxDimension]):
                AddCompressed(entries, values, header, byColumn: false);
                break;
            case ("coo", [_]):
                AddCoordinates(entries, values);
                break;
            case ("dia", [_, _]):
                AddDiagonals(entries, values, header);
                break;
            default:
                throw Faults.Of(
                    $"The layout {Faults.Quote(layout)} with data of shape ({string.Join(", ", header.Shape)}) is " +
                    $"not csr, csc, coo, bsr or dia.");
        }

        return entries.ToCsr(_rows, _columns);
    }

    /// <summary>CSR and CSC are the block layout with blocks of one entry.</summary>
    private void AddCompressed(EntryCollector entries, ReadOnlySpan<double> values, NpyHeader header, bool byColumn)
    {
        (long blocks, long height, long width) = (header.Shape[0], header.Shape[1], header.Shape[2]);
        ReadOnlySpan<int> offsets = Integers("indptr"), indices = Integers("indices");
        if ((offsets.Length - 1) * height != (byColumn ? _columns : _rows) || indices.Length != blocks
            || offsets[0] != 0)
        {
            throw Faults.Of(
                $"The arrays 'indptr', 'indices' and 'data' do not fit each other or the shape {_rows} x {_columns}.");
        }

        for (int line = 0; line + 1 < offsets.Length; line++)
        {
            if (offsets[line + 1] < offsets[line] || offsets[line + 1] > blocks)
            {
                throw Faults.Of(
                    $"In the array 'indptr', {offsets[line + 1]} follows {offsets[line]}, "
                    + $"with {blocks} entries in all.");
            }

            for (int block = offsets[line]; block < offsets[line + 1]; block++)
            {
                for (long i = 0; i < height; i++)
                {
                    for (long j = 0; j < width; j++)
                    {
                        (long major, long minor) = ((line * height) + i, (indices[block] * width) + j);
                        long at = header.FortranOrder
                            ? (((j * height) + i) * blocks) + block
                            : (((block * height) + i) * width) + j;
                        Add(entries, byColumn ? minor : major, byColumn ? major : minor, values[(int)at]);
                    }
                }
            }
        }
    }

    private void AddCoordinates(EntryCollector entries, ReadOnlySpan<double> values)
    {
        ReadOnlySpan<int> rows = Integers("row"), columns = Integers("col");
        if (rows.Length != values.Length || columns.Length != values.Length)
        {
            throw Faults.Of($"The arrays 'row', 'col' and 'data' differ in length.");
        }

        for (int p = 0; p < values.Length; p++)
        {
            Add(entries, rows[p], columns[p], values[p]);
        }
    }

    /// <summary>A diagonal is stored by column, and what hangs over the matrix's edge is padding.</summary>
    private void AddDiagonals(EntryCollector entries, ReadOnlySpan<double> values, NpyHeader header)
    {
        ReadOnlySpan<int> offsets = Integers("offsets");
        if (offsets.Length != header.Shape[0])
        {
            throw Faults.Of($"There are {offsets.Length} offsets for {header.Shape[0]} diagonals.");
        }

        for (int d = 0; d < offsets.Length; d++)
        {
            long length = header.Shape[1], end = Math.Min(Math.Min(length, _columns), (long)_rows + offsets[d]);
            for (long column = Math.Max(0, offsets[d]); column < end; column++)
            {
                Add(entries, column - offsets[d], column,
                    values[(int)(header.FortranOrder ? (column * offsets.Length) + d : (d * length) + column)]);
            }
        }
    }

    private void Add(EntryCollector entries, long row, long column, double value)
    {
        if (row < 0 || row >= _rows || column < 0 || column >= _columns)
        {
            throw Faults.Of($"The element [{row}, {column}] is outside the shape {_rows} x {_columns}.");
        }

        entries.Add((int)row, (int)column, double.IsFinite(value) ? value : throw Faults.Of(
            $"The element [{row}, {column}] is {value}. It must be finite."));
    }

    private ReadOnlySpan<int> Integers(string name) => _archive.Read(name, source =>
        NpyHeader.Read(source) is { Type: ['i' or 'u', _], Shape.Length: 1 } header
            ? NpyValues.Read<int>(source, header, _context)
            : throw Faults.Of($"It is not a list of integers.")).Span;
}
