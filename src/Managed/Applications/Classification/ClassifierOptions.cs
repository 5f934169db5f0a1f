namespace Sublinear.Applications;

/// <summary>How a classifier is fitted. The numbers are stored.</summary>
public enum ClassifierMethod
{
    /// <summary>A linear least-squares support vector machine for each class against the rest.</summary>
    Svm = 0,

    /// <summary>The class whose mean is nearest.</summary>
    Centroid = 1,

    /// <summary>Fisher's linear discriminant analysis, with the classes' shares of the rows as priors.</summary>
    Lda = 2,
}

/// <summary>The settings of <see cref="Classifier.Fit"/>.</summary>
public sealed record ClassifierOptions : FitOptions
{
    /// <summary>The method. The default is the support vector machine.</summary>
    public ClassifierMethod Method { get; init; }

    /// <summary>
    /// How many principal components of the sample are inverted one by one. The others count as having the variance of
    /// the last, and one whose spread is below 1e-7 of the largest is dropped. The default is to invert the whole
    /// scatter matrix. The nearest centroid does not use it.
    /// </summary>
    public int? Rank { get; init; }

    /// <summary>
    /// What is added to the diagonal of the scatter matrix: 1 / γ for the support vector machine (default 1), and
    /// shrinkage for discriminant analysis. That defaults to 0, or to the mean of the diagonal if there is no
    /// <see cref="Rank"/> and the data is wide: over 2,048 columns, or over 256 and more than the root of its entries.
    /// The nearest centroid does not use it.
    /// </summary>
    public double? Lambda { get; init; }

    /// <summary>
    /// Whether each column is divided by its spread, so that no prediction depends on a column's unit or origin. The
    /// spread is 2.5 standard deviations of a normal column, and 1 for any column of zeros and ones. Distances,
    /// <see cref="Rank"/> and <see cref="Lambda"/> then refer to the divided columns; the model takes plain rows.
    /// </summary>
    public bool Standardize { get; init; }

    private protected override void Validate()
    {
        Require.Known(Method);
        Require.AtLeast(Rank, 1);
        Require.NotNegative(Lambda ?? 0, nameof(Lambda));
        base.Validate();
    }
}
