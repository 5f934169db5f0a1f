namespace Sublinear.Regression;

/// <summary>How a ridge regression is computed.</summary>
public enum RidgeMethod
{
    /// <summary>
    /// The fastest method that is accurate for the shape and the conditioning. The result says which.
    /// </summary>
    Auto = 0,

    /// <summary>
    /// Fits a weighted sample of distinct rows, and reads nothing else of a dynamic matrix. Approximate. Without a
    /// budget the sample grows until it meets the tolerance, and gives way to <see cref="Auto"/> at a quarter of the
    /// rows.
    /// </summary>
    Sample = 1,

    /// <summary>
    /// Fits a sketch of the long side of the matrix. Approximate. If the matrix is wide, or there is no budget, passes
    /// correct the answer until it meets the tolerance.
    /// </summary>
    Sketch = 2,

    /// <summary>
    /// Factors a sketch, and iterates to full accuracy with it as the preconditioner, whatever the conditioning.
    /// </summary>
    Precondition = 3,

    /// <summary>LAPACK's QR of the whole matrix, and its SVD if that shows a deficient rank.</summary>
    Exact = 4,

    /// <summary>
    /// Factors the Gram matrix, and refines the answer to full accuracy. Beyond a condition number of about a million
    /// it gives way to <see cref="Precondition"/> or <see cref="Exact"/>.
    /// </summary>
    Cholesky = 5,

    /// <summary>Factors nothing, so it suits a matrix that is large on both sides. Ill conditioning slows it.</summary>
    ConjugateGradients = 6,

    /// <summary>
    /// Conjugate gradients to full accuracy, preconditioned by a sample of the entries. It suits a matrix whose weight
    /// lies in few of its nonzeros. On any other the sample grows to half of them, which saves passes but not time.
    /// Without a penalty it gives way to <see cref="Auto"/>.
    /// </summary>
    Sparsify = 7,
}
