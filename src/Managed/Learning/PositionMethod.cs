namespace Sublinear.Learning;

/// <summary>How a learned sketch decides which rows of its input share a row of its output.</summary>
public enum PositionMethod
{
    /// <summary>
    /// Samples rows by ridge leverage, and puts each other row with the one it resembles most. It takes no full SVD.
    /// </summary>
    /// <remarks>
    /// This is Algorithm 4 of Li and others (2023), on at most 12 examples. The paper compares rows of the mean example
    /// by their plain inner product, which the top singular direction dominates. Here the leading directions count
    /// alike, grouping and fitting alternate five times, and the best of four starts is kept.
    /// </remarks>
    InnerProduct = 0,

    /// <summary>
    /// Places the rows one by one, each where the training error is least. It costs two passes over every example for
    /// each row.
    /// </summary>
    /// <remarks>
    /// This is Algorithm 3 of Li and others (2023), heaviest row first. The paper takes an SVD for each choice; here
    /// one small eigenproblem prices all of a row's choices.
    /// </remarks>
    Greedy = 1,

    /// <summary>As in a random CountSketch, so that only the values are learned.</summary>
    Random = 2,
}
