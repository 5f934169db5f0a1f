namespace Sublinear.LowRank;

/// <summary>How a truncated SVD is computed.</summary>
public enum SvdMethod
{
    /// <summary>Iterates with passes over the matrix until it converges.</summary>
    Auto = 0,

    /// <summary>Factors a weighted sample of distinct rows, and reads nothing else of a dynamic matrix.</summary>
    Sample = 1,

    /// <summary>Approximates the matrix by some of its own columns and rows: see <see cref="SvdResult.Cur"/>.</summary>
    Cur = 2,

    /// <summary>
    /// The best model within the row space of a sketch S A, in two passes, and two or more to check it. With
    /// <see cref="SvdOptions.Columns"/> or <see cref="SvdOptions.RightSketch"/> it is two-sided, and the fit reads the
    /// matrix through sketches alone. If no size or sketch is given and the check fails, more passes refine it.
    /// </summary>
    Sketch = 3,

    /// <summary>LAPACK, on a dense copy without the empty rows and columns.</summary>
    Exact = 4,
}
