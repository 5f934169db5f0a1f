using System.Globalization;
using Sublinear.IO.Events;

namespace Sublinear.IO;

/// <summary>Finds the column that a caller means by a name or a position.</summary>
internal static class ColumnChoice
{
    public static int Find(string choice, IReadOnlyList<string>? names, int width)
    {
        choice = choice.Trim();
        foreach (StringComparison comparison in (StringComparison[])[StringComparison.Ordinal,
            StringComparison.OrdinalIgnoreCase])
        {
            int[] found =
                [.. Enumerable.Range(0, names?.Count ?? 0).Where(c => IsNamed(names![c], choice, comparison))];
            if (found.Length > 0)
            {
                return found.Length == 1
                    ? found[0]
                    : throw Faults.Of(
                        $"Columns {found[0] + 1} and {found[1] + 1} are both named {Faults.Quote(choice)}; " +
                        $"give a position.");
            }
        }

        if (Position(choice) is int position && position != 0 && position >= -width && position <= width)
        {
            return position > 0 ? position - 1 : width + position;
        }

        string known = names is null ? "The columns have no names." : $"The columns are {Faults.QuoteAll(names)}.";
        throw Faults.Of($"There is no column {Faults.Quote(choice)}. {known} A position is 1 to {width}, or 'last'.");
    }

    /// <summary>
    /// As <see cref="Find"/>, with a warning where someone who counts from 0 would get another column.
    /// </summary>
    public static int FindTarget(string choice, IReadOnlyList<string>? names, int width, ReadContext context)
    {
        int column = Find(choice, names, width);
        if (Position(choice) == width - 1 && column == width - 2 && width > 2)
        {
            context.Warn(
                $"The target is column {column + 1} of {width}, counting from 1. For the last column, pass 'last'.");
        }

        return column;
    }

    public static bool IsNamed(string heading, string choice, StringComparison comparison) =>
        heading.Equals(choice, comparison) || ColumnName.Untyped(heading).Equals(choice, comparison);

    public static int? Position(string choice) => choice.ToUpperInvariant() switch
    {
        "FIRST" => 1,
        "LAST" => -1,
        _ => int.TryParse(choice, CultureInfo.InvariantCulture, out int position) ? position : null,
    };
}
