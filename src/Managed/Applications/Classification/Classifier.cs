using System.Numerics.Tensors;
using Sublinear.IO;
using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>
/// A linear classifier of rows, fitted to a sample of them. It is immutable, and threads may share it.
/// </summary>
/// <remarks>
/// Members that take rows throw <see cref="ArgumentException"/> if an entry is not finite, or dense rows have another
/// width than the training data. Sparse rows may have any width: a column that the model lacks counts as zero.
/// </remarks>
public sealed class Classifier
{
    internal const string Kind = "classifier";

    private readonly ClassScores _model;

    private Classifier(
        ClassifierMethod method, ClassScores model, int sampledRows, Estimate accuracy, Quality quality) =>
        (Method, _model, SampledRows, TrainingAccuracy, Quality) = (method, model, sampledRows, accuracy, quality);

    /// <summary>The method that was used.</summary>
    public ClassifierMethod Method { get; }

    /// <summary>The labels that occur in the training data, in ascending order.</summary>
    public ReadOnlyMemory<int> Classes => _model.Classes;

    /// <summary>How many rows were sampled, or the number of rows if all were read.</summary>
    public int SampledRows { get; }

    /// <summary>The share of all training rows that it labels correctly, estimated from fresh draws.</summary>
    public Estimate TrainingAccuracy { get; }

    /// <summary>
    /// The error is the root mean square difference from the scores of the same method on all the data, over the size
    /// of those scores, once each row's mean score is taken out. The default tolerance is 0.1, at which a few
    /// predictions in a hundred may differ.
    /// </summary>
    public Quality Quality { get; }

    /// <summary>The number of columns of the training data.</summary>
    internal int Columns => _model.Scores.Weights.Rows;

    /// <summary>
    /// Fits a classifier of two or more classes. Rare classes get extra draws, so that none is missed.
    /// </summary>
    /// <remarks>
    /// It reads every label, and of a dynamic matrix only the sampled rows. Any other takes one pass, for its norms.
    /// With no budget the sample grows from 10,000 rows, and data of under 80,000 is read whole. Wide data is solved by
    /// conjugate gradients, and sparse data stays sparse.
    /// </remarks>
    /// <param name="data">A row for each example.</param>
    /// <param name="labels">Each row's class: any numbers, of which from 2 to 1,024 differ.</param>
    /// <param name="options">The method and its budget.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellationToken">Stops the job between steps.</param>
    /// <exception cref="ArgumentException">
    /// The labels do not fit, an option is out of range, or an entry is not finite.
    /// </exception>
    public static Classifier Fit(
        Matrix data, ReadOnlySpan<int> labels, ClassifierOptions? options = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        SampleQueryRun run =
            (options ??= new()).StartRun(ClassifierLearner.DefaultTolerance, progress, cancellationToken);
        int[] copied = labels.ToArray();
        ClassSizes sizes = new(copied);
        ClassifierLearner learner = new(row => copied[row], sizes.Classes, options, run);
        Fitted<ClassScores> fit = learner.Run(
            new StoredData(data, copied.Length) { ByNorm = !options.Standardize, Guide = sizes.RareRows });
        return new(options.Method, fit.Model, fit.Scatter.Sample.Rows.Count, learner.Accuracy(fit), fit.Quality);
    }

    /// <inheritdoc cref="LowRank.SvdResult.Load(string)"/>
    public static Classifier Load(string path) => Snapshot.Load(path, Kind, FromSnapshot);

    /// <inheritdoc cref="LowRank.SvdResult.Load(Stream)"/>
    public static Classifier Load(Stream stream) => Snapshot.Load(stream, Kind, FromSnapshot);

    /// <summary>The class of each row, in one pass. A tie goes to the lowest label.</summary>
    public int[] Predict(Matrix rows, JobOptions? options = null, CancellationToken cancellationToken = default) =>
        _model.Best(Scores(rows, options, cancellationToken));

    /// <summary>The class of one dense row. Allocates nothing.</summary>
    public int Predict(ReadOnlySpan<double> row)
    {
        Span<double> scores = stackalloc double[_model.Classes.Length];
        for (int c = 0; c < scores.Length; c++)
        {
            scores[c] = _model.Scores.Apply(row, c);
        }

        return _model.Classes[TensorPrimitives.IndexOfMax<double>(scores)];
    }

    /// <summary>Each row's score for each of the <see cref="Classes"/>. The highest wins.</summary>
    public DenseMatrix Scores(Matrix rows, JobOptions? options = null, CancellationToken cancellationToken = default) =>
        _model.Scores.Apply(rows, new(options, null, cancellationToken));

    /// <summary>
    /// Each row's coordinates along the discriminant directions, the most separating first. There are fewer of them
    /// than classes, and each has unit variance within a class.
    /// </summary>
    /// <exception cref="InvalidOperationException">The method is not <see cref="ClassifierMethod.Lda"/>.</exception>
    public DenseMatrix Transform(
        Matrix rows, JobOptions? options = null, CancellationToken cancellationToken = default) =>
        _model.RequireDiscriminants(Method).Apply(rows, new(options, null, cancellationToken));

    /// <inheritdoc cref="Pca.Save(string)"/>
    public void Save(string path) => ToSnapshot().Save(path);

    /// <inheritdoc cref="Pca.Save(Stream)"/>
    public void Save(Stream stream) => ToSnapshot().Save(stream);

    /// <summary>Formats the method, the shape and the quality on one line.</summary>
    public override string ToString() =>
        $"{Method} classifier of {Columns} columns into {Classes.Length} classes, from {SampledRows} rows: {Quality}";

    internal static Classifier FromSnapshot(Snapshot snapshot)
    {
        var method = (ClassifierMethod)snapshot.GetInteger("method");
        var scores = AffineMap.Read(snapshot, "score");
        int[] classes = snapshot.GetArray<int>("classes", scores.Offsets.Length).ToArray();
        AffineMap? discriminants = method == ClassifierMethod.Lda ? AffineMap.Read(snapshot, "discriminant") : null;
        Snapshot.Require(Enum.IsDefined(method), $"its method, {method}, is unknown");
        Snapshot.Require(classes.Length is >= 2 and <= ClassSizes.MostClasses, $"it has {classes.Length} classes");
        Snapshot.Require(
            discriminants is null || discriminants.Weights.Rows == scores.Weights.Rows, "its weights differ in length");
        return new(
            method, new(classes, scores, discriminants), snapshot.GetInteger("sampled-rows"),
            snapshot.GetEstimate("training-accuracy"), snapshot.GetQuality() ?? Quality.Unknown);
    }

    internal Snapshot ToSnapshot()
    {
        Snapshot snapshot = _model.Scores.Write(new(Kind), "score")
            .AddInteger("method", (int)Method)
            .AddArray("classes", Classes)
            .AddInteger("sampled-rows", SampledRows)
            .AddEstimate("training-accuracy", TrainingAccuracy)
            .AddQuality(Quality);
        return _model.Discriminants?.Write(snapshot, "discriminant") ?? snapshot;
    }
}
