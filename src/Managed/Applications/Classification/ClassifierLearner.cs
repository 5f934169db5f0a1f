using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>Fits a classifier, and measures its error by the scores of rows that it did not see.</summary>
/// <param name="labelOf">Gives a row's label.</param>
/// <param name="allClasses">The labels that occur, in ascending order; or null, for those in the sample.</param>
/// <param name="options">The method and its settings.</param>
/// <param name="run">The run.</param>
internal sealed class ClassifierLearner(
    Func<long, int> labelOf, int[]? allClasses, ClassifierOptions options, SampleQueryRun run)
    : Learner<ClassScores>(options, run)
{
    public const double DefaultTolerance = 0.1;

    // Of each squared singular value. The last ones matter little, since all that follow count as equal to them.
    private const double Precision = 1e-6;

    // The share of the tolerance that is left to an iterative solution.
    private const double IterationShare = 0.1;

    private (TrainingSample Sample, int[] Classes, int[] Members)? _labelled;

    protected override bool Standardizes => options.Standardize;

    /// <summary>The share of all rows that a model labels correctly, from those that were drawn to check it.</summary>
    public Estimate Accuracy(Fitted<ClassScores> fit)
    {
        (long[] rows, Matrix entries) = fit.Scatter.Sample.Check;
        int[] predicted = fit.Model.Best(fit.Model.Scores.Apply(entries, Job));
        return Estimate.OfMean([.. predicted.Zip(rows, (label, row) => label == labelOf(row) ? 1.0 : 0)]);
    }

    protected override bool Suffices(TrainingSample sample)
    {
        HashSet<int> drawn = [.. sample.Rows.Indices.Select(labelOf)];
        return drawn.Count > 1 && drawn.IsSupersetOf(allClasses ?? sample.Check.Indices.Select(labelOf));
    }

    protected override ClassScores Fit(Scatter scatter)
    {
        (_, int[] classes, int[] members) =
            (_labelled = _labelled?.Sample == scatter.Sample ? _labelled : Label(scatter.Sample)).Value;
        var means = ClassMeans.Of(scatter, members, classes.Length);
        (AffineMap scores, AffineMap? discriminants) = options.Method switch
        {
            ClassifierMethod.Centroid => (ClassifierMethods.NearestCentroid(means, Job), null),
            ClassifierMethod.Svm =>
                (ClassifierMethods.SupportVectorMachine(means, Solve(means, options.Lambda ?? 1)), null),
            _ => ((AffineMap, AffineMap?))ClassifierMethods.Discriminant(means, Solve(means, Shrinkage(scatter)), Job),
        };
        return new(classes, scores, discriminants);
    }

    protected override Func<ClassScores, Deviation> DeviationFrom(ClassScores model, Scatter scatter)
    {
        // What all classes share decides nothing.
        int classes = model.Classes.Length;
        DenseMatrix Contrasts(ClassScores of)
        {
            DenseMatrix scores = of.Scores.Apply(scatter.Sample.Check.Entries, Job);
            DenseMatrix sums = scores.Times(DenseMatrix.OfColumn(Vectors.Ones(classes)), Job);
            return scores.AddProduct(sums, DenseMatrix.OfRow(Vectors.Ones(classes)).Scale(-1.0 / classes), Job);
        }

        DenseMatrix contrasts = Contrasts(model);
        return other => Deviation.Between(contrasts, Contrasts(other));
    }

    private (TrainingSample, int[], int[]) Label(TrainingSample sample)
    {
        int[] labels = Array.ConvertAll(sample.Rows.Indices, row => labelOf(row));
        int[] classes = allClasses ?? new ClassSizes(labels).Classes;
        return classes.Except(labels).ToArray() is [int missed, ..]
            ? throw new ArgumentException(
                $"A sample of {labels.Length} rows has none of the class {missed}; sample more rows.")
            : (sample, classes, Array.ConvertAll(labels, label => Array.BinarySearch(classes, label)));
    }

    /// <summary>Wide data could be separated by its noise, so it is shrunk by a column's mean scatter.</summary>
    private double Shrinkage(Scatter scatter) => options.Lambda
        ?? (scatter.Sample.IsWide && options.Rank is null ? scatter.Rows.SquaredNorm / scatter.ColumnScales.Length : 0);

    /// <summary>The inverse of the scatter matrix plus λ, times the deviations.</summary>
    private DenseMatrix Solve(ClassMeans means, double lambda)
    {
        (Scatter scatter, double[] counts, DenseMatrix deviations) = means;
        if (options.Rank is int rank)
        {
            return ScatterInverse.Truncated(scatter.Leading(rank, Precision), lambda, deviations, Job);
        }

        if (!scatter.Sample.IsWide)
        {
            return ScatterInverse.Factored(scatter, lambda, deviations, Job);
        }

        // Two classes deviate in opposite directions, so one solution gives both.
        DenseMatrix Iterate(DenseMatrix g) =>
            ScatterInverse.Iterated(scatter, lambda, g, IterationShare * Tolerance, Job);
        return counts is [double first, double second]
            ? Iterate(deviations.Slice(.., ..1).Copy()).Times(DenseMatrix.OfRow(new[] { 1, -first / second }), Job)
            : Iterate(deviations);
    }
}
