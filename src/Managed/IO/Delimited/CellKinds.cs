using System.Text.RegularExpressions;
using Sublinear.IO.Text;

namespace Sublinear.IO.Delimited;

/// <summary>Tells what a cell looks like, before the file's decimal mark is known.</summary>
internal static partial class CellKinds
{
    /// <summary>Whether the cell is empty, or is one of the words that programs write for no finite value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell.Length <= 9 && MissingWord().IsMatch(cell));

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => !double.IsNaN(Number(cell));

    /// <summary>The cell's number, with a decimal point if that is possible; or NaN.</summary>
    public static double Number(ReadOnlySpan<char> cell) =>
        Numbers.TryParse(cell, out double value) || CellNumbers.TryParse(cell, '.', out value)
            || CellNumbers.TryParse(cell, ',', out value) ? value : double.NaN;

    public static bool IsText(ReadOnlySpan<char> cell) => !IsNumber(cell) && !IsMissing(cell);

    public static bool IsDigits(ReadOnlySpan<char> cell) => !cell.IsEmpty && !cell.ContainsAnyExceptInRange('0', '9');

    [GeneratedRegex(
        @"^(n/?a|<na>|[-+]?(nan|inf|infinity)|null|none|\\N|[-?.]|#(n/a|div/0!|value!|ref!|name\?|num!|null!)|###+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MissingWord();
}
