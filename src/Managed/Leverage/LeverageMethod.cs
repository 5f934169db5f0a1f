namespace Sublinear.Leverage;

/// <summary>How leverage scores are computed.</summary>
public enum LeverageMethod
{
    /// <summary>From a factorization of the whole matrix.</summary>
    Exact = 0,

    /// <summary>From a random sketch, which gives each score a small relative error whatever the matrix.</summary>
    Sketch = 1,

    /// <summary>
    /// From a sample of rows drawn by squared norm, and checked by a second. Of a dynamic matrix the fit reads only
    /// those and a thousand more rows, unless no budget is given and the tolerance needs all of them.
    /// </summary>
    Sample = 2,
}
