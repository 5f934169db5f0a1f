namespace Sublinear.Learning;

/// <summary>How a learned sketch gets the values of its entries, once they have positions.</summary>
/// <remarks>
/// Descent is Adam on the direction of a closed-form gradient, with a rate that falls to zero. If it makes the sketch
/// no better, the start is kept.
/// </remarks>
public enum ValueMethod
{
    /// <summary>Gradient descent on the error of the one-sided low-rank approximation.</summary>
    LowRankLoss = 0,

    /// <summary>
    /// Gradient descent on ‖Uₖ' S' S U - I‖², which takes a dense SVD of each example and suits having few.
    /// </summary>
    FewShotLoss = 1,

    /// <summary>1Shot1Vec: the top left singular vector of each group of rows, in one example.</summary>
    OneShotOneVector = 2,

    /// <summary>
    /// 1Shot2Vec: half as many groups, each with its top vector and another drawn by squared singular value.
    /// </summary>
    OneShotTwoVectors = 3,

    /// <summary>
    /// The values that came with the positions: fitted ones for the inner-product method, and otherwise signs.
    /// </summary>
    AsPlaced = 4,
}
