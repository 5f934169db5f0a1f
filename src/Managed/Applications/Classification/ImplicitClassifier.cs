using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>
/// A linear classifier of rows that are too many and too long to read. It is immutable, and threads may share it.
/// </summary>
/// <remarks>
/// It is fitted to a sampled submatrix, and reads a row only at the sampled columns. Members that take a row throw
/// <see cref="ArgumentException"/> if its length is not the data's width, or an entry that is read is not finite.
/// </remarks>
public sealed class ImplicitClassifier
{
    // Samples of a long row stand in for it only in the leading directions.
    private const int DefaultRank = 16;

    private readonly ClassScores _model;
    private readonly ColumnProbe _probe;

    private ImplicitClassifier(
        ClassifierMethod method, Fitted<ClassScores> fit, ColumnProbe probe, Estimate accuracy) =>
        (Method, _model, Quality, _probe, TrainingAccuracy) = (method, fit.Model, fit.Quality, probe, accuracy);

    /// <inheritdoc cref="Classifier.Method"/>
    public ClassifierMethod Method { get; }

    /// <summary>The labels of the sampled rows, in ascending order. A class too rare to be drawn is missing.</summary>
    public ReadOnlyMemory<int> Classes => _model.Classes;

    /// <inheritdoc cref="Classifier.TrainingAccuracy"/>
    public Estimate TrainingAccuracy { get; }

    /// <inheritdoc cref="Classifier.Quality"/>
    public Quality Quality { get; }

    /// <summary>
    /// Approximates <see cref="Classifier.Fit"/> from a submatrix, at a cost that neither dimension enters.
    /// </summary>
    /// <remarks>
    /// With no budget the submatrix grows from 256 rows and columns to 2^24 entries. A stored matrix is read whole once
    /// that is cheaper.
    /// </remarks>
    /// <param name="data">A row for each example. It should be near a matrix of low rank.</param>
    /// <param name="labelOf">Gives a row's class. It is asked only about sampled rows.</param>
    /// <param name="options">The method and its budget. With more than 256 columns, the default rank is 16.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// An option is out of range, an entry is not finite, or the sample has one class or more than 1,024.
    /// </exception>
    public static ImplicitClassifier Fit(
        ISampleQueryMatrix data, Func<long, int> labelOf, ClassifierOptions? options = null,
        IProgress<JobProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(labelOf);
        SampleQueryRun run =
            (options ??= new()).StartRun(ClassifierLearner.DefaultTolerance, progress, cancellationToken);
        int? rank = options.Rank ?? (data.Columns > TrainingData.FewColumns ? DefaultRank : null);
        ClassifierLearner learner = new(labelOf, null, options with { Rank = rank }, run);
        Fitted<ClassScores> fit = learner.Run(new QueriedData(data));
        return new(options.Method, fit, ColumnProbe.Of(fit.Scatter.Sample, data), learner.Accuracy(fit));
    }

    /// <summary>The class of a row. A tie goes to the lowest label.</summary>
    public int Predict(ISampleQueryVector row) => _model.Best(DenseMatrix.OfRow(Scores(row)))[0];

    /// <summary>A row's score for each of the <see cref="Classes"/>. The highest wins.</summary>
    public double[] Scores(ISampleQueryVector row) => _probe.Apply(_model.Scores, row);

    /// <summary>A row's coordinates along the discriminant directions, the most separating first.</summary>
    /// <exception cref="InvalidOperationException">The method is not <see cref="ClassifierMethod.Lda"/>.</exception>
    public double[] Transform(ISampleQueryVector row) => _probe.Apply(_model.RequireDiscriminants(Method), row);

    /// <summary>Formats the method, the number of classes and the quality on one line.</summary>
    public override string ToString() => $"{Method} classifier of {Classes.Length} classes: {Quality}";
}
