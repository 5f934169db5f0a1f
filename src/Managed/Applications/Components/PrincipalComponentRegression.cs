using System.Numerics.Tensors;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Sampling;
using Sublinear.Spectral;

namespace Sublinear.Applications;

/// <summary>
/// Least squares on the leading principal components of a sample of rows. It is immutable, and threads may share it.
/// </summary>
public sealed class PrincipalComponentRegression
{
    internal const string Kind = "principal-component-regression";

    private readonly AffineMap _map;

    private PrincipalComponentRegression(AffineMap map, int sampledRows, Estimate error, Quality quality) =>
        (_map, SampledRows, MeanSquaredError, Quality) = (map, sampledRows, error, quality);

    /// <summary>A coefficient for each column.</summary>
    public ReadOnlyMemory<double> Coefficients => _map.Weights.Packed;

    /// <summary>The prediction for a row of zeros.</summary>
    public double Intercept => _map.Offsets[0];

    /// <summary>How many rows were sampled, or the number of rows if all were read.</summary>
    public int SampledRows { get; }

    /// <summary>The mean squared residual of all training rows, estimated from fresh draws.</summary>
    public Estimate MeanSquaredError { get; }

    /// <summary>
    /// The error is the root mean square difference from the predictions of the same regression on all the data, over
    /// their standard deviation. The default tolerance is 0.05.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>Fits the targets, with an intercept.</summary>
    /// <remarks>
    /// It reads every target, and of a dynamic matrix only the sampled rows. Any other takes one pass, for its norms.
    /// </remarks>
    /// <param name="data">A row for each example.</param>
    /// <param name="targets">A number for each row.</param>
    /// <param name="rank">How many components, from 1 to the smaller dimension.</param>
    /// <param name="options">The budget.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The targets do not fit, the rank or an option is out of range, or a number is not finite.
    /// </exception>
    public static PrincipalComponentRegression Fit(
        Matrix data, ReadOnlySpan<double> targets, int rank, FitOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        Skeleton.RequireRank(rank, data.Rows, data.Columns);
        if (!targets.IsEmpty && !TensorPrimitives.IsFiniteAll(targets))
        {
            int at = TensorPrimitives.IndexOfMaxMagnitude(targets);
            throw new ArgumentException(
                FormattableString.Invariant($"Target {at} is {targets[at]}; targets must be finite."), nameof(targets));
        }

        SampleQueryRun run =
            (options ??= new()).StartRun(RegressionLearner.DefaultTolerance, progress, cancellationToken);
        RegressionLearner learner = new(targets.ToArray(), rank, options, run);
        Fitted<AffineMap> fit = learner.Run(new StoredData(data, targets.Length));
        return new(fit.Model, fit.Scatter.Sample.Rows.Count, learner.MeanSquaredError(fit), fit.Quality);
    }

    /// <inheritdoc cref="LowRank.SvdResult.Load(string)"/>
    public static PrincipalComponentRegression Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <inheritdoc cref="LowRank.SvdResult.Load(Stream)"/>
    public static PrincipalComponentRegression Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <summary>The prediction for each row, in one pass. Sparse rows may have any width.</summary>
    /// <exception cref="ArgumentException">
    /// An entry is not finite, or dense rows have another width than the training data.
    /// </exception>
    public double[] Predict(Matrix rows, JobOptions? options = null, CancellationToken cancellationToken = default) =>
        _map.Apply(rows, new(options, null, cancellationToken)).ToArray();

    /// <summary>The prediction for one dense row. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">
    /// An entry is not finite, or the row has another width than the training data.
    /// </exception>
    public double Predict(ReadOnlySpan<double> row) => _map.Apply(row, 0);

    /// <inheritdoc cref="Pca.Save(string)"/>
    public void Save(string path) => ToSnapshot().Save(path);

    /// <inheritdoc cref="Pca.Save(Stream)"/>
    public void Save(Stream stream) => ToSnapshot().Save(stream);

    /// <summary>Formats the shape and the quality on one line.</summary>
    public override string ToString() =>
        $"Principal component regression on {Coefficients.Length} columns, from {SampledRows} rows: {Quality}";

    private static PrincipalComponentRegression FromSnapshot(Snapshot snapshot)
    {
        var map = AffineMap.Read(snapshot, "prediction");
        Snapshot.Require(map.Offsets.Length == 1, $"it predicts {map.Offsets.Length} numbers");
        return new(
            map, snapshot.GetInteger("sampled-rows"), snapshot.GetEstimate("mean-squared-error"),
            snapshot.GetQuality() ?? Quality.Unknown);
    }

    private Snapshot ToSnapshot() =>
        _map.Write(new(Kind), "prediction").AddInteger("sampled-rows", SampledRows)
            .AddEstimate("mean-squared-error", MeanSquaredError).AddQuality(Quality);
}
