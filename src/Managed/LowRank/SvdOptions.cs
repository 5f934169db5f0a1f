using Sublinear.Sketching;

namespace Sublinear.LowRank;

/// <summary>The settings of <see cref="Svd.Truncated"/>.</summary>
public sealed record SvdOptions : JobOptions
{
    /// <summary>The method. The default refines until it converges.</summary>
    public SvdMethod Method { get; init; }

    /// <summary>
    /// How many distinct rows to sample, or rows the sketch has; at least the rank. <see cref="SvdMethod.Auto"/> reads
    /// everything all the same, and uses a sample only as its start.
    /// </summary>
    public int? Rows { get; init; }

    /// <summary>
    /// How many distinct columns of the sampled rows to factor, at least the rank. The default is all. For
    /// <see cref="SvdMethod.Cur"/>, how many to choose.
    /// </summary>
    public int? Columns { get; init; }

    /// <summary>
    /// The relative error to aim for, between 0 and 1. For <see cref="SvdMethod.Auto"/> it is that of each squared
    /// singular value (default 0.001). For the others it is the share of the best captured energy that may be missing,
    /// which <see cref="SvdResult.Quality"/> reports: by default 0.02 for <see cref="SvdMethod.Sample"/>, 0.05 for
    /// <see cref="SvdMethod.Cur"/> and 0.1 for <see cref="SvdMethod.Sketch"/>. A sample grows until it gets there, or
    /// to <see cref="Rows"/>. For <see cref="SvdMethod.Cur"/> it is also the excess over the best residual that the
    /// default numbers of rows and columns aim at.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether to subtract the column means, as PCA does. It takes a few passes, and sparse input stays sparse.
    /// </summary>
    public bool Center { get; init; }

    /// <summary>
    /// An earlier model of this matrix, for <see cref="SvdMethod.Auto"/> to lean towards. The matrix may have grown.
    /// </summary>
    public SvdResult? Start { get; init; }

    /// <summary>
    /// For <see cref="SvdMethod.Sketch"/>, the operator that compresses the rows, such as a learned one. The default is
    /// a sparse sign sketch of <see cref="Rows"/> rows or, failing that, of enough for the squared residual to exceed
    /// the best by about <see cref="Tolerance"/> (default 0.1).
    /// </summary>
    public Sketch? Sketch { get; init; }

    /// <summary>
    /// For the two-sided <see cref="SvdMethod.Sketch"/>, the operator that compresses the columns.
    /// <see cref="Columns"/> asks for a random one of that size instead.
    /// </summary>
    public Sketch? RightSketch { get; init; }

    internal void Validate(int rank, int rows, int columns)
    {
        RequireRange.Rank(rank, rows, columns);
        Require.Known(Method);
        Require.AtLeastRank(Rows, rank);
        Require.AtLeastRank(Columns, rank);
        Require.Tolerance(Tolerance);
        Require.That(
            Columns is null || Method is not (SvdMethod.Auto or SvdMethod.Exact),
            $"Columns is {Columns}, but the method {Method} samples no columns; use Sample, Cur or Sketch.");
        Require.That(
            Rows is null || Method is not SvdMethod.Exact,
            $"Rows is {Rows}, but the method Exact samples no rows; use Sample, or leave Rows unset.");
        Require.That(Start is null || Method is SvdMethod.Auto, $"The method {Method} takes no Start; use Auto.");
        Require.That(
            (Sketch ?? RightSketch) is null || Method is SvdMethod.Sketch,
            $"The method {Method} takes no sketch; set Method to Sketch.");
        Require.That(
            Sketch is null || (Rows is null && Tolerance is null),
            "A given sketch leaves no rows or tolerance to choose; leave Rows and Tolerance unset.");
        Require.That(
            RightSketch is null || Columns is null,
            "A given right sketch leaves no columns to choose; leave Columns unset.");
        Require.AtLeastRank(Sketch?.Rows, rank, "Sketch.Rows");
        Require.AtLeastRank(RightSketch?.Rows, rank, "RightSketch.Rows");
        Sketch?.RequireLength(rows, "rows");
        RightSketch?.RequireLength(columns, "columns");
    }
}
