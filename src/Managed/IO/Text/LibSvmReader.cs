using System.Buffers;
using System.Numerics.Tensors;
using Sublinear.Matrices;

namespace Sublinear.IO.Text;

/// <summary>Reads LIBSVM and SVMlight files. Indices count from 1, unless the index 0 occurs.</summary>
internal static class LibSvmReader
{
    private static readonly SearchValues<byte> LabelBytes = SearchValues.Create("0123456789.,:"u8);

    /// <summary>Whether the first line with more than a label goes on with a pair.</summary>
    public static bool Recognizes(LineReader lines)
    {
        while (lines.TryReadContent("#"u8, out ReadOnlySpan<byte> line))
        {
            Words words = new(line, lines.Line);
            if (words.AtEnd || !MayStartLine(words.Next("label")))
            {
                return false;
            }

            if (!words.AtEnd)
            {
                ReadOnlySpan<byte> pair = words.Next("pair");
                return pair.Count((byte)':') == 1 && !pair.ContainsAny(",;"u8);
            }
        }

        return false;
    }

    public static MatrixData Read(LineReader lines, ReadContext context)
    {
        EntryCollector entries = new(context);
        GrowingArray<double> labels = new(context);
        while (lines.TryReadContent("#%"u8, out ReadOnlySpan<byte> line))
        {
            Words words = new(line, lines.Line);
            double label = words.NextNumber("label");
            ReadPairs(ref words, labels.Count, entries, lines.Line);
            labels.Add(label);
        }

        Span<int> indices = entries.Columns.Items.Span;
        int indexBase = indices.Contains(0) ? 0 : 1;
        TensorPrimitives.Subtract(indices, indexBase, indices);
        int columns = indices.IsEmpty ? 0 : TensorPrimitives.Max<int>(indices) + 1;
        ReadContext.RequireShape(labels.Count, columns);
        CsrMatrix matrix = labels.Count > 0 ? entries.ToCsr(labels.Count, columns) : throw Faults.Of(
            $"The file holds no data.");
        return new(matrix) { Labels = labels.Items, IndexBase = indexBase };
    }

    // Several labels, or none, are let through, so that they get this reader's error and are not read as a table.
    private static bool MayStartLine(ReadOnlySpan<byte> word) =>
        Numbers.TryParse(word, out _) || !word.ContainsAnyExcept(LabelBytes);

    /// <summary>
    /// The next rows, about a block's worth, or none at the end. Indices are left as the file has them.
    /// </summary>
    public static CsrMatrix ReadBlock(LineReader lines, int size, ReadContext context)
    {
        EntryCollector entries = new(context);
        int rows = 0;
        while (rows + entries.Count < size && lines.TryReadContent("#%"u8, out ReadOnlySpan<byte> line))
        {
            Words words = new(line, lines.Line);
            words.NextNumber("label");
            ReadPairs(ref words, rows++, entries, lines.Line);
        }

        return entries.ToCsr(rows, entries.Count == 0 ? 0 : TensorPrimitives.Max<int>(entries.Columns.Items.Span) + 1);
    }

    private static void ReadPairs(ref Words words, int row, EntryCollector entries, long line)
    {
        int first = entries.Count;
        bool ascending = true;
        for (int previous = -1; !words.AtEnd;)
        {
            ReadOnlySpan<byte> pair = words.Next("pair");
            int colon = pair.IndexOf((byte)':');
            if (colon < 0)
            {
                throw words.Fault($"{Faults.Quote(pair)} is not of the form index:value.");
            }

            if (!pair.StartsWith("qid:"u8))
            {
                int index = (int)words.Whole(pair[..colon], "index", 0, ReadContext.MaxDimension);
                entries.Add(row, index, words.Number(pair[(colon + 1)..], "value"));
                ascending &= index > previous;
                previous = index;
            }
        }

        HashSet<int>? seen = ascending ? null : [];
        foreach (int index in ascending ? [] : entries.Columns.Items.Span[first..])
        {
            if (!seen!.Add(index))
            {
                throw Faults.At(line, $"the index {index} occurs twice.");
            }
        }
    }
}
