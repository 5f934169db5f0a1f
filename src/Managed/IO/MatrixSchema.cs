using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>
/// How a model, or its training data, numbers things. <see cref="MatrixData.AlignTo"/> numbers other data likewise.
/// </summary>
/// <param name="columns">The number of columns.</param>
/// <param name="columnIds">Their ids, if they have any. Ids beyond the number of columns are not used.</param>
public sealed class MatrixSchema(int columns, IdMap? columnIds = null)
{
    /// <summary>The number of columns.</summary>
    public int Columns { get; } = columns;

    /// <summary>The columns' ids, or null if they go by position.</summary>
    public IdMap? ColumnIds { get; } = columnIds;

    /// <summary>The users, where rows must line up too; otherwise null.</summary>
    public IdMap? RowIds { get; init; }

    /// <summary>The texts of the labels, or null if labels are numbers.</summary>
    public IdMap? Classes { get; init; }

    /// <summary>
    /// The index, 0 or 1, of the first column in a LIBSVM file, which another file may not show; otherwise null.
    /// </summary>
    public int? IndexBase { get; init; }
}
