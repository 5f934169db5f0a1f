using System.Diagnostics.CodeAnalysis;
using Sublinear.IO.Delimited;

namespace Sublinear.IO.Events;

/// <summary>The columns of a log that have no role yet, from left to right.</summary>
internal sealed class FreeColumns(Layout layout) : List<ColumnProfile>(ColumnProfile.OfFirst(layout))
{
    /// <summary>The error for a role that several columns could have.</summary>
    public static InvalidDataException Doubt(string role, IEnumerable<ColumnProfile> columns, string advice = "")
    {
        string places = string.Join(" or ", columns.Take(5).Select(column => column.Description));
        return Faults.Of($"The {role}s could be in {places}. To choose, pass --{role}-column{advice}.");
    }

    public List<ColumnProfile> Named(Meaning meaning) => FindAll(column => column.Name.Meaning == meaning);

    [return: NotNullIfNotNull(nameof(column))]
    public ColumnProfile? Take(ColumnProfile? column)
    {
        RemoveAll(free => free.Index == column?.Index);
        return column;
    }
}
