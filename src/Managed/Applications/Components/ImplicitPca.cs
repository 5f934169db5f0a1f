using System.Globalization;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>
/// Principal component analysis of rows that are too many and too long to read. The mean and the components combine a
/// few sampled rows, and are not stored.
/// </summary>
/// <remarks>It is immutable, and threads may share it. Its vectors read the matrix, which must not change.</remarks>
public sealed class ImplicitPca
{
    private readonly ISampleQueryVector[] _components;
    private readonly AffineMap _coordinates;
    private readonly ColumnProbe _probe;

    private ImplicitPca(ISampleQueryMatrix data, Fitted<Covariance> fit, Job job)
    {
        ((Spectrum spectrum, _), Scatter scatter, Quality) = fit;
        double[] squares = Array.ConvertAll(spectrum.Values, value => value * value);
        double total = scatter.Rows.SquaredNorm;
        ExplainedVariance = Array.ConvertAll(squares, square => square / Math.Max(1, scatter.Count - 1));
        ExplainedVarianceRatio = Array.ConvertAll(squares, square => total > 0 ? square / total : 0);
        _coordinates = scatter.Map(spectrum.Vectors, new double[squares.Length]);
        _probe = ColumnProbe.Of(scatter.Sample, data);
        (Mean, _components) = scatter.Sample.Columns is null
            ? (new StoredVector(scatter.Mean), Each(spectrum.Vectors, entries => new StoredVector(entries)))
            : Combine(new(data, scatter.Sample.Rows), scatter, spectrum, job);
    }

    /// <summary>The number of components.</summary>
    public int Rank => _components.Length;

    /// <summary>The mean row.</summary>
    public ISampleQueryVector Mean { get; }

    /// <inheritdoc cref="Pca.ExplainedVariance"/>
    public ReadOnlyMemory<double> ExplainedVariance { get; }

    /// <inheritdoc cref="Pca.ExplainedVarianceRatio"/>
    public ReadOnlyMemory<double> ExplainedVarianceRatio { get; }

    /// <summary>
    /// The error is that of the covariance matrix which the components and their variances make up, against the best
    /// one of this rank, in the Frobenius norm. The default tolerance is 0.1.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>Approximates <see cref="Pca.Fit"/> from a submatrix, at a cost that neither dimension enters.</summary>
    /// <inheritdoc cref="ImplicitClassifier.Fit" path="/remarks"/>
    /// <param name="data">A row for each example. It should be near a matrix of low rank.</param>
    /// <param name="rank">How many components, from 1 to the smaller dimension, and at most the sampled rows.</param>
    /// <param name="options">The budget.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The rank or an option is out of range, or an entry that is read is not finite.
    /// </exception>
    public static ImplicitPca Fit(
        ISampleQueryMatrix data, int rank, FitOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        Skeleton.RequireRank(rank, data.Rows, data.Columns);
        SampleQueryRun run =
            (options ??= new()).StartRun(CovarianceLearner.DefaultTolerance, progress, cancellationToken);
        return new(data, new CovarianceLearner(rank, options, run).Run(new QueriedData(data)), run.Job);
    }

    /// <summary>A component, of unit length up to the error. One that has no variance may be zero.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not below the rank.</exception>
    public ISampleQueryVector Component(int index)
    {
        RequireRange.Index(index, Rank, nameof(index));
        return _components[index];
    }

    /// <summary>Estimates a row's coordinates along the components, from its entries at the sampled columns.</summary>
    /// <exception cref="ArgumentException">The row has another length, or an entry is not finite.</exception>
    public double[] Transform(ISampleQueryVector row) => _probe.Apply(_coordinates, row);

    /// <summary>Formats the rank, its share of the variance and the quality on one line.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"PCA of rank {Rank}, with {100 * ExplainedVarianceRatio.ToArray().Sum():F1}% of the variance: {Quality}");

    /// <summary>A component is R' u / s for sampled rows R. Each u is orthogonal to the mean's factors.</summary>
    private static (ISampleQueryVector, ISampleQueryVector[]) Combine(
        SampledRows rows, Scatter scatter, Spectrum spectrum, Job job)
    {
        RowCombination Of(double[] factors) => new(rows, DenseMatrix.OfColumn(factors));
        DenseMatrix factors = scatter.Rows.Operator.Times(spectrum.Vectors, job)
            .ScaleColumns(Array.ConvertAll(ScatterInverse.Reciprocals(spectrum), inverse => inverse * inverse));
        return (Of(Array.ConvertAll(rows.Sample.Scales, scale => scale / scatter.Count)), Each(factors, Of));
    }

    private static ISampleQueryVector[] Each(DenseMatrix columns, Func<double[], ISampleQueryVector> make) =>
        [.. Enumerable.Range(0, columns.Columns).Select(k => make(columns.Column(k)))];
}
