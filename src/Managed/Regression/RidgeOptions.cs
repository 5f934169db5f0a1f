namespace Sublinear.Regression;

/// <summary>The settings of a ridge regression.</summary>
public sealed record RidgeOptions : JobOptions
{
    /// <summary>The method. The default is accurate.</summary>
    public RidgeMethod Method { get; init; }

    /// <summary>
    /// Whether to fit an intercept, which is not penalized. The default is true. Sparse input stays sparse.
    /// </summary>
    public bool Intercept { get; init; } = true;

    /// <summary>
    /// What each row's squared error is multiplied by: finite, not negative and not all zero. The default is 1.
    /// </summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>
    /// A budget: how many distinct rows to sample, or what the sketch cuts the long side to. Without it, the method
    /// reads as much as its <see cref="Tolerance"/> needs. It must come with a method that takes it.
    /// </summary>
    public int? Rows { get; init; }

    /// <summary>
    /// How many distinct columns of the sampled rows to factor. The default is all, as it is for a sample that has more
    /// rows than columns or more than 4,096 rows, where that is cheaper.
    /// </summary>
    public int? Columns { get; init; }

    /// <summary>
    /// The error to aim for, between 0 and 1, as <see cref="RidgeResult.Quality"/> defines it. For Sample and Sketch
    /// the default is 0.1. The accurate methods by default go on until rounding error is all that is left.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// The most iterations to make, each about one pass over the matrix or the sample. The default is 10,000.
    /// </summary>
    public int MaxIterations { get; init; } = 10_000;

    /// <summary>The tolerance in force. Zero stands for rounding error.</summary>
    internal double Goal => Tolerance ?? (Method is RidgeMethod.Sample or RidgeMethod.Sketch ? 0.1 : 0);

    internal bool HasBudget => Rows is not null || Columns is not null;

    /// <summary>The same regression, to full accuracy.</summary>
    internal RidgeOptions Accurate() =>
        this with { Method = RidgeMethod.Auto, Rows = null, Columns = null, Tolerance = null };

    internal void Validate(double lambda)
    {
        Require.NotNegative(lambda, "Lambda");
        Require.Known(Method);
        Require.AtLeast(Rows, 1);
        Require.AtLeast(Columns, 1);
        Require.Tolerance(Tolerance);
        Require.AtLeast(MaxIterations, 1);
        Require.That(
            Rows is null || Method is RidgeMethod.Sample or RidgeMethod.Sketch or RidgeMethod.Precondition,
            $"Rows is {Rows}, but the method {Method} takes no number of rows; Sample, Sketch and Precondition do.");
        Require.That(
            Columns is null || Method is RidgeMethod.Sample,
            $"Columns is {Columns}, but the method {Method} samples no columns; Sample does.");
    }
}
