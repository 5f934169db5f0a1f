using System.IO.Compression;
using System.Text;
using Sublinear.IO;
using Sublinear.Matrices;

namespace Sublinear.Tests.IO;

/// <summary>Makes and reads small files in memory.</summary>
internal static class Files
{
    public const string Banner = "%%MatrixMarket matrix coordinate real general\n";

    public static MatrixData Read(string text, ReadOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public static MatrixData Read(byte[] bytes, ReadOptions? options = null) =>
        MatrixFile.Read(new MemoryStream(bytes), options);

    /// <summary>Asserts that reading fails, with a message that holds each of the parts.</summary>
    public static void Refused(string text, params string[] parts) =>
        Refused(Encoding.UTF8.GetBytes(text), null, parts);

    public static void Refused(byte[] bytes, ReadOptions? options, params string[] parts)
    {
        string message = Assert.Throws<InvalidDataException>(() => Read(bytes, options)).Message;
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    public static void AssertWarns(MatrixData data, string part) =>
        Assert.Contains(data.Warnings, warning => warning.Contains(part, StringComparison.Ordinal));

    /// <summary>A matrix as "1 2; 3 4".</summary>
    public static string Show(Matrix matrix)
    {
        DenseMatrix dense = matrix.ToDense();
        return string.Join("; ", Enumerable.Range(0, dense.Rows).Select(row =>
            string.Join(' ', dense.Row(row).ToArray().Select(value => FormattableString.Invariant($"{value + 0}")))));
    }

    /// <summary>A log's entries as "ann tea 4; bob jam 1", row by row.</summary>
    public static string Entries(MatrixData data)
    {
        CsrMatrix matrix = data.Matrix.ToCsr();
        return string.Join("; ",
            from row in Enumerable.Range(0, matrix.Rows)
            from column in matrix.RowIndices(row).ToArray()
            select FormattableString.Invariant($"{data.RowIds![row]} {data.ColumnIds![column]} {matrix[row, column]}"));
    }

    public static byte[] Written(MatrixData data, MatrixFormat format)
    {
        MemoryStream stream = new();
        MatrixFile.Write(stream, data, format);
        return stream.ToArray();
    }

    public static byte[] Gzip(byte[] bytes)
    {
        MemoryStream stream = new();
        using (GZipStream gzip = new(stream, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return stream.ToArray();
    }

    public static byte[] Npy(string type, string shape, ReadOnlySpan<byte> values, bool fortran = false)
    {
        byte[] header =
            Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': ({shape}), }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. values];
    }

    /// <summary>The arrays of a SciPy archive, whose numbers are all single bytes.</summary>
    public static (string Name, byte[] Content)[] Sparse(string layout, string dataShape, byte[] data,
        params (string Name, byte[] Values)[] lists) =>
    [
        ("format.npy", Npy("|S3", "", Encoding.ASCII.GetBytes(layout))),
        ("data.npy", Npy("|u1", dataShape, data)),
        .. lists.Select(list => (list.Name + ".npy", Npy("|i1", $"{list.Values.Length},", list.Values))),
    ];

    public static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        MemoryStream stream = new();
        using (ZipArchive zip = new(stream, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in entries)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using Stream target = entry.Open();
                target.Write(content);
            }
        }

        return stream.ToArray();
    }

    /// <summary>A stream that cannot seek and gives a few bytes at a time, as a pipe may.</summary>
    public sealed class Pipe(byte[] bytes, int step) : ForwardStream
    {
        private readonly MemoryStream _bytes = new(bytes);

        public override int Read(Span<byte> buffer) => _bytes.Read(buffer[..Math.Min(step, buffer.Length)]);
    }
}
