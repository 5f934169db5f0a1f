using Sublinear.IO.Delimited;
using Sublinear.IO.Events;
using Sublinear.IO.NumPy;
using Sublinear.IO.Records;
using Sublinear.IO.Text;

namespace Sublinear.IO;

/// <summary>
/// An open file, folder, stream or query whose format has been found, and from which nothing is consumed.
/// </summary>
internal sealed class Source : IDisposable
{
    private readonly Stack<IDisposable> _owned = [];
    private readonly ReadContext _context;

    private Source(ReadContext context) => _context = context;

    public MatrixFormat Format { get; private set; }

    /// <summary>The lines, if it is text.</summary>
    public LineReader? Lines { get; private set; }

    /// <summary>The records, if it is ratings or a table.</summary>
    public Layout? Layout { get; private set; }

    /// <summary>Reads all of it, once.</summary>
    public Func<MatrixData> Read { get; private set; } = null!;

    /// <summary>How a Parquet file starts and ends.</summary>
    public static ReadOnlySpan<byte> ParquetMagic => "PAR1"u8;

    public static Source Open(string path, ReadContext context) => Open(context, source =>
    {
        if (Directory.Exists(path))
        {
            source.IdentifyFolder(path);
        }
        else
        {
            bool named = MatrixFile.FormatFor(path ?? "") == MatrixFormat.MatrixMarket;
            source.Identify(source.Own(InputFile.Open(path!)), named);
        }
    });

    /// <summary>Leaves the stream open.</summary>
    public static Source Open(Stream stream, ReadContext context) => Open(context, source => source.Identify(stream));

    public static Source Open(NamedRecords records, ReadContext context) =>
        Open(context, source => source.Identify(records));

    public void Dispose()
    {
        while (_owned.TryPop(out IDisposable? owned))
        {
            owned.Dispose();
        }
    }

    private static Source Open(ReadContext context, Action<Source> identify)
    {
        Source source = new(context);
        try
        {
            identify(source);
            return source.Format == MatrixFormat.Ratings || context.Options is { EventWeights: null, EventColumn: null }
                ? source
                : throw Faults.Of($"Only ratings have types of events, and the file was read as {source.Format}.");
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    private T Own<T>(T owned)
        where T : IDisposable
    {
        _owned.Push(owned);
        return owned;
    }

    private void IdentifyFolder(string path)
    {
        if (GenomicsFolder.Find(path) is { } folder)
        {
            (Format, Read) = (MatrixFormat.MatrixMarket, () => folder.Read(_context));
            return;
        }

        ParquetPart[] parts = ParquetFolder.Parts(path);
        IdentifyParquet(parts.Length > 0 ? parts : throw new IOException(
            $"'{path}' is a folder with neither Parquet files nor a 10x Genomics matrix in it."));
    }

    private void Identify(Stream stream, bool namedMatrixMarket = false)
    {
        InputFile input = Own(new InputFile(stream, _context.Job));
        MatrixFormat? format = _context.Options.Format
            ?? (input.Bytes.StartsWith(NpyHeader.Magic) ? MatrixFormat.Npy
            : input.Bytes.StartsWith(NpzArchive.Magic) ? MatrixFormat.Npz
            : input.Bytes.StartsWith(SnapshotHeader.Signature) ? MatrixFormat.Snapshot
            : null);
        Func<MatrixData>? binary = format switch
        {
            MatrixFormat.Npy => () => NpyReader.Read(input.Bytes, _context),
            MatrixFormat.Npz => () => NpzReader.Read(input.OpenSeekable(_context), _context),
            MatrixFormat.Snapshot => () => SnapshotFormat.Read(input.OpenSeekable(_context), _context),
            _ => null,
        };
        if (binary is not null)
        {
            (Format, Read) = (format!.Value, binary);
        }
        else if (input.Bytes.StartsWith(ParquetMagic) && input.Bytes.Peek(64).Span.ContainsAny((byte)0, (byte)0x15))
        {
            // PAR1 is also a gene, so a table could start with it; but not with these bytes after it.
            Stream whole = input.OpenSeekable(_context);
            IdentifyParquet([new("", () => whole)]);
        }
        else
        {
            IdentifyText(Lines = input.OpenText(), namedMatrixMarket);
        }
    }

    private void IdentifyParquet(ParquetPart[] parts) => Identify(
        _context.Options.Parquet?.Invoke(parts, _context)
            ?? throw Faults.Of(
                $"The file is Parquet. Read it with ParquetFile.Read, in the package Sublinear.Parquet."));

    private void IdentifyText(LineReader lines, bool namedMatrixMarket)
    {
        TextSample sample = lines.Sample();
        MatrixFormat? format = _context.Options.Format;
        if (format is null or MatrixFormat.Ratings or MatrixFormat.Table && JsonRecords.Recognizes(sample.Open()))
        {
            Identify(new JsonRecords(lines, _context));
            return;
        }

        format ??= MatrixMarketReader.Recognizes(sample.Open()) ? MatrixFormat.MatrixMarket
            : BagOfWordsReader.Recognizes(sample.Open()) ? MatrixFormat.BagOfWords
            : LibSvmReader.Recognizes(sample.Open()) ? MatrixFormat.LibSvm
            : null;
        Func<MatrixData>? sparse = format switch
        {
            MatrixFormat.MatrixMarket => () => MatrixMarketReader.Read(lines, _context),
            MatrixFormat.BagOfWords => () => BagOfWordsReader.Read(lines, _context),
            MatrixFormat.LibSvm => () => LibSvmReader.Read(lines, _context),
            _ => null,
        };
        if (sparse is not null)
        {
            (Format, Read) = (format!.Value, sparse);
            return;
        }

        if (format is null)
        {
            MatrixMarketReader.RefuseBannerless(sample.Open(), namedMatrixMarket);
        }

        SplitSample split = Separators.Detect(sample, _context);
        ListSample lists = new(split, _context.Options);
        if (format == MatrixFormat.Lists || (format is null && lists.LooksLikeLists()))
        {
            (Format, Read) = (MatrixFormat.Lists, () => ListReader.Read(lines, lists, _context));
            return;
        }

        Identify(new Layout(lines, split, _context));
    }

    private void Identify(NamedRecords records)
    {
        Own(records);
        Identify(_context.Options.Format is null or MatrixFormat.Ratings or MatrixFormat.Table
            ? new Layout(records, _context)
            : throw Faults.Of(
                $"These records can be read as ratings or as a table, not as {_context.Options.Format}."));
    }

    private void Identify(Layout layout)
    {
        Layout = layout;
        Format =
            _context.Options.Format ?? (LogOrTable.IsLog(layout, _context) ? MatrixFormat.Ratings : MatrixFormat.Table);
        Read = Format == MatrixFormat.Ratings
            ? () => new LogReader(layout, _context).Read()
            : () => TableReader.Read(layout, _context);
    }
}
