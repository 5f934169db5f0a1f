using System.Text;
using Sublinear.Matrices;

namespace Sublinear.IO.Text;

/// <summary>Reads Matrix Market files of every layout, field and symmetry.</summary>
internal static class MatrixMarketReader
{
    private const string Example = "'%%MatrixMarket matrix coordinate real general'";

    public static bool Recognizes(LineReader lines) => FindBanner(lines) is not null;

    /// <summary>
    /// Refuses what is plainly Matrix Market without its banner, whose line of sizes would pass for a row or a rating.
    /// </summary>
    /// <param name="lines">The file's first lines.</param>
    /// <param name="named">Whether the file's name says that it is Matrix Market.</param>
    public static void RefuseBannerless(LineReader lines, bool named)
    {
        long[] size = lines.TryReadContent("%#"u8, out ReadOnlySpan<byte> line) ? LeadingCounts(line, 4) : [];
        if (size.Length is not (2 or 3))
        {
            return;
        }

        long entries = 0;
        bool fits = size.Length == 3;
        for (; fits && lines.TryReadContent("%#"u8, out line); entries++)
        {
            fits = LeadingCounts(line, 2) is [> 0 and long row, > 0 and long column] && row <= size[0]
                && column <= size[1];
        }

        if (named || (fits && entries > 3 && (entries == size[2] || (entries > 1000 && entries < size[2]))))
        {
            throw Faults.Of(
                $"The file seems to be Matrix Market without its banner. Start it with a line such as {Example}. " +
                $"If it is not, pass --format ratings or --format table.");
        }
    }

    public static MatrixData Read(LineReader lines, ReadContext context)
    {
        Banner banner = ReadBanner(lines);
        if (banner.Values == 2)
        {
            context.RequireComplexAllowed();
        }

        (int rows, int columns, long declared) = ReadSize(lines, banner);
        long capacity = banner.Coordinate && banner.Mirrored ? 2 * declared : declared;
        EntryForm form = new(rows, columns, banner.Coordinate, banner.Values);
        (EntryCollector real, EntryCollector? imaginary) = EntryLines.Read(lines, form, declared, capacity, context);
        if (banner.Coordinate && banner.Mirrored && UsesBothTriangles(real))
        {
            context.Warn(
                $"The file is {banner.Symmetry} but lists entries on both sides of the diagonal. " +
                $"Each was also added to its mirror image; " +
                $"if the file lists the whole matrix, its first line should say 'general'.");
        }

        return new(Assemble(real, banner.Skew ? -1 : 1))
        {
            Imaginary = imaginary is null ? null : Assemble(imaginary, banner.Symmetry == "symmetric" ? 1 : -1),
        };

        Matrix Assemble(EntryCollector entries, double mirrorSign)
        {
            if (!banner.Coordinate)
            {
                return banner.Mirrored
                    ? FromLowerTriangle(entries.Values.Items.Span, rows, banner.Skew, mirrorSign)
                    : new DenseMatrix(columns, rows, entries.Values.Items).Transposed(context.Job);
            }

            if (banner.Mirrored)
            {
                entries.Mirror(mirrorSign);
            }

            return entries.ToCsr(rows, columns);
        }
    }

    /// <summary>A line's first words as whole numbers, or none if one of them is not.</summary>
    private static long[] LeadingCounts(ReadOnlySpan<byte> line, int most)
    {
        List<long> counts = [];
        for (Words words = new(line, 0); !words.AtEnd && counts.Count < most;)
        {
            counts.Add(Words.TryParseWhole(words.Next("count"), out long count) ? count : -1);
        }

        return counts.Contains(-1) ? [] : [.. counts];
    }

    /// <summary>The words after "%%MatrixMarket", which may stand below blank lines and comments.</summary>
    private static string[]? FindBanner(LineReader lines)
    {
        while (lines.TryReadContent("#"u8, out ReadOnlySpan<byte> line) && line[0] == '%')
        {
            string[] words =
                Encoding.Latin1.GetString(line[..Math.Min(line.Length, 256)]).TrimStart('%').ToLowerInvariant()
                .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (words is [string first, ..] && first.StartsWith("matrixmarket", StringComparison.Ordinal))
            {
                return words[1..];
            }
        }

        return null;
    }

    private static Banner ReadBanner(LineReader lines)
    {
        string[] words = FindBanner(lines) ?? throw Faults.Of(
            $"A Matrix Market file starts with a banner, a line such as {Example}.");
        if (words.Length != 4)
        {
            throw Faults.At(lines.Line, $"the banner should have five words, as in {Example}.");
        }

        Choose(0, "matrix");
        bool coordinate = Choose(1, "coordinate", "array") == "coordinate";
        string[] fields = ["real", "double", "integer", "unsigned-integer", "complex"];
        int values =
            Choose(2, coordinate ? [.. fields, "pattern"] : fields) switch { "pattern" => 0, "complex" => 2, _ => 1 };
        return new(coordinate, values, Choose(3, "general", "symmetric", "skew-symmetric", "hermitian"));

        string Choose(int at, params string[] known) => known.Contains(words[at])
            ? words[at]
            : throw Faults.At(lines.Line, at + 2, $"{Faults.Quote(words[at])} is not one of {Faults.QuoteAll(known)}.");
    }

    private static (int Rows, int Columns, long Entries) ReadSize(LineReader lines, Banner banner)
    {
        if (!lines.TryReadContent("%#"u8, out ReadOnlySpan<byte> line))
        {
            throw Faults.Of($"The file ends before the line that gives the matrix's size.");
        }

        Words words = new(line, lines.Line);
        long rows = words.NextWhole("number of rows", 0, ReadContext.MaxDimension);
        long columns = words.NextWhole("number of columns", 0, ReadContext.MaxDimension);
        long entries = banner.Coordinate ? words.NextWhole("number of entries", 0, ReadContext.MaxEntries)
            : banner.Mirrored ? rows * (banner.Skew ? rows - 1 : rows + 1) / 2
            : rows * columns;
        words.RequireEnd();
        return banner.Mirrored && rows != columns
            ? throw Faults.At(
                lines.Line, $"a {banner.Symmetry} matrix must be square, and this one is {rows} x {columns}.")
            : ((int)rows, (int)columns, entries);
    }

    private static bool UsesBothTriangles(EntryCollector entries)
    {
        ReadOnlySpan<int> rows = entries.Rows.Items.Span, columns = entries.Columns.Items.Span;
        bool below = false, above = false;
        for (int p = 0; p < rows.Length; p++)
        {
            below |= rows[p] > columns[p];
            above |= rows[p] < columns[p];
        }

        return below && above;
    }

    private static DenseMatrix FromLowerTriangle(ReadOnlySpan<double> values, int order, bool zeroDiagonal,
        double mirrorSign)
    {
        var matrix = DenseMatrix.Zeros(order, order);
        for (int column = 0, next = 0; column < order; column++)
        {
            for (int row = zeroDiagonal ? column + 1 : column; row < order; row++)
            {
                matrix.WritableRow(column)[row] = mirrorSign * values[next];
                matrix.WritableRow(row)[column] = values[next++];
            }
        }

        return matrix;
    }

    private sealed record Banner(bool Coordinate, int Values, string Symmetry)
    {
        public bool Mirrored => Symmetry != "general";

        public bool Skew => Symmetry == "skew-symmetric";
    }
}
