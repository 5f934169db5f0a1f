using System.Text.RegularExpressions;
using Sublinear.IO.Delimited;
using Sublinear.Matrices;

namespace Sublinear.IO.Text;

/// <summary>
/// A folder as 10x Genomics' Cell Ranger writes it: a Matrix Market file of features by barcodes, and a list of each.
/// It is read transposed, so that a cell is a row, as an observation is everywhere else.
/// </summary>
internal sealed partial class GenomicsFolder(string matrix, string features, string barcodes)
{
    /// <summary>The folder's files, or null if it has no matrix. Their names may have a prefix, and .gz.</summary>
    public static GenomicsFolder? Find(string folder)
    {
        // Of a file and its packed copy, the file comes first.
        ILookup<string, string> files = Directory.EnumerateFiles(folder)
            .Where(path => Path.GetFileName(path) is not ['.', ..])
            .Order(StringComparer.Ordinal)
            .DistinctBy(path => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path)
            .ToLookup(
                path => Part().Match(path).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name ?? "");
        return files.Contains("matrix") ? new(Only("matrix"), Only("features"), Only("barcodes")) : null;

        string Only(string part) => files[part].ToArray() switch
        {
            [string path] => path,
            [] => throw Faults.Of($"The folder has a 10x Genomics matrix, and no {part}.tsv beside it."),
            string[] paths => throw Faults.Of(
                $"The folder has {paths.Length} files of {part}. Give each sample a folder of its own."),
        };
    }

    public MatrixData Read(ReadContext context)
    {
        Matrix counts = Read(matrix, context, lines => MatrixMarketReader.Read(lines, context)).Matrix;
        context.Warn(
            $"The 10x Genomics matrix was transposed: its barcodes are the rows, and its features the columns.");
        return new(counts.Transposed(context.Job))
        {
            RowIds = Read(barcodes, context, lines => ReadIds(lines, counts.Columns, "columns", context)),
            ColumnIds = Read(features, context, lines => ReadIds(lines, counts.Rows, "rows", context)),
        };
    }

    private static T Read<T>(string path, ReadContext context, Func<LineReader, T> read)
    {
        try
        {
            using FileStream stream = InputFile.Open(path);
            using InputFile input = new(stream, context.Job);
            return read(input.OpenText());
        }
        catch (InvalidDataException fault)
        {
            throw new InvalidDataException($"{Path.GetFileName(path)}: {fault.Message}", fault);
        }
    }

    /// <summary>The first cell of each line. One that repeats, as genes' symbols do, gets its line added.</summary>
    private static IdMap ReadIds(LineReader lines, int expected, string axis, ReadContext context)
    {
        TextSample sample = lines.Sample();
        string separator = sample.Contains("\t"u8) ? "\t" : Separators.Detect(sample, context).Separator;
        IdMap ids = new();
        for (DelimitedCells cells = new(lines, separator, context); cells.MoveNext();)
        {
            context.RequireMemory(100.0 * ids.Count);
            string id = cells[0].ToString();
            while (id.Length == 0 || ids.IndexOf(id) >= 0)
            {
                id = FormattableString.Invariant($"{id} (line {cells.Line})").TrimStart();
            }

            ids.GetOrAdd(id);
        }

        if (ids.Count == expected + 1 && Heading().IsMatch(ids[0]))
        {
            return new(ids.Skip(1));
        }

        return ids.Count == expected
            ? ids
            : throw Faults.Of($"It lists {ids.Count:N0} ids, and the matrix has {expected:N0} {axis}.");
    }

    [GeneratedRegex(
        @"((?<matrix>matrix\.mtx)|(?<features>features|genes)\.[tc]sv|(?<barcodes>barcodes)\.[tc]sv)(\.gz)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Part();

    [GeneratedRegex(@"^(barcode|cell|feature|gene|id|x$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Heading();
}
