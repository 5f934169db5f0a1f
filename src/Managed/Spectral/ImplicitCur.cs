using Sublinear.Matrices;

namespace Sublinear.Spectral;

/// <summary>A ≈ A[:, Columns] Middle A[Rows, :].</summary>
/// <param name="Columns">The chosen columns.</param>
/// <param name="Middle">A row for each chosen column, and a column for each chosen row.</param>
/// <param name="Rows">The chosen rows.</param>
public sealed record ImplicitCur(IReadOnlyList<long> Columns, DenseMatrix Middle, IReadOnlyList<long> Rows)
{
    /// <summary>
    /// How good it is. The error is the distance from the best approximation of its rank, in the Frobenius norm.
    /// </summary>
    public Quality Quality { get; internal init; } = Quality.Unknown;

    /// <summary>Formats it as "64 columns and 64 rows; converged, error ...".</summary>
    public override string ToString() => $"{Columns.Count} columns and {Rows.Count} rows; {Quality}";
}
