using Sublinear.IO.Delimited;
using Sublinear.IO.Events;

namespace Sublinear.Hosting.Storage;

/// <summary>Spells an id so that no spreadsheet runs it, and the reader of logs gives it back as it was.</summary>
/// <remarks>
/// A formula gets an apostrophe in front, and so does an id that looks as if it had one already. An id that the reader
/// would trim, respell or refuse is percent-encoded behind a mark.
/// </remarks>
internal static class ExportedId
{
    private const string Mark = "'%";
    private const char ByteOrderMark = '\ufeff';

    public static string Of(string id) =>
        IsFragile(id) ? Mark + Uri.EscapeDataString(id) : HidesFormula(id) ? $"'{id}" : id;

    /// <summary>The ids of a column. If any is not spelt as an export would, they are all taken as they are.</summary>
    public static string[] Restore(string[] ids) =>
        ids.Any(id => id.StartsWith('\'')) && Array.ConvertAll(ids, Original) is var originals
        && originals.Select(Of).SequenceEqual(ids)
            ? originals
            : ids;

    private static string Original(string id) =>
        id.StartsWith(Mark, StringComparison.Ordinal) ? Uri.UnescapeDataString(id[Mark.Length..])
        : id.StartsWith('\'') && HidesFormula(id) ? id[1..]
        : id;

    private static bool HidesFormula(string id) => CsvWriter.IsFormula(id.AsSpan().TrimStart('\''));

    private static bool IsFragile(string id) => id.AsSpan().Trim().Length < id.Length
        || id.Any(letter => char.IsControl(letter) || letter == ByteOrderMark)
        || id.StartsWith(Mark, StringComparison.Ordinal) || (IdSpelling.Whole(id) ?? id) != id;
}
