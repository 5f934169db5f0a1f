using Sublinear.IO.Delimited;
using Sublinear.IO.Text;
using Sublinear.Matrices;

namespace Sublinear.IO;

public static partial class MatrixFile
{
    private const int BlockEntries = 1 << 14;

    /// <summary>
    /// Reads a source as consecutive blocks of rows, each of which lasts until the next is asked for. Tables and LIBSVM
    /// take bounded memory; LIBSVM blocks keep the file's indices, and differ in width. The other formats need not list
    /// their rows in order, so they come as one block.
    /// </summary>
    internal static IEnumerable<MatrixData> ReadBlocks(Source source, ReadContext context) => source.Format switch
    {
        MatrixFormat.Table => TableBlocks(source.Layout!, context).Select(block => Formatted(block, source)),
        MatrixFormat.LibSvm when context.Options.IgnoredColumns.Count == 0 =>
            LibSvmBlocks(source.Lines!, context).Select(block => Formatted(block, source)),
        _ => [ReadWhole(source, context)],
    };

    private static MatrixData Formatted(Matrix block, Source source) => new(block) { Format = source.Format };

    private static IEnumerable<Matrix> TableBlocks(Layout layout, ReadContext context)
    {
        using TableRows rows = new(layout, context);
        var block = DenseMatrix.Uninitialized((BlockEntries / (rows.Columns + 1)) + 1, rows.Columns);
        int count = 0;
        while (rows.TryRead(block.WritableRow(count)))
        {
            if (++count == block.Rows)
            {
                yield return block;
                count = 0;
            }
        }

        yield return block.Slice(..count, ..);
    }

    private static IEnumerable<Matrix> LibSvmBlocks(LineReader lines, ReadContext context)
    {
        while (LibSvmReader.ReadBlock(lines, BlockEntries, context) is { Rows: > 0 } block)
        {
            yield return block;
        }
    }
}
