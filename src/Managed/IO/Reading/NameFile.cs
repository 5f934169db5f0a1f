using Sublinear.IO.Delimited;
using Sublinear.IO.Events;
using Sublinear.IO.Text;

namespace Sublinear.IO;

/// <summary>Reads a file that gives ids their names, such as MovieLens's movies.csv.</summary>
internal static class NameFile
{
    /// <summary>
    /// Maps each line's first cell to its second, or to the one under "title" or "name". In a file of one column, such
    /// as a vocabulary, the id is the line's place, counted from <paramref name="firstId"/>. A header is kept as an
    /// entry: it matches no id, so does no harm.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is not delimited text.</exception>
    public static Dictionary<string, string> Read(
        string path, int firstId, CancellationToken cancellationToken = default)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, firstId, cancellationToken);
    }

    /// <inheritdoc cref="Read(string, int, CancellationToken)"/>
    public static Dictionary<string, string> Read(
        Stream stream, int firstId = 1, CancellationToken cancellationToken = default)
    {
        ReadContext context = new(new(), new Job(null, null, cancellationToken));
        using InputFile input = new(stream, context.Job);
        LineReader lines = input.OpenText();
        (string separator, List<SampledRecord> records) = Separators.Detect(lines.Sample(), context);
        bool listed = Separators.UsualWidth(records) < 2;
        int column = Math.Max(
            1, Array.FindIndex(records.Find(record => record.Extent > 1)?.Cells ?? [], IsNameHeading));

        Dictionary<string, string> names = [];
        DelimitedCells cells = new(lines, listed ? "\t" : separator, context);
        while (cells.MoveNext())
        {
            string id = listed ? FormattableString.Invariant($"{cells.Line - 1 + firstId}") : cells[0].ToString();
            string name = separator == DelimitedCells.Spaces && !listed
                ? string.Join(' ', cells.ToArray().Skip(1))
                : cells[listed ? 0 : column].ToString();
            if (name.Length > 0)
            {
                // A column of ids saved as floats is read as whole numbers, so those must find their names too.
                names[id] = name;
                names.TryAdd(IdSpelling.Whole(id) ?? id, name);
            }
        }

        return names;
    }

    private static bool IsNameHeading(string cell) =>
        ColumnName.Untyped(cell).ToUpperInvariant() is "TITLE" or "NAME" or "MOVIE_TITLE" or "ITEM_NAME";
}
